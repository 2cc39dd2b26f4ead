using System.Text.RegularExpressions;
using Biosweep.Signals.Formats.Text.Scanning;

namespace Biosweep.Signals.Formats.Text.Headers;

/// <summary>
/// Reads the rows of names, units and rates just above a table. Only the nearest row of words can give the names, and only
/// if it fits the columns, so that no title or line about the patient is taken for them.
/// </summary>
internal static partial class HeadingRows
{
    private const int MostRows = 8;

    /// <summary>A heading for each column, or none; and whether a row of headings was there but did not fit.</summary>
    public static (Heading[] Columns, bool HeadingsMismatch) Read(IReadOnlyList<string> lines, TableShape shape)
    {
        var (units, rates) = (Array.Empty<string?>(), Array.Empty<double?>());
        var mismatch = false;
        for (var i = lines.Count - 1; i >= Math.Max(0, lines.Count - MostRows); i--)
        {
            var cells = Split(lines[i], shape);
            string[] filled = [.. cells.Where(cell => cell.Length > 0)];
            if (filled.Length == 0 || IsFiller(cells, shape))
            {
                continue;
            }

            var fits = Fits(cells, shape);
            if (fits && filled.All(cell => cell.EndsWith("Hz", StringComparison.OrdinalIgnoreCase) && !char.IsLetter(cell[0])))
            {
                rates = Array.ConvertAll(cells, cell => RateStatement.Find(cell)?.Hertz);
            }
            else if (cells.Length <= shape.Width && units.Length == 0 && AreUnits(filled, hasRowAbove: i > 0))
            {
                units = fits || shape.Dialect.Separator != ' ' ? Array.ConvertAll(cells, UnitNames.Read) : [];
            }
            else if (fits && AreNames(cells, shape, lines[i], alone: i == 0))
            {
                return (WithSensors(Combine(cells, units, rates), lines, i, shape), false);
            }
            else if (!IsKeyRow(cells))
            {
                mismatch = !fits && filled.Length > 1 && !Dialect.IsComment(lines[i]) && !filled.Any(Vocabulary.IsFreeText)
                    && filled.Count(IsFamiliar) > 1 && !lines[i].Contains(':');
                break;
            }
        }

        return (units.Length + rates.Length > 0 ? Combine(new string[shape.Width], units, rates) : [], mismatch);
    }

    private static string[] Split(string line, TableShape shape)
    {
        line = line.StartsWith("# ", StringComparison.Ordinal) || line.StartsWith('%') ? line[1..].TrimStart(' ') : line;
        line = line is ['#', var second, ..] && char.IsLetter(second) ? line[1..] : line;
        var cells = shape.Width == 1 && !line.AsSpan().ContainsAny("\t;|") ? [Cells.Unquote(line)] : shape.Dialect.Split(line);
        if (cells.Length != shape.Width && (shape.Dialect.Separator == ' ' || cells.Length == 1))
        {
            // Names may hold spaces, and a hand-written row may have another separator than the numbers have.
            string[][] others = [WideGap.Split(line.Trim()), GapBeforeName.Split(line.Trim()), Cells.Split(line, ',')];
            cells = Array.Find(others, other => other.Length == shape.Width && other.Any(IsFamiliar)
                && !line.Contains(':')) ?? cells;
        }

        cells = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];

        // R leaves out the heading of its row numbers.
        return line.StartsWith('"') && cells.Length == shape.Width - 1 && shape.Needed == shape.Width && cells.Length > 1
            ? ["", .. cells]
            : cells;
    }

    // An empty column may part the table from another beside it, whose headings say nothing of this one.
    private static bool IsFiller(string[] cells, TableShape shape) =>
        cells.TakeWhile((cell, i) => i == 0 || cell.Length > 0 || shape.Kinds.ElementAtOrDefault(i) != CellKind.Empty)
            .Where(cell => cell.Length > 0).DefaultIfEmpty("").All(cell => Filler.IsMatch(cell));

    // Headings may stop before an empty column, beyond which lies some other table, and may name remarks that no row has yet.
    private static bool Fits(string[] cells, TableShape shape) => cells.Length <= shape.Width
        ? cells.Length >= shape.Needed || (cells.Length > 1 && shape.Kinds[cells.Length] == CellKind.Empty)
        : cells.Skip(shape.Width).All(cell => Vocabulary.MeaningOf(cell, null) == Meaning.Remark);

    private static bool AreUnits(string[] filled, bool hasRowAbove)
    {
        var known = filled.Count(cell => cell is "-" or ['[' or '(', .., ']' or ')']
            || (UnitNames.Read(cell) is { } unit && UnitNames.IsUnit(unit)));
        return known == filled.Length || (hasRowAbove && 2 * known >= filled.Length && !filled.Any(IsSignalName)
            && filled.All(cell => cell.Length <= 24 && !Vocabulary.IsFreeText(cell)) && !IsKeyRow(filled));
    }

    private static bool AreNames(string[] cells, TableShape shape, string line, bool alone)
    {
        var unnamed = cells.Where((cell, i) => i > 0 && cell.Length == 0 && shape.Kinds.ElementAtOrDefault(i) == CellKind.Number);
        if (IsKeyRow(cells) || cells.Any(cell => Vocabulary.IsFreeText(cell) || CellValue.Of(cell).Mark != '\0')
            || (Vocabulary.IsPersonalKey(cells[0]) && cells.Length <= 3
                && !cells.Skip(1).Any(cell => IsFamiliar(cell) || Vocabulary.IsCaseAttribute(cell)))
            || (unnamed.Any() && cells.Count(IsFamiliar) < 2))
        {
            return false;
        }

        // Any few words fit a narrow table, or one parted by spaces. They need a familiar name, or nothing else above the table.
        var sentence = Dialect.IsComment(line) || (shape.Dialect.Separator == ' ' && cells.Length > 1 && line[0] != '"')
            || (cells.Length == 1 && cells[0].AsSpan().ContainsAny(' ', ','))
            || (cells.Length == 2 && line.Contains(", ", StringComparison.Ordinal));
        if (!sentence)
        {
            return cells.Length > 2 || alone || cells.Any(IsFamiliar);
        }

        return !line.AsSpan().ContainsAny(':', '=') && (cells.Length > 1
            ? cells.Any(IsFamiliar)
            : HeadingText.Read(cells[0]) is var only
                && (only.Unit is not null || ShortSignalName.IsMatch(only.Name ?? "")));
    }

    private static bool IsKeyRow(string[] cells) => Key.IsMatch(cells[0].Split(',')[0])
        || (cells.Count(cell => cell.Length > 0) <= 2 && RateStatement.IsKeyAndValue(string.Join('\t', cells)));

    private static bool IsFamiliar(string cell) =>
        HeadingText.Read(cell).Meaning is not (Meaning.Unknown or Meaning.Unnamed);

    private static bool IsSignalName(string cell) =>
        !UnitNames.IsUnit(cell) && Vocabulary.MeaningOf(cell, null) == Meaning.Signal;

    private static Heading[] Combine(string?[] names, string?[] units, double?[] rates) =>
    [
        .. names.Select((name, i) =>
        {
            var named = HeadingText.Read(name ?? "");
            var unit = units.ElementAtOrDefault(i);
            var meaning = unit is null ? named.Meaning : Vocabulary.MeaningOf(named.Name, unit);
            return named with { Unit = unit ?? named.Unit, Rate = rates.ElementAtOrDefault(i) ?? named.Rate, Meaning = meaning };
        }),
    ];

    // Delsys calls every sensor's channel EMG 1, and names the sensors two rows up.
    private static Heading[] WithSensors(Heading[] columns, IReadOnlyList<string> lines, int row, TableShape shape)
    {
        if (row < 2 || !lines[row - 1].Contains("sensor mode", StringComparison.OrdinalIgnoreCase))
        {
            return columns;
        }

        var (sensors, sensor) = (shape.Dialect.Split(lines[row - 2]), "");
        return
        [
            .. columns.Select((column, i) =>
            {
                sensor = sensors.ElementAtOrDefault(i) is { Length: > 0 } next ? Vocabulary.Clean(next) + ": " : sensor;
                return column with { Name = sensor + column.Name };
            }),
        ];
    }

    // Rules, end markers, calibration flags, and counts or intervals under the names.
    [GeneratedRegex(@"^([-=_*]+|\W*end.?of.?header\W*|\[?data\]?:?|(un)?cal|(?-i:RAW)|[0-9.,e+-]+ (samples|m?s|sec))$",
        Vocabulary.Options)]
    private static partial Regex Filler { get; }

    [GeneratedRegex($@"=$|^({UnitNames.KeyWords}|gains?|offsets?|range|scale|resolution|sampl\w+[ _]?(rate|freq\w*).*)\W*$",
        Vocabulary.Options)]
    private static partial Regex Key { get; }

    [GeneratedRegex(@"^((raw|surface|filtered|left|right) )?(s?e[mck]g|lead|ch|channel|signal)( (\w{1,3}|signal"
        + @"|data|raw|value))?( ?[(\[@]? ?[0-9.]+ ?k?hz[)\]]?)?$", Vocabulary.Options)]
    private static partial Regex ShortSignalName { get; }

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap { get; }

    [GeneratedRegex(@"(?<!\s)\s+(?![\s(\[0-9])")]
    private static partial Regex GapBeforeName { get; }
}
