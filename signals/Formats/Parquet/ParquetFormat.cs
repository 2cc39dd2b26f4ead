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
        var text = file.Spill.NewStream(columns.Sum(column => column.Bytes));
        WriteRows(columns, text);
        var source = new TextSource(file, text.Length, () =>
        {
            text.Position = 0;
            return text;
        });
        if (leftOut > 0)
        {
            source.Warn($"Columns that identify a person, or are of a type that cannot be read, are left out: {leftOut}.");
        }

        return (columns.Count > 0 ? TextFormat.ReadTable(source, options) : null)
            ?? throw file.Error("It holds no table of samples. Save it with a row for each sample.");
    }

    private static void WriteRows(List<ParquetColumn> columns, Stream text)
    {
        var rows = new BufferedStream(text, 64 << 10);
        rows.Write(Encoding.UTF8.GetBytes(string.Join('\t', columns.Select(column => column.Heading)) + "\n"));
        var readers = columns.ConvertAll(column => column.Open());
        Span<byte> room = stackalloc byte[1024];
        for (var row = columns.FirstOrDefault()?.Count ?? 0; row > 0; row--)
        {
            for (var i = 0; i < readers.Count; i++)
            {
                var cell = room[..(readers[i].Read7BitEncodedInt() + 1)];
                readers[i].ReadExactly(cell[..^1]);
                cell[^1] = (byte)(i + 1 < readers.Count ? '\t' : '\n');
                rows.Write(cell);
            }
        }

        rows.Flush();
    }
}
