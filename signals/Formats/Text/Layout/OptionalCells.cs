using Biosweep.Signals.Formats.Text.Headers;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Layout;

/// <summary>
/// Finds the columns at a table's right that some rows leave out, such as a heart rate written only at beats. They must have
/// headings, since without those a row of another length is more likely damaged.
/// </summary>
internal static class OptionalCells
{
    /// <summary>The shape with such columns allowed for, or null if the table has none.</summary>
    /// <param name="source">The text.</param>
    /// <param name="top">Its first lines.</param>
    /// <param name="shape">What most of its rows look like.</param>
    /// <param name="first">The index of its first row among the lines.</param>
    /// <param name="header">The header, as read for that shape.</param>
    public static TableShape? Allow(TextSource source, LeadingLines top, TableShape shape, int first, Header header)
    {
        if (header.Columns.Any(column => column.Name is not null))
        {
            return WithShortRows(top, shape, first);
        }

        var width = top.Lines.Take(first).Where(line => line.Length > 0).TakeLast(1).Sum(line => Filled(shape, line));
        if (width <= shape.Width)
        {
            return null;
        }

        var wider = shape with { Kinds = [.. shape.Kinds, .. new CellKind[width - shape.Width]], RequiredCells = shape.Needed };
        return Header.Read([.. top.Lines.Take(first)], wider).Columns.Any(column => column.Name is not null)
            && HasLongRow(source, shape, first) ? wider : null;
    }

    // One short row is damage. Between spaces, nothing shows which cell a short row lacks.
    private static TableShape? WithShortRows(LeadingLines top, TableShape shape, int first)
    {
        if (shape.Dialect.Separator == ' ')
        {
            return null;
        }

        var (separator, needed) = (shape.Dialect.Separator, shape.Needed);
        int[] widths = [.. top.Run.Where(line => line >= first).Select(line => top.Lines[line].AsSpan().Count(separator) + 1)];
        int[] shorter = [.. widths.Where((cells, i) => cells < needed && widths.ElementAtOrDefault(i + 1) > cells)];
        return shorter.Length >= 3 && shorter.Min() > 1 ? shape with { RequiredCells = shorter.Min() } : null;
    }

    // The first beat may come long after the lines that have been read so far.
    private static bool HasLongRow(TextSource source, TableShape shape, int first)
    {
        using var reader = source.Open();
        reader.SkipTo(first + 1);
        while (reader.Line <= first + Limits.HeaderLines && reader.TryRead(out var bytes))
        {
            var line = LeadingLines.Decode(bytes);
            if (Filled(shape, line) > shape.Width && shape.Classify(shape.Dialect.Split(line)) == RowKind.Data)
            {
                return true;
            }
        }

        return false;
    }

    private static int Filled(TableShape shape, string line) =>
        Array.FindLastIndex(TableShape.WithoutComment(shape.Dialect.Split(line)), cell => cell.Length > 0) + 1;
}
