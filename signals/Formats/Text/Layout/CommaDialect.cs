using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Layout;

/// <summary>Tells whether commas separate columns or belong to numbers, in rows that have no other separator.</summary>
internal static class CommaDialect
{
    // With no more whole parts than this, numbers may stay clear of the fractions that start with a zero.
    private const int FewWholeParts = 3;
    private const int ManyValues = 50, MostLinesSearched = 100_000;

    /// <summary><paramref name="last"/> are the last rows of <paramref name="top"/>, which are surely no header.</summary>
    public static Dialect Find(TextSource source, LeadingLines top, string[] last)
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
            return IsOneColumn(source, rows, above) is { } one ? new(one ? ';' : ',') : throw source.File.Error(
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
    private static bool? IsOneColumn(TextSource source, string[] rows, string? above)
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

        // No fraction ends with a zero unless all have the same length.
        var (shortest, longest) = (pairs.Min(pair => pair[1].Length), pairs.Max(pair => pair[1].Length));
        if ((shortest < longest && pairs.Any(pair => pair[1].EndsWith('0'))) || FirstColumnRises(pairs))
        {
            return false;
        }

        // One fraction in ten starts with a zero, so many values with none such are no fractions.
        var (wholes, fractions) = (pairs.DistinctBy(pair => pair[0]).Count(), pairs.DistinctBy(pair => pair[1]).Count());
        var isVaried = longest > 1 && (fractions >= ManyValues
            || (wholes > FewWholeParts && fractions >= 10 && rows.Distinct().Count() >= ManyValues));
        var looksSingle = (above is not null && !above.Contains(',')) || rows.Length - pairs.Length > 2;
        return !isVaried ? (looksSingle ? true : null)
            : wholes <= FewWholeParts && IsNarrowSignal(source, looksSingle || shortest < longest);
    }

    // Rows such as 1,652 and 1,498 are volts around a level, or a label and a count. The rest of the file may tell which.
    private static bool IsNarrowSignal(TextSource source, bool looksSingle)
    {
        using var reader = source.Open();
        var wholes = new HashSet<string>();
        while (reader.Line <= MostLinesSearched && reader.TryRead(out var bytes))
        {
            var row = LeadingLines.Decode(bytes).Trim();
            if (row.Split(',') is [var whole, var fraction] && CellValue.Of(row).Kind == CellKind.Number)
            {
                if (IsPadded(fraction))
                {
                    return true;
                }

                wholes.Add(whole);
            }
        }

        if (wholes.Count == 1 && !looksSingle)
        {
            source.Warn($"Its rows were read as two columns, of which the first never changes. If the commas are decimal "
                + $"marks, add a first line \"sep=;\".");
        }

        return wholes.Count == 1 && looksSingle;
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
}
