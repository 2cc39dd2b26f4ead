namespace Biosweep.Signals.Features.Strips;

/// <summary>For sample entropy: the pairs of intervals within 30 ms, and those of them whose successors are too.</summary>
/// <remarks>
/// Trying every pair would take minutes for a week of beats. So intervals are taken in order of length, and a Fenwick tree counts
/// the successors of those that are near enough.
/// </remarks>
internal static class IntervalMatches
{
    /// <param name="intervals">In whole samples.</param>
    /// <param name="rate">Samples a second.</param>
    public static (long Ones, long Twos) Count(double[] intervals, double rate)
    {
        var tolerance = Math.Floor(3 * rate / 100);
        double[] firsts = intervals[..^1], seconds = intervals[1..], sorted = intervals[1..];
        Array.Sort(firsts, seconds);
        Array.Sort(sorted);
        var (tree, ones, twos) = (new int[sorted.Length + 1], 0L, 0L);
        for (int i = 0, near = 0; i < firsts.Length; i++)
        {
            for (; firsts[i] - firsts[near] > tolerance; near++)
            {
                Add(seconds[near], -1);
            }

            ones += i - near;
            twos += UpTo(seconds[i] + tolerance) - UpTo(seconds[i] - tolerance - 1);
            Add(seconds[i], 1);
        }

        return (ones, twos);

        // The successors of up to this length. None lies half-way between whole numbers, so the search ends between two.
        int Rank(double length) => ~Array.BinarySearch(sorted, length + 0.5);

        void Add(double length, int change)
        {
            for (var at = Rank(length); at < tree.Length; at += at & -at)
            {
                tree[at] += change;
            }
        }

        int UpTo(double length)
        {
            var count = 0;
            for (var at = Rank(length); at > 0; at -= at & -at)
            {
                count += tree[at];
            }

            return count;
        }
    }
}
