using System.Globalization;
using System.Text;

namespace Biosweep.Studies.Text;

/// <summary>Compares words as people type them.</summary>
internal static class Spelling
{
    // Three zeros might be a thousand.
    private static readonly string[] NoFraction = ["", ".0", ".00", ",0", ",00"];

    /// <summary>
    /// The same for texts that certainly mean the same: they differ only in case, in spacing, in how an accent is encoded, or
    /// as <c>1</c> does from <c>1.0</c>.
    /// </summary>
    public static string Fold(string text)
    {
        var folded = new StringBuilder(text.Length);
        foreach (var rune in Accents.Compose(text).EnumerateRunes())
        {
            if (!Rune.IsWhiteSpace(rune) && !IsInvisible(rune))
            {
                folded.Append(Rune.ToLowerInvariant(Rune.ToUpperInvariant(rune)));
            }
        }

        return WholeNumber(folded.ToString()) ?? folded.ToString();
    }

    /// <summary>The text, and the other ways to write it that <see cref="Fold"/> joins, apart from case and spacing.</summary>
    public static IEnumerable<string> Forms(string text) => WholeNumber(Fold(text)) is { } number
        ? [text, .. NoFraction.Select(ending => number + ending)]
        : [text, Accents.Compose(text), Accents.Decompose(text)];

    /// <summary>The text with one plain space between its words, and none around them.</summary>
    public static string Tidy(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>The known word that was most likely meant, the first on a tie, or null if none is close.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        var folded = Fold(typed);
        var (nearest, least) = ((string?)null, int.MaxValue);
        foreach (var word in known)
        {
            var other = Fold(word);
            var (shorter, longer) = folded.Length < other.Length ? (folded, other) : (other, folded);
            var isPart = shorter.Length >= 3 && longer.Contains(shorter, StringComparison.Ordinal);
            var tolerance = Math.Min((longer.Length + 1) / 3, 3);
            var gap = longer.Length - shorter.Length;
            var distance = isPart || gap > tolerance ? gap : Distance(folded, other);
            if (distance < least && (isPart || distance <= tolerance))
            {
                (nearest, least) = (word, distance);
            }
        }

        return nearest;
    }

    /// <summary>A sentence, with a space before it, that offers the nearest word; empty if none is close.</summary>
    public static string Suggest(string typed, IEnumerable<string> known) =>
        Nearest(typed, known) is { } nearest ? $" Did you mean '{nearest}'?" : "";

    /// <summary>A sentence that offers the nearest right spelling, or else lists what there is.</summary>
    public static string Hint(string typed, IEnumerable<string> known)
    {
        var all = known.Distinct().Order(StringComparer.Ordinal).ToList();
        return Nearest(typed, all) is { } nearest ? $"Did you mean {nearest}?"
            : all.Count == 0 ? "There are none."
            : $"There are: {string.Join(", ", all.Take(20))}{(all.Count > 20 ? " and more" : "")}.";
    }

    /// <summary>Users' text with its control characters spelt out, so that it cannot drive a terminal or forge a line.</summary>
    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? $"\\u{(int)c:x4}" : c.ToString())) : text;

    /// <summary>Users' text in quotes, cut short enough for a message.</summary>
    public static string Quote(string text) => text.Length <= 60 ? $"'{text}'" : $"'{text[..57]}...'";

    /// <summary>
    /// How many letters must be added, dropped, changed or swapped with a neighbour to make one word the other.
    /// </summary>
    public static int Distance(string first, string second)
    {
        int[] twoBack = new int[second.Length + 1], previous = new int[second.Length + 1], row = new int[second.Length + 1];
        for (var i = 0; i <= first.Length; i++)
        {
            (twoBack, previous, row) = (previous, row, twoBack);
            for (var j = 0; j <= second.Length; j++)
            {
                row[j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(previous[j], row[j - 1]) + 1, previous[j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1])
                {
                    row[j] = Math.Min(row[j], twoBack[j - 2] + 1);
                }
            }
        }

        return row[^1];
    }

    // Zero-width spaces and direction marks come along with pasted text.
    private static bool IsInvisible(Rune rune) => Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format;

    private static string? WholeNumber(string text)
    {
        var end = text.AsSpan().IndexOfAny('.', ',') is >= 0 and var mark ? mark : text.Length;
        return text.AsSpan(0, end).TrimStart('-') is { Length: > 0 } digits && !digits.ContainsAnyExceptInRange('0', '9')
            && NoFraction.Contains(text[end..]) ? text[..end] : null;
    }
}
