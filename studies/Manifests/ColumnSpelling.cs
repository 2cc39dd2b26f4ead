using Biosweep.Studies.Text;

namespace Biosweep.Studies.Manifests;

/// <summary>Tells which column a manifest's header means.</summary>
internal static class ColumnSpelling
{
    /// <summary>The name by which a column goes: in lower case, and <c>rate_hz</c> for <c>Rate (Hz)</c>.</summary>
    public static string NameOf(string typed)
    {
        var letters = Letters(typed);
        var name = Spelling.Tidy(typed).ToLowerInvariant();

        // `Start (s)` is in seconds, and `starts` is another word.
        return Column.Known.Concat(name == letters ? [] : [Column.Start, Column.End])
            .FirstOrDefault(known => Letters(known) == letters) ?? name;
    }

    /// <summary>
    /// Whether one slip makes the name of a known one. A changed letter makes a short word another (side, size).
    /// </summary>
    public static bool IsSlipFor(string name, string known)
    {
        var (typed, meant) = (Letters(name), Letters(known));
        return Math.Abs(typed.Length - meant.Length) <= 1 && Spelling.Distance(typed, meant) == 1
            && (meant.Length > 4 || typed.Length != meant.Length || meant.All(typed.Contains));
    }

    public static string Letters(string name) => string.Concat(Spelling.Fold(name).Where(char.IsLetterOrDigit));
}
