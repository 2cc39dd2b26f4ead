using Biosweep.Signals.Formats.Spilling;
using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Layout;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Rows;

/// <summary>Reads a table that runs across: each line is a channel, whose first cell may be its name.</summary>
internal static class ChannelLineReader
{
    public static Table Read(TextSource source, TableLayout layout)
    {
        using var reader = source.Open();
        reader.SkipTo(layout.FirstLine);
        var cells = new CellReader(source.File, layout.Shape.Dialect);
        List<Column> columns = [];
        var samples = 0L;
        while (reader.Peek() is { IsEmpty: false } lines)
        {
            var line = lines[..(lines.IndexOfAny((byte)'\r', (byte)'\n') + 1)];
            if (LeadingLines.Count(TextEncoding.Decode(line[..Math.Min(line.Length - 1, 1000)])) is not (0, 0))
            {
                var named = layout.Shape.Kinds[0] == CellKind.Text;
                columns.Add(ReadLine(source.File.Spill, line, reader.Line, columns.Count + 1, cells, named));
                samples += columns[^1].Values.Length;

                // Every line is about as long as the first, so too many show before they are read.
                var share = Math.Max(1, 0.9 * source.Length / (reader.Position + line.Length));
                source.File.CheckSize((long)(columns.Count * share), 0, samples * share);
            }

            reader.TryRead(out _);
        }

        if (columns.Count > 1)
        {
            source.Warn($"It has {columns.Count} long lines of values, each of which was read as a channel.");
        }

        return new(columns, 0, [], []);
    }

    private static Column ReadLine(SpillFile spill, ReadOnlySpan<byte> text, long line, int number, CellReader cells, bool named)
    {
        var (separator, heading) = ((byte)cells.Dialect.Separator, Heading.None);
        LabelRun[] labels = [];
        var most = text.Count(separator) + text.Count((byte)'\t') + 1;
        var values = ValueRange.Allocate(spill, separator == ' ' ? Math.Min(most, (text.Length / 2) + 2) : most);
        var (count, filled, column) = (0, 0, 0);
        for (var at = 0; at < text.Length; at++, column++)
        {
            at = FastRowReader.SkipBlanks(text, at, separator);
            var end = DecimalParser.Read(text, at, cells.Dialect.MarkByte, out var value);
            if (end == at || (text[end] != separator && !FastRowReader.IsLineEnd(text[end])))
            {
                var quoted = text[at] == '"' ? text[(at + 1)..].IndexOf((byte)'"') + 1 : 0;
                end = at + quoted + text[(at + quoted)..].IndexOfAny([separator, (byte)'\t', (byte)'\r', (byte)'\n']);
                var cell = Cells.Unquote(TextEncoding.Decode(text[at..end]));
                if (named && column == 0)
                {
                    heading = HeadingText.Read(cell) is { Meaning: not Meaning.Unknown } known ? known : heading;
                    (labels, at) = ([new(0, 1, cell)], end);
                    continue;
                }

                value = cells.Read(cell, CellKind.Number, count > 0 ? values[count - 1] : 0, line, column);
            }

            (values[count++], at) = (value, end);
            filled = ColumnStore.IsEmpty(value) ? filled : count;
        }

        return new(number, CellKind.Number, values[..filled], heading) { Labels = labels };
    }
}
