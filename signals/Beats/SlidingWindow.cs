using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Signals.Beats;

/// <summary>Statistics of the values around a place. A window is cut short at either end of the values.</summary>
internal static class SlidingWindow
{
    private const int Width = 4;

    public static ReadOnlySpan<double> Around(ReadOnlySpan<double> values, int centre, int reach) =>
        values[Math.Max(0, centre - reach)..Math.Min(values.Length, centre + reach + 1)];

    /// <summary>A quantile of every <paramref name="stride"/>th value. They are put on the stack, so they must be few.</summary>
    /// <remarks>
    /// Each guess is ranked by counting, which has none of a sort's unpredictable branches, and narrows the range of the next.
    /// </remarks>
    public static double Quantile(ReadOnlySpan<double> values, double share, int stride = 1)
    {
        var count = (values.Length + stride - 1) / stride;
        Span<double> taken = stackalloc double[(count + Width - 1) / Width * Width];
        for (var i = 0; i < taken.Length; i++)
        {
            taken[i] = i < count ? values[i * stride] : double.NaN;
        }

        var (rank, low, high) = ((int)(share * count), double.NegativeInfinity, double.PositiveInfinity);
        foreach (var guess in taken)
        {
            if (guess >= low & guess <= high)
            {
                var (below, upTo) = Ranks(MemoryMarshal.Cast<double, Vector256<double>>(taken), guess);
                if (below <= rank & rank < upTo)
                {
                    return guess;
                }

                (low, high) = rank < below ? (low, guess) : (guess, high);
            }
        }

        return double.NaN;
    }

    public static double[] Medians(ReadOnlySpan<double> values, int reach)
    {
        var medians = new double[values.Length];
        for (var i = 0; i < medians.Length; i++)
        {
            medians[i] = Quantile(Around(values, i, reach), 0.5);
        }

        return medians;
    }

    private static (long Below, long UpTo) Ranks(ReadOnlySpan<Vector256<double>> values, double value)
    {
        Vector256<long> below = default, upTo = default;
        foreach (var four in values)
        {
            below -= Vector256.LessThan(four, Vector256.Create(value)).AsInt64();
            upTo -= Vector256.LessThanOrEqual(four, Vector256.Create(value)).AsInt64();
        }

        return (Vector256.Sum(below), Vector256.Sum(upTo));
    }
}
