using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Emg;

/// <summary>The Shannon entropy of a signal averaged in blocks of 10 ms to 1 s.</summary>
/// <param name="Scales">The samples in a block, ascending.</param>
/// <param name="Entropies">For each scale, in nats.</param>
internal sealed record ScaleEntropy(int[] Scales, double[] Entropies)
{
    public const int FewestBlocks = 10;

    private const int Steps = 20;
    private const int Bins = 100;

    public static int Scale(double rate, int step) => Math.Max(1, (int)((rate * Math.Pow(10, (step / 10.0) - 2)) + 0.5));

    /// <summary>The signal must hold <see cref="FewestBlocks"/> blocks of the first scale.</summary>
    public static ScaleEntropy Of(ReadOnlySpan<double> signal, double rate)
    {
        var scales = new List<int>();
        for (var step = 0; step <= Steps; step++)
        {
            if (Scale(rate, step) is var scale && signal.Length / scale >= FewestBlocks && !scales.Contains(scale))
            {
                scales.Add(scale);
            }
        }

        // Prefix sums: after one pass, a block of any length costs one subtraction.
        using Scratch sums = new(signal.Length + 1), means = new(signal.Length / scales[0]);
        Accumulate(signal, sums.Span);
        var entropies = new double[scales.Count];
        for (var i = 0; i < scales.Count; i++)
        {
            var blocks = means.Span[..(signal.Length / scales[i])];
            if (scales[i] > 1)
            {
                Average(sums.Span, scales[i], blocks);
            }

            entropies[i] = Series.Entropy(Histogram.Of(scales[i] > 1 ? blocks : signal, Bins).Counts);
        }

        return new([.. scales], entropies);
    }

    /// <summary>
    /// Subtracts the first sample so that an offset costs no precision. Adding in pairs halves the chain of dependent sums.
    /// </summary>
    private static void Accumulate(ReadOnlySpan<double> signal, Span<double> sums)
    {
        var (level, sum) = (signal[0], 0.0);
        sums[0] = 0;
        for (var i = 0; i < signal.Length - 1; i += 2)
        {
            var (a, b) = (signal[i] - level, signal[i + 1] - level);
            sums[i + 1] = sum + a;
            sums[i + 2] = sum += a + b;
        }

        sums[^1] = sums[^2] + (signal[^1] - level);
    }

    private static void Average(ReadOnlySpan<double> sums, int scale, Span<double> means)
    {
        var before = 0.0;
        for (int i = 0, at = scale; i < means.Length; i++, at += scale)
        {
            var after = sums[at];
            means[i] = after - before;
            before = after;
        }

        Series.Rescale(means, 0, scale, means);
    }
}
