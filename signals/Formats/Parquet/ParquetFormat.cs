using System.Text;
using Biosweep.Signals.Formats.Text;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Parquet;

/// <summary>
/// A table of samples in Apache Parquet. It is put to the reader of text, so it gives what the same table gives as CSV.
/// This class names no type of the library, which is therefore loaded only when such a file is read.
/// </summary>
internal sealed class ParquetFormat() : RecordingFormat("parquet", "Parquet")
{
    // Thrift's mark for a first field follows the signature, which a table's heading might also begin with.
    public override bool Recognises(SourceFile file) => file.Start.StartsWith("PAR1\u0015"u8);

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        var (columns, leftOut) = ParquetColumns.Read(file);
        using var text = new MemoryStream();
        using (var writer = new StreamWriter(text, new UTF8Encoding(false), leaveOpen: true))
        {
            WriteRow(writer, columns, column => column.Heading);
            for (var row = 0; row < columns.FirstOrDefault()?.Count; row++)
            {
                WriteRow(writer, columns, column => column.Cell(row));
                if (text.Length > Limits.WorkbookBytes)
                {
                    throw file.Error($"As text it is past the limit of {Limits.WorkbookBytes >> 20:N0} MB. Split it.");
                }
            }
        }

        var source = new TextSource(file, text.Length, () => new MemoryStream(text.GetBuffer(), 0, (int)text.Length));
        if (leftOut > 0)
        {
            source.Warn($"Columns that identify a person, or are of a type that cannot be read, are left out: {leftOut}.");
        }

        return (columns.Count > 0 ? TextFormat.ReadTable(source, options) : null)
            ?? throw file.Error("It holds no table of samples. Save it with a row for each sample.");
    }

    private static void WriteRow(StreamWriter writer, List<ParquetColumn> columns, Func<ParquetColumn, string> cell)
    {
        for (var i = 0; i < columns.Count; i++)
        {
            writer.Write(cell(columns[i]));
            writer.Write(i + 1 < columns.Count ? '\t' : '\n');
        }
    }
}

/// <summary>A column of <paramref name="Count"/> rows, as the cells of a text.</summary>
internal sealed record ParquetColumn(string Heading, int Count, Func<int, string> Cell);
