using Biosweep.Studies.Text;
using Parquet;
using Parquet.Schema;

namespace Biosweep.Reports.Tables;

/// <summary>Writes a table in Apache Parquet. What is an empty cell in CSV is null, and text is as it was typed.</summary>
internal static class ParquetFile
{
    private const int CellsInGroup = 1 << 22;

    public static async Task WriteAsync<TRow>(FlatTable<TRow> table, Stream stream)
    {
        DataField[] fields = [.. table.Columns.Select(column => new DataField(
            column.Key, column.Value.Number is null ? typeof(string) : column.Value.IsWhole ? typeof(long) : typeof(double),
            isNullable: true))];
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        foreach (var rows in table.Rows.Chunk(1 + (CellsInGroup / fields.Length)))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (field, cell) in fields.Zip(table.Columns.Select(column => column.Value)))
            {
                await (cell.Number is not { } number ? group.WriteAsync(field, Array.ConvertAll(rows, row => cell.Text!(row))!)
                    : cell.IsWhole ? group.WriteAsync<long>(field, Array.ConvertAll(rows, row => (long?)number(row)))
                    : group.WriteAsync<double>(field, Array.ConvertAll(rows, row => Finite(number(row)))));
            }
        }
    }

    private static double? Finite(double? number) => double.IsFinite(number ?? 0) ? number : null;
}
