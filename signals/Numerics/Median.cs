using System.Runtime.CompilerServices;

namespace Biosweep.Signals.Numerics;

/// <summary>Medians of values that hold no NaN. That of an even number is the mean of the middle two.</summary>
internal static class Median
{
    /// <summary>NaN if there are no values.</summary>
    public static double Of(ReadOnlySpan<double> values)
    {
        using var copy = new Scratch(values.Length);
        values.CopyTo(copy.Span);
        return Reordering(copy.Span);
    }

    /// <summary>As <see cref="Of"/>, but shuffles the values in place of copying them.</summary>
    public static double Reordering(Span<double> values)
    {
        if (values.IsEmpty)
        {
            return double.NaN;
        }

        var middle = values.Length / 2;
        Select(values, middle);
        return values.Length % 2 == 1 ? values[middle] : (Series.Range(values[..middle]).Max + values[middle]) / 2;
    }

    /// <summary>For each value, the median of those within <paramref name="reach"/> places of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Running(ReadOnlySpan<double> values, int reach)
    {
        // A sliding sorted window: each step takes one value out and puts one in.
        var medians = new double[values.Length];
        var sorted = new double[(2 * reach) + 1];
        var count = 0;
        for (var i = -reach; i < values.Length; i++)
        {
            if (i > reach)
            {
                var at = CountBelow(sorted.AsSpan(0, count--), values[i - reach - 1]);
                sorted.AsSpan(at + 1, count - at).CopyTo(sorted.AsSpan(at));
            }

            if (i + reach < values.Length)
            {
                var at = CountBelow(sorted.AsSpan(0, count), values[i + reach]);
                sorted.AsSpan(at, count++ - at).CopyTo(sorted.AsSpan(at + 1));
                sorted[at] = values[i + reach];
            }

            if (i >= 0)
            {
                medians[i] = (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
            }
        }

        return medians;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountBelow(ReadOnlySpan<double> values, double limit)
    {
        var count = 0;
        foreach (var value in values)
        {
            count += value < limit ? 1 : 0;
        }

        return count;
    }

    /// <summary>Quickselect: puts the value of that rank in its place, with none larger before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Select(Span<double> values, int rank)
    {
        // Only a contrived order needs this many rounds, and sorting bounds its cost.
        for (var round = 0; round < 64; round++)
        {
            if (values.Length == 1)
            {
                return;
            }

            double a = values[0], b = values[values.Length / 2], c = values[^1];
            var pivot = Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
            var below = Partition(values, pivot);
            if (below == 0 && rank < (below = Partition(values, Math.BitIncrement(pivot))))
            {
                return;
            }

            values = rank < below ? values[..below] : values[below..];
            rank -= rank < below ? 0 : below;
        }

        values.Sort();
    }

    /// <summary>Moves the values below the pivot to the front. It always swaps, since a branch would be mispredicted half the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Partition(Span<double> values, double pivot)
    {
        var below = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            values[i] = values[below];
            values[below] = value;
            below += value < pivot ? 1 : 0;
        }

        return below;
    }
}
