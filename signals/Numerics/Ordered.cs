namespace Biosweep.Signals.Numerics;

/// <summary>Binary search by a test.</summary>
internal static class Ordered
{
    /// <summary>
    /// The index of the first item that passes a test which all later ones pass too; their number if none does.
    /// </summary>
    public static int First<T>(IReadOnlyList<T> items, Func<T, bool> passes)
    {
        var (low, high) = (0, items.Count);
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            (low, high) = passes(items[middle]) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
