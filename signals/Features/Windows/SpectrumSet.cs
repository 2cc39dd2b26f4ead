using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Windows;

/// <summary>Where a window's power lies, from one Hann periodogram.</summary>
internal sealed class SpectrumSet() : ChannelWindowSet(
    "spectrum",
    "A short window's mean and median frequency, and Dimitrov's fatigue index.",
    "the mean frequency, median frequency and Dimitrov's fatigue index of its periodogram",
    [.. Feature.In("Hz", "mean_frequency", "median_frequency"), new("fatigue_index", "log ratio")])
{
    // Successive batches nearly always have the same length.
    private static double[] _latestTaper = [];

    protected override void Compute(WindowBatch windows, BatchColumns features)
    {
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)windows.Length);
        var (fourier, taper) = (RealFourier.Of(size), Hann(windows.Length));
        using Scratch work = new(size * Lanes.Count), power = new(((size / 2) + 1) * Lanes.Count);
        var points = MemoryMarshal.Cast<double, ComplexLanes>(work.Span);
        for (var w = 0; w < windows.Count; w++)
        {
            var x = windows[w];
            var mean = windows.Mean(w);
            points.Clear();
            for (var i = 0; i < x.Length; i += 2)
            {
                var odd = i + 1 < x.Length ? (x[i + 1] - mean) * taper[i + 1] : default;
                points[fourier.Reversed(i / 2)] = new((x[i] - mean) * taper[i], odd);
            }

            fourier.Power(points, transformed: 1, power.Vectors);
            Summarise(power.Vectors, windows.Rate / size, features, w);
        }
    }

    private static double[] Hann(int length) => _latestTaper is var latest && latest.Length == length
        ? latest
        : _latestTaper = [.. Enumerable.Range(0, length).Select(i => 0.5 - (0.5 * Math.Cos(2 * Math.PI * i / length)))];

    private static void Summarise(ReadOnlySpan<Vector512<double>> power, double binHertz, BatchColumns features, int window)
    {
        Vector512<double> total = default, first = default, inverse = default, fifth = default;
        for (var bin = 1; bin < power.Length; bin++)
        {
            var hertz = bin * binHertz;
            total += power[bin];
            first += power[bin] * hertz;
            inverse += power[bin] * (1 / hertz);
            fifth += power[bin] * (hertz * hertz * hertz * hertz * hertz);
        }

        // The last bin to start below half the power holds the median.
        Vector512<double> half = total * 0.5, running = default, holder = default, missing = default, held = default;
        for (var bin = 1; bin < power.Length; running += power[bin++])
        {
            var below = Vector512.LessThan(running, half);
            holder += below & Vector512<double>.One;
            missing = Vector512.ConditionalSelect(below, half - running, missing);
            held = Vector512.ConditionalSelect(below, power[bin], held);
        }

        features[0][window] = first / total;
        features[1][window] = (holder - Vector512.Create(0.5) + (missing / held)) * binHertz;
        features[2][window] = Lanes.LogOrNaN(inverse / fifth);
    }
}
