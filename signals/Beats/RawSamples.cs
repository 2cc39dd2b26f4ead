using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Beats;

/// <summary>What the detector takes from a lead before it filters it.</summary>
internal static class RawSamples
{
    /// <summary>Writes the mean of each <paramref name="factor"/> samples, less the first sample and over the range.</summary>
    public static void Scale(ReadOnlySpan<double> signal, double range, int factor, Span<double> means)
    {
        if (factor == 1)
        {
            Series.Rescale(signal, signal[0], range, means);
            return;
        }

        means.Clear();
        for (var i = 0; i < means.Length; i++)
        {
            foreach (var value in signal.Slice(i * factor, factor))
            {
                means[i] += (value - signal[0]) / range / factor;
            }
        }
    }

    /// <summary>The least change from one sample to the next that is not 0.</summary>
    public static double SmallestStep(ReadOnlySpan<double> signal)
    {
        var least = Vector512.Create(double.PositiveInfinity);
        for (var i = 0; i < signal.Length; i += Lanes.Count)
        {
            var step = Vector512.Abs(Lanes.Load(signal, i + 1, signal[^1]) - Lanes.Load(signal, i, signal[^1]));
            least = Vector512.ConditionalSelect(Vector512.GreaterThan(step, default), Vector512.MinNative(least, step), least);
        }

        return -(-least).Largest();
    }
}
