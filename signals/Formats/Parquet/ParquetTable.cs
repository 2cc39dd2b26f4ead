using Biosweep.Signals.Formats.Text;

namespace Biosweep.Signals.Formats.Parquet;

/// <summary>Reads a table that is no recording, as the cells that the same table has in CSV.</summary>
internal static class ParquetTable
{
    /// <summary>The headings as line 1, and then the rows. They outlast the file.</summary>
    public static IEnumerable<TextRow> Rows(SourceFile file)
    {
        var columns = ParquetColumns.Read(file, verbatim: true).Columns;
        return Enumerate();

        IEnumerable<TextRow> Enumerate()
        {
            yield return new(1, columns.ConvertAll(column => column.Heading));
            var readers = columns.ConvertAll(column => column.Open());
            for (var row = 0; row < columns.FirstOrDefault()?.Count; row++)
            {
                yield return new(row + 2, readers.ConvertAll(reader => reader.ReadString()));
            }
        }
    }
}
