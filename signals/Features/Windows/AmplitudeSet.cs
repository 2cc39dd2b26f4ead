using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Windows;

/// <summary>Measures of the size of a window's samples and of their differences.</summary>
internal sealed class AmplitudeSet() : ChannelWindowSet(
    "amplitude",
    "Eight measures of a short window's amplitude, such as RMS, L-scale and Willison amplitude.",
    "measures of its amplitude",
    [
        .. Feature.In(Feature.SignalUnit, "rms", "iav"), new("variance", $"{Feature.SignalUnit}²"),
        .. Feature.In(Feature.SignalUnit, "dasdv", "l_scale"), new("msr", $"√{Feature.SignalUnit}"),
        new("mfl", $"log10 {Feature.SignalUnit}"), new("wamp", "count") { UnitDependent = true },
    ])
{
    protected override void Compute(WindowBatch windows, BatchColumns features)
    {
        var n = windows.Length;
        var rms = windows.Sum<Square>(features[0]);
        windows.Sum<Magnitude>(features[1]);
        var dasdv = windows.Sum<StepSquare>(features[3]);
        var msr = windows.Sum<PositiveRoot>(features[5]);
        var negative = windows.Sum<NegativeRoot>(stackalloc Vector512<double>[windows.Count]);
        var mfl = windows.Sum<StepMagnitude>(features[6]);
        windows.Sum<LargeStep>(features[7]);
        using var sorted = new Scratch(n * Lanes.Count);
        for (var w = 0; w < windows.Count; w++)
        {
            rms[w] = Vector512.Sqrt(rms[w] / n);
            dasdv[w] = Vector512.Sqrt(dasdv[w] / (n - 1));
            msr[w] = Vector512.Sqrt((msr[w] * msr[w]) + (negative[w] * negative[w])) / n;
            mfl[w] = Lanes.LogOrNaN(mfl[w]) / 2.302585092994046;
            windows[w].CopyTo(sorted.Vectors);
            Sort(sorted.Vectors);
            (features[2][w], features[4][w]) = Spread(sorted.Vectors, windows.Mean(w));
        }
    }

    private static (Vector512<double> Variance, Vector512<double> LScale) Spread(
        ReadOnlySpan<Vector512<double>> sorted, Vector512<double> mean)
    {
        double n = sorted.Length;
        Vector512<double> squares = default, weighted = default;
        for (var i = 0; i < sorted.Length; i++)
        {
            var offset = sorted[i] - mean;
            squares += offset * offset;
            weighted += offset * ((2 * i) - n + 1);
        }

        return (squares / n, weighted / (n * (n - 1)));
    }

    /// <summary>Batcher's merge exchange. Its comparisons do not depend on the values, so it sorts all lanes at once.</summary>
    private static void Sort(Span<Vector512<double>> values)
    {
        var half = 1 << int.Log2(values.Length - 1);
        for (var p = half; p > 0; p /= 2)
        {
            for (int q = half, bit = 0, distance = p; distance > 0; distance = q - p, q /= 2, bit = p)
            {
                for (var block = bit; block < values.Length - distance; block += 2 * p)
                {
                    for (var i = block; i < Math.Min(block + p, values.Length - distance); i++)
                    {
                        var (a, b) = (values[i], values[i + distance]);
                        (values[i], values[i + distance]) = (Vector512.MinNative(a, b), Vector512.MaxNative(a, b));
                    }
                }
            }
        }
    }
}
