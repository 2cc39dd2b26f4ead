using System.Runtime.Intrinsics;

namespace Biosweep.Signals.Numerics;

/// <summary>Medians of finite values. That of an even number is the mean of the middle two.</summary>
internal static class Median
{
    // Bisection takes 64 bytes a value, and gains nothing once they leave the cache.
    private const int MostBisected = 1 << 14;

    /// <summary>NaN if there are no values.</summary>
    public static double Of(ReadOnlySpan<double> values)
    {
        if (values.Length > MostBisected)
        {
            var sorted = values.ToArray();
            Array.Sort(sorted);
            return Middle(sorted);
        }

        using var memory = new Scratch(Lanes.Count * values.Length);
        var column = memory.Vectors;
        for (var i = 0; i < values.Length; i++)
        {
            column[i] = Vector512.Create(values[i]);
        }

        return values.IsEmpty ? double.NaN : Bisect(column)[0];
    }

    /// <summary>For each value, the median of those within <paramref name="reach"/> places of it.</summary>
    /// <remarks>
    /// A sliding sorted window, in which a value leaves or enters by comparisons alone, with no search and no branch.
    /// </remarks>
    public static double[] Running(ReadOnlySpan<double> values, int reach)
    {
        const double Vacant = double.PositiveInfinity;
        var room = ((2 * reach) + Lanes.Count) & -Lanes.Count;
        Span<double> sorted = new double[room + 1], remaining = new double[room + 1];
        sorted.Fill(Vacant);
        remaining[0] = double.NegativeInfinity;
        var medians = new double[values.Length];
        for (var i = -reach; i < values.Length; i++)
        {
            var leaving = Vector512.Create(i > reach ? values[i - reach - 1] : Vacant);
            for (var at = 0; at < room; at += Lanes.Count)
            {
                var (here, next) = (Vector512.Create<double>(sorted[at..]), Vector512.Create<double>(sorted[(at + 1)..]));
                Vector512.ConditionalSelect(Vector512.LessThan(here, leaving), here, next).CopyTo(remaining[(at + 1)..]);
            }

            var entering = Vector512.Create(i + reach < values.Length ? values[i + reach] : Vacant);
            for (var at = 0; at < room; at += Lanes.Count)
            {
                var (before, here) = (Vector512.Create<double>(remaining[at..]), Vector512.Create<double>(remaining[(at + 1)..]));
                Vector512.MaxNative(before, Vector512.MinNative(here, entering)).CopyTo(sorted[at..]);
            }

            if (i >= 0)
            {
                medians[i] = Middle(sorted[..(Math.Min(i + reach + 1, values.Length) - Math.Max(i - reach, 0))]);
            }
        }

        return medians;
    }

    /// <summary>The median of each column of a table with one row at least.</summary>
    public static double[] OfColumns(ReadOnlySpan<double> table, int width)
    {
        var medians = new double[width];
        using var memory = new Scratch(Lanes.Count * (table.Length / width));
        var columns = memory.Vectors;
        for (var first = 0; first < width; first += Lanes.Count)
        {
            for (var row = 0; row < columns.Length; row++)
            {
                columns[row] = Lanes.Load(table.Slice(row * width, width), first);
            }

            Bisect(columns).Store(medians, first);
        }

        return medians;
    }

    private static double Middle(ReadOnlySpan<double> sorted) =>
        ((sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2) + 0;

    /// <summary>
    /// Bisection on values: each pass counts those up to the middle of a bracket, and draws the bracket in to the nearest
    /// value. It reads more than quickselect does, but moves nothing and never branches, so eight columns go at once.
    /// </summary>
    private static Vector512<double> Bisect(ReadOnlySpan<Vector512<double>> values)
    {
        var lowRank = Vector512.Create((double)((values.Length - 1) / 2));
        var highRank = Vector512.Create((double)(values.Length / 2));
        Vector512<double> low = values[0], high = low;
        foreach (var value in values)
        {
            (low, high) = (Vector512.MinNative(low, value), Vector512.MaxNative(high, value));
        }

        for (var open = Vector512.LessThan(low, high); open.ExtractMostSignificantBits() != 0;)
        {
            var pivot = (low + high) * 0.5;
            pivot = Vector512.ConditionalSelect(Vector512.LessThan(pivot, high), pivot, low);
            Vector512<double> count = default, below = low, above = high;
            foreach (var value in values)
            {
                var isBelow = Vector512.LessThanOrEqual(value, pivot);
                count += isBelow & Vector512<double>.One;
                below = Vector512.MaxNative(below, Vector512.ConditionalSelect(isBelow, value, low));
                above = Vector512.MinNative(above, Vector512.ConditionalSelect(isBelow, high, value));
            }

            // With neither, the pivot lies between the middle two, and they are found.
            var (tooLow, tooHigh) = (Vector512.LessThanOrEqual(count, lowRank), Vector512.GreaterThan(count, highRank));
            low = Vector512.ConditionalSelect(tooLow, above, Vector512.ConditionalSelect(tooHigh, low, below));
            high = Vector512.ConditionalSelect(tooHigh, below, Vector512.ConditionalSelect(tooLow, high, above));
            open = (tooLow | tooHigh) & Vector512.LessThan(low, high);
        }

        return ((low + high) * 0.5) + Vector512<double>.Zero;
    }
}
