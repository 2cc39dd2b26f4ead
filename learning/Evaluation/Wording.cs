using System.Globalization;

namespace Biosweep.Learning.Evaluation;

/// <summary>Counts and lists as they stand in a sentence.</summary>
internal static class Wording
{
    /// <summary>Such as <c>1 subject</c> or <c>1,200 subjects</c>.</summary>
    public static string Count(int count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>Such as <c>a and b</c> or <c>a, b, c and 9 more</c>.</summary>
    public static string Few(IEnumerable<string> names, int most = 3)
    {
        var all = names.ToList();
        return all.Count <= 1 ? string.Concat(all)
            : all.Count <= most + 1 ? $"{string.Join(", ", all[..^1])} and {all[^1]}"
            : $"{string.Join(", ", all[..most])} and {all.Count - most} more";
    }
}
