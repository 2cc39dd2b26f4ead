using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Layout;

/// <summary>Where a text's table starts, and what its header says.</summary>
/// <param name="Shape">What its rows look like.</param>
/// <param name="Header">What the lines above it say.</param>
/// <param name="FirstLine">The number of its first line, from 1.</param>
/// <param name="RunsAcross">Whether each line is a channel, rather than each column.</param>
internal sealed record TableLayout(TableShape Shape, Header Header, int FirstLine, bool RunsAcross)
{
    // Fewer columns than this are always channels, unless there is only one line.
    private const int ManyColumns = 300;

    /// <summary>Null if the text has no table of numbers.</summary>
    public static TableLayout? Find(TextSource source)
    {
        if (Preview.Read(source) is not { } preview)
        {
            return null;
        }

        var shape = TableShape.Of(preview, DialectFinder.Find(source, preview));
        if (shape.ValueColumns == 0 || FindFirstRow(preview, shape) is not { } first)
        {
            return null;
        }

        var header = HeaderAbove(first);
        if (first > 1 && !header.Columns.Any(column => column.Name is not null) && IsOddRow(preview.Lines[first - 1], shape)
            && HeaderAbove(first - 1) is { Columns.Count: > 0 } higher)
        {
            (first, header) = (first - 1, higher);
        }
        else if (IsHeading(shape.Dialect.Split(preview.Lines[first]), header, preview))
        {
            (first, header) = (first + 1, header.HasCountRow ? header : HeaderAbove(first + 1));
        }

        var across = !header.Columns.Any(column => column.Name is not null) && shape.Width > 1
            && (preview.HasLongRows || preview.ExpectedRows == 1
                || (shape.Width >= ManyColumns && shape.Width > 16 * preview.ExpectedRows));
        return new(across ? shape : Fit(shape, header), header, first + 1, across);

        Header HeaderAbove(int line) => Header.Read([.. preview.Lines.Take(line)], shape);
    }

    // The run may start with lines of header, and rows may lie above it, cut off by a damaged line or a second header.
    private static int? FindFirstRow(Preview preview, TableShape shape)
    {
        int? waiting = null;
        int? stranded = null;
        for (var line = 0; line <= preview.Run[^1]; line++)
        {
            var cells = Dialect.IsComment(preview.Lines[line]) ? [] : shape.Dialect.Split(preview.Lines[line]);
            var kind = shape.Classify(cells);
            if (kind is RowKind.Data or RowKind.Damaged && (line >= preview.Run[0] || cells.Length >= shape.Needed))
            {
                if (kind == RowKind.Data && (waiting is not null || line == preview.Run[^1]) && !shape.IsLone(cells))
                {
                    return stranded ?? waiting ?? line;
                }

                waiting ??= line;
                var full = cells.Length == shape.Width && cells.Count(cell => CellValue.Of(cell).IsValue) == shape.ValueColumns;
                stranded ??= full && shape.ValueColumns > 1 ? line : null;
            }
            else if (kind != RowKind.Empty)
            {
                // Numbers above a row of headings belong to the header.
                var headings = cells.Length >= shape.Needed && cells.All(cell => !CellValue.Of(cell).IsValue);
                (waiting, stranded) = (null, headings ? null : stranded);
            }
        }

        return stranded ?? waiting;
    }

    // Under the headings, a row with a number in every column is data, even if a label or a stray word makes it look otherwise.
    private static bool IsOddRow(string line, TableShape shape) =>
        shape.Dialect.Split(line) is var cells && cells.Length >= shape.Needed && !Dialect.IsComment(line)
        && !line.AsSpan().ContainsAny(':', '=') && RateStatement.Find(line) is null
        && (shape.Width == 1 && cells.Length > 1
            ? cells.Any(cell => CellValue.Of(cell).Mark != '\0')
            : cells.Zip(shape.Kinds).All(cell => !TableShape.HoldsValues(cell.Second) || cell.First.Any(char.IsAsciiDigit)));

    // Two headings look like data: the counts of samples that Biopac writes, and columns that are numbered rather than named.
    private static bool IsHeading(string[] cells, Header header, Preview preview)
    {
        double[] numbers = [.. cells.Where(cell => cell.Length > 0).Select(cell => CellValue.Of(cell).Value)];
        if (cells.Any(cell => cell.AsSpan().ContainsAnyExceptInRange('0', '9')) || preview.ExpectedRows == 1)
        {
            return false;
        }

        return header.HasCountRow
            ? numbers.All(number => number > 0)
            : header.Columns.Count == 0 && (numbers.Length > 2 || cells is ["", "0", ..]) && numbers[0] <= 1
                && numbers.Index().All(number => number.Item == numbers[0] + number.Index);
    }

    // The headings know of columns that the first rows leave out, and which columns are remarks even where they hold numbers.
    private static TableShape Fit(TableShape shape, Header header) => header.Columns.Count == 0 ? shape : shape with
    {
        KeysComeFirst = shape.KeysComeFirst && header.Columns[0].Meaning == Meaning.Time,
        Kinds =
        [
            .. header.Columns.Select((heading, column) => heading.Meaning == Meaning.Remark
                ? CellKind.Text
                : shape.Kinds.ElementAtOrDefault(column)),
        ],
    };
}
