using System.Buffers;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Layout;

/// <summary>Tells the separator and the decimal mark from the rows of numbers, and refuses where two readings fit.</summary>
internal static class DialectFinder
{
    /// <summary>What to say of a number such as 1,234 when nothing else in the file settles it.</summary>
    public const string AmbiguousMarkAdvice = "could have a decimal mark or a thousands separator. Save the file without "
        + "thousands separators or, if it has none, with four decimals.";

    private const int RowsToCompare = 16;

    private static readonly SearchValues<char> NumbersAndSeparators = SearchValues.Create("0123456789+-.eE ,;|\t");

    public static Dialect Find(TextSource source, LeadingLines top)
    {
        string[] rows = [.. top.Run.Select(line => top.Lines[line])];
        var last = rows[Math.Max(rows.Length / 3, rows.Length - RowsToCompare)..];
        var declared = top.Lines.Take(top.Run[0]).Select(line => Cells.DeclaredSeparator(line)).Max();
        var dialect = new Dialect(declared ?? FindSeparator(last));
        if (declared is null && dialect.Separator == ',')
        {
            dialect = CommaDialect.Find(source, top, last);
        }

        return dialect with { Mark = FindMark(source, top, dialect) };
    }

    private static char FindSeparator(string[] rows)
    {
        foreach (var separator in "\t;| ")
        {
            if (2 * rows.Count(row => Separates(row, separator)) > rows.Length)
            {
                return separator;
            }
        }

        return rows.Any(row => row.Contains(',')) ? ',' : ' ';
    }

    // Splitting at a wrong separator leaves cells that hold several numbers, such as "1;2".
    private static bool Separates(string row, char separator)
    {
        if (!row.Contains(separator) || Cells.Split(row, separator) is not { Length: > 1 } cells)
        {
            return false;
        }

        return cells.Any(cell => CellValue.Of(cell).Kind == CellKind.Number) && !cells.Any(cell =>
            CellValue.Of(cell).Kind == CellKind.Text && (separator == ' '
                ? cell.AsSpan().ContainsAny(Cells.Separators)
                : cell.AsSpan().ContainsAny(" ,;|\t") && !cell.AsSpan().ContainsAnyExcept(NumbersAndSeparators)));
    }

    private static char FindMark(TextSource source, LeadingLines top, Dialect dialect)
    {
        var (points, commas, sure) = (0, 0, 0);
        var (doubtfulLine, hundreds, doubtful) = (0, new HashSet<int>(), new HashSet<int>());

        // From the bottom, since the top may still be header, which need not use the table's mark.
        for (var i = top.Run.Count - 1; i >= 0 && sure < RowsToCompare; i--)
        {
            foreach (var (column, cell) in dialect.Split(top.Lines[top.Run[i]]).Index())
            {
                var value = CellValue.Of(cell);
                (points, commas) = (points + (value.Mark == '.' ? 1 : 0), commas + (value.Mark == ',' ? 1 : 0));
                if (value.Mark != '\0' && CellValue.MayBeGrouped(cell))
                {
                    doubtful.Add(column);
                    doubtfulLine = top.Run[i] + 1;
                }
                else if (value.Mark != '\0')
                {
                    sure++;
                }
                else if (Math.Abs(value.Value) is >= 100 and < 1000)
                {
                    hundreds.Add(column);
                }
            }
        }

        var mark = commas > points ? ',' : points > 0 ? '.' : '\0';
        if (sure == 0 && doubtful.Count > 0)
        {
            if (doubtful.Overlaps(hundreds) || (mark == dialect.Separator && !dialect.SpaceFollows))
            {
                throw source.File.Error($"A number on line {doubtfulLine} {AmbiguousMarkAdvice}");
            }

            if (mark == ',' && dialect.Separator != ';')
            {
                source.Warn($"The commas in its numbers were read as decimal marks, though they could separate thousands.");
            }
        }

        return mark;
    }
}
