using System.Globalization;

namespace Biosweep;

/// <summary>Counts and lists as they stand in a sentence.</summary>
[Microsoft.CodeAnalysis.Embedded]
internal static class Wording
{
    /// <summary>Such as <c>1 subject</c> or <c>1,200 subjects</c>.</summary>
    public static string Count(int count, string noun, string? plural = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}");

    /// <summary>Such as <c>a and b</c> or <c>a, b, c and 9 more</c>.</summary>
    public static string Few(IEnumerable<string> names, int most = 3)
    {
        var all = names.ToList();
        return all.Count <= 1 ? string.Concat(all)
            : all.Count <= most + 1 ? $"{string.Join(", ", all[..^1])} and {all[^1]}"
            : $"{string.Join(", ", all[..most])} and {all.Count - most} more";
    }
}
