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
    private const int FewestBeforeName = 3;

    /// <summary>Null if the text has no table of numbers.</summary>
    public static TableLayout? Find(TextSource source)
    {
        if (LeadingLines.Read(source) is not { } top)
        {
            return null;
        }

        Documents.RefuseSettings(source.File, top);
        var shape = ShapeFinder.Find(top, DialectFinder.Find(source, top));
        if (shape.ValueColumns == 0 || FindFirstRow(top, shape) is not { } first)
        {
            return null;
        }

        var header = HeaderAbove(first);
        if (first > 1 && !header.Columns.Any(column => column.Name is not null) && IsDataDespiteText(top.Lines[first - 1], shape)
            && HeaderAbove(first - 1) is { Columns.Count: > 0 } higher)
        {
            (first, header) = (first - 1, higher);
        }
        else if (IsHeading(shape.Dialect.Split(top.Lines[first]), header, top))
        {
            (first, header) = (first + 1, header.HasCountRow ? header : HeaderAbove(first + 1));
        }
        else if (first == 0 && StartsWithFewColumnNumbers(top, shape.Dialect))
        {
            source.Warn($"Its first line, {top.Lines[0]}, is far from the values below it, and was read as numbers of columns.");
            (first, header) = (1, HeaderAbove(1));
        }

        if (OptionalCells.Allow(source, top, shape, first, header) is { } ragged)
        {
            shape = ragged;
            header = HeaderAbove(first);
        }

        var across = !header.Columns.Any(column => column.Name is not null) && shape.Width > 1
            && (top.HasLongRows || top.ExpectedRows == 1
                || (shape.Width >= ManyColumns && shape.Width > 16 * top.ExpectedRows));
        return new(across ? shape : Fit(shape, header), header, first + 1, across);

        Header HeaderAbove(int line) => Header.Read([.. top.Lines.Take(line)], shape);
    }

    // The run may start with lines of header, and rows may lie above it, cut off by a damaged line or a second header.
    private static int? FindFirstRow(LeadingLines top, TableShape shape)
    {
        int? candidate = null;
        int? earlierRow = null;
        for (var line = 0; line <= top.Run[^1]; line++)
        {
            var cells = Dialect.IsComment(top.Lines[line]) ? [] : shape.Dialect.Split(top.Lines[line]);
            var kind = shape.Classify(cells);
            if (kind is RowKind.Data or RowKind.Damaged && (line >= top.Run[0] || cells.Length >= shape.Needed))
            {
                if (kind == RowKind.Data && (candidate is not null || line == top.Run[^1]) && !shape.IsSingleCell(cells))
                {
                    return earlierRow ?? candidate ?? line;
                }

                candidate ??= line;
                var full = cells.Length == shape.Width && cells.Count(cell => CellValue.Of(cell).IsValue) == shape.ValueColumns;
                earlierRow ??= full && shape.ValueColumns > 1 ? line : null;
            }
            else if (kind != RowKind.Empty)
            {
                // Numbers above a row of headings belong to the header.
                var headings = cells.Length >= shape.Needed && cells.All(cell => !CellValue.Of(cell).IsValue);
                (candidate, earlierRow) = (null, headings ? null : earlierRow);
            }
        }

        return earlierRow ?? candidate;
    }

    // Under the headings, a row with a number in every column is data, even if a label or a stray word makes it look otherwise.
    private static bool IsDataDespiteText(string line, TableShape shape) =>
        shape.Dialect.Split(line) is var cells && cells.Length >= shape.Needed && !Dialect.IsComment(line)
        && !line.AsSpan().ContainsAny(':', '=') && RateStatement.Find(line) is null
        && (shape.Width == 1 && cells.Length > 1
            ? cells.Any(cell => CellValue.Of(cell).Mark != '\0')
            : cells.Zip(shape.Kinds).All(cell => !TableShape.HoldsValues(cell.Second) || cell.First.Any(char.IsAsciiDigit)));

    // Two headings look like data: the counts of samples that Biopac writes, and columns that are numbered rather than named.
    private static bool IsHeading(string[] cells, Header header, LeadingLines top)
    {
        // A column of labels may follow the numbered ones.
        cells = cells.Length > FewestBeforeName && Vocabulary.IsLabelName(cells[^1]) ? cells[..^1] : cells;
        double[] numbers = [.. cells.Where(cell => cell.Length > 0).Select(cell => CellValue.Of(cell).Value)];
        if (cells.Any(cell => cell.AsSpan().ContainsAnyExceptInRange('0', '9')) || top.ExpectedRows == 1)
        {
            return false;
        }

        return header.HasCountRow
            ? numbers.All(number => number > 0)
            : header.Columns.Count == 0 && (numbers.Length > 2 || cells is ["", "0", ..]) && numbers[0] <= 1
                && numbers.Index().All(number => number.Item == numbers[0] + number.Index);
    }

    // pandas heads one or two unnamed columns with 0 or 0,1. Those could be samples too, so the values below decide.
    private static bool StartsWithFewColumnNumbers(LeadingLines top, Dialect dialect)
    {
        var cells = dialect.Split(top.Lines[0]);
        return cells is ["0"] or ["0", "1"] && top.Run.Count >= LeadingLines.EnoughRows
            && Enumerable.Range(0, cells.Length).Any(IsFarFromValues);

        bool IsFarFromValues(int column)
        {
            double[] values = [.. top.Run.Skip(1).Select(line => dialect.Split(top.Lines[line]).ElementAtOrDefault(column))
                .Select(cell => CellValue.Of(cell).Value).Where(double.IsFinite).DefaultIfEmpty()];
            var (low, high) = (values.Min(), values.Max());
            return high > low && Math.Max(low - column, column - high) > high - low;
        }
    }

    // Adds the columns that have a heading but no cell in the first rows, and treats remarks as text even if they are numbers.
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
