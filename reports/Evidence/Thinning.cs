namespace Biosweep.Reports.Evidence;

internal static class Thinning
{
    /// <summary>At most so many of the items, evenly spread, in their order.</summary>
    public static T[] Evenly<T>(IReadOnlyList<T> items, int most)
    {
        var kept = new T[Math.Min(items.Count, most)];
        for (var i = 0; i < kept.Length; i++)
        {
            kept[i] = items[(int)((long)i * items.Count / kept.Length)];
        }

        return kept;
    }
}
