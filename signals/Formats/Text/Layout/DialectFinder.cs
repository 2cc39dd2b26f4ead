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
            dialect = ReadCommas(source, top, last);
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

    // Commas may be separators, decimal marks or both.
    private static Dialect ReadCommas(TextSource source, LeadingLines top, string[] last)
    {
        var spaced = new Dialect(',', SpaceFollows: true);
        if (last.All(row => row.Contains(", ", StringComparison.Ordinal) && !row.Contains('"'))
            && last.SelectMany(spaced.Split).Where(cell => cell.Contains(',')).Select(cell => CellValue.Of(cell))
                .ToArray() is { Length: > 0 } cells
            && cells.All(cell => cell.Mark == ',' || cell.Kind == CellKind.Clock)
            && !last.SelectMany(spaced.Split).Any(cell => CellValue.Of(cell).Mark == '.'))
        {
            return spaced;
        }

        if (last.All(row => row.Contains('.')))
        {
            return new(',');
        }

        int[] wordless = [.. top.Run.Where(line => LeadingLines.Count(top.Lines[line]).Words == 0)];
        string[] rows = [.. wordless.Select(line => top.Lines[line].Trim())];
        if (rows.Length == 0 || rows.Any(row => row.Contains('"')))
        {
            return new(',');
        }

        if (rows.All(row => CellValue.Of(row) is { Kind: CellKind.Missing } or { Kind: CellKind.Number, Mark: not '.' }))
        {
            var above = top.Lines.Take(wordless[0]).LastOrDefault(line => line.Length > 0 && !Dialect.IsComment(line));
            return IsOneColumn(rows, above) is { } one ? new(one ? ';' : ',') : throw source.File.Error(
                $"From line {wordless[0] + 1} on, a comma could belong to a number or separate columns. Add a first line "
                + $"\"sep=;\" for one column with commas in its numbers, or \"sep=,\" for several columns.");
        }

        return rows.Any(row => row.Contains('.')) || !HasSplitFractions([.. rows.Select(row => row.Split(','))])
            ? new(',')
            : throw source.File.Error(
                $"From line {wordless[0] + 1} on, commas seem to be both separators and decimal marks. Save the file with "
                + $"semicolons between the columns or, if its numbers are whole, add a first line \"sep=,\".");
    }

    // Whether rows such as 12,5 are one number each rather than two. Null if both readings fit.
    private static bool? IsOneColumn(string[] rows, string? above)
    {
        string[][] pairs = [.. rows.Select(row => row.Split(',')).Where(parts => parts.Length == 2)];
        if (pairs.Length == 0)
        {
            return AreThousands([.. rows.Where(row => row.Contains(',')).Select(row => row.Split(','))], above);
        }

        if (HasSplitFractions(pairs))
        {
            return true;
        }

        if (above is not null && Cells.Split(above, ',') is [{ Length: > 0 }, { Length: > 0 }])
        {
            return false;
        }

        // One fraction in ten starts with a zero, and none ends with one unless all have the same length.
        var (shortest, longest) = (pairs.Min(pair => pair[1].Length), pairs.Max(pair => pair[1].Length));
        var whole = (shortest < longest && pairs.Any(pair => pair[1].EndsWith('0')))
            || (longest > 1 && pairs.DistinctBy(pair => pair[1]).Count() >= 50);
        var single = (above is not null && !above.Contains(',')) || rows.Length - pairs.Length > 2;
        return whole || FirstColumnRises(pairs) ? false : single ? true : null;
    }

    // Whether rows such as 126,127,124 are one number each. Null if both readings fit.
    private static bool? AreThousands(string[][] rows, string? above)
    {
        // No converter counts to a million millions.
        const int MostGroups = 4;
        if (rows.Length == 0 || rows.Any(row => row.Length != rows[0].Length || row.Any(IsPadded)))
        {
            return rows.Count(row => row.Length > MostGroups) <= rows.Length / 2;
        }

        var headings = above is null ? 0 : Cells.Split(above, ',').Length;
        return rows[0].Length > MostGroups || headings == rows[0].Length || FirstColumnRises(rows) ? false
            : headings == 1 || rows.Any(row => row[0].StartsWith('-')) ? true
            : null;
    }

    private static bool FirstColumnRises(string[][] rows) => rows.Length > 2
        && rows.Zip(rows.Skip(1)).All(step => CellValue.Of(step.Second[0]).Value > CellValue.Of(step.First[0]).Value);

    // Cells such as -0, or 05 in every second column only, are the halves of numbers with a decimal comma.
    private static bool HasSplitFractions(string[][] rows) =>
        rows.Any(row => row.Length > 1 && row.SkipLast(1).Any(cell => cell is "-0" or "−0"))
        || (rows.Any(row => row.Skip(1).Any(IsPadded)) && !rows.Any(row => IsPadded(row[0]))
            && rows.All(row => row.Zip(row.Skip(1)).All(pair => !IsPadded(pair.First) || !IsPadded(pair.Second))));

    private static bool IsPadded(string cell) => cell is ['0', _, ..] && !cell.AsSpan().ContainsAnyExceptInRange('0', '9');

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
