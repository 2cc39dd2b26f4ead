using System.Text.RegularExpressions;

namespace Biosweep.Signals.Formats.Text.Scanning;

/// <summary>What a cell holds, or what a column's cells do.</summary>
internal enum CellKind : byte
{
    Empty,
    Missing,
    Number,
    Clock,
    Text,
}

/// <summary>A cell, read with all the leniency that the fast path leaves out.</summary>
/// <param name="Kind">What it holds.</param>
/// <param name="Value">The number, or a clock's seconds; otherwise NaN.</param>
/// <param name="Mark">The decimal mark that a number has, or zero.</param>
internal readonly partial record struct CellValue(CellKind Kind, double Value = double.NaN, char Mark = '\0')
{
    private const int Longest = 400;

    /// <summary>Whether it can stand in a column of samples or of times.</summary>
    public bool IsValue => Kind is CellKind.Missing or CellKind.Number or CellKind.Clock;

    /// <summary>Reads a trimmed cell, with either decimal mark.</summary>
    public static CellValue Of(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || cell.Length > Longest)
        {
            return new(cell.IsEmpty ? CellKind.Empty : CellKind.Text);
        }

        // Some programs quote with apostrophes, and a spreadsheet marks a number as text with one.
        cell = cell.Trim('\'');
        Span<byte> bytes = stackalloc byte[cell.Length + 1];
        for (var i = 0; i < cell.Length; i++)
        {
            bytes[i] = cell[i] switch
            {
                '\u2212' or '\u2013' => (byte)'-',
                >= '－' and <= '９' => (byte)(cell[i] - '０' + '0'),
                var other => (byte)Math.Min(other, '\x7F'),
            };
        }

        bytes[^1] = (byte)'\n';
        var mark = bytes.LastIndexOfAny((byte)'.', (byte)',') is >= 0 and var at ? (char)bytes[at] : '\0';
        if (!cell.IsEmpty && DecimalParser.Read(bytes, 0, (byte)(mark == ',' ? ',' : '.'), out var value) == cell.Length)
        {
            return new(CellKind.Number, value, mark);
        }

        return ClockTime.TryParse(bytes[..^1], out value) ? new(CellKind.Clock, value)
            : MissingWord.IsMatch(cell) ? new(CellKind.Missing)
            : Grouped.IsMatch(cell) ? Ungroup(cell, mark)
            : new(CellKind.Text);
    }

    /// <summary>Whether a cell is a number but for one stray character.</summary>
    public static bool IsNearNumber(string cell)
    {
        for (var i = 0; i < cell.Length && cell.Length <= 40; i++)
        {
            // A letter before a whole number makes a name, such as V12.
            if (Of(cell.Remove(i, 1)) is { Kind: CellKind.Number } rest && (i > 0 || rest.Mark != '\0'))
            {
                return cell.Count(char.IsAsciiDigit) > 1;
            }
        }

        return false;
    }

    /// <summary>Whether a number's only mark could as well separate thousands, as in 1,234.</summary>
    public static bool MayBeGrouped(ReadOnlySpan<char> number) =>
        number.TrimStart("+-") is [>= '1' and <= '9', .., '.' or ',', _, _, _] and { Length: <= 7 } digits
        && !digits[^3..].ContainsAnyExceptInRange('0', '9');

    private static CellValue Ungroup(ReadOnlySpan<char> cell, char lastMark)
    {
        var mark = cell.Count(lastMark) == 1 ? lastMark : '\0';
        return Of(string.Concat(cell.ToString().Where(c => char.IsAsciiDigit(c) || c is '-' or '\u2212' || c == mark)));
    }

    [GeneratedRegex(
        @"^([-+]?(nan(\(\w*\))?|inf(inity)?|∞|1\.#(q?nan|in[df])0*)|n/?a|<na>|null|none|missing|#(n/a|nv|н/д"
        + @"|\w+(/0)?!)|-{1,3}|[?*.–—])$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex MissingWord { get; }

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}((,[0-9]{3})+(\.[0-9]+)?|(\.[0-9]{3})+(,[0-9]+)?"
        + @"|(['’\u00A0\u202F][0-9]{3})+([.,][0-9]+)?)$")]
    private static partial Regex Grouped { get; }
}
