using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Emg;

/// <summary>The usual EMG features: the baseline that a new one must beat.</summary>
internal sealed class ClassicSet() : SegmentFeatureSet(
    "classic",
    "The usual EMG features: amplitude, crossings, Hjorth's parameters, and mean and median frequency.",
    "standard measures of amplitude and frequency",
    [
        .. Feature.In(Feature.SignalUnit, "rms", "mav"), new("waveform_length", $"{Feature.SignalUnit}/s"),
        .. Feature.In("per second", "zero_crossings", "slope_changes"), "mobility", "complexity",
        .. Feature.In("Hz", "mean_frequency", "median_frequency"), new("median_frequency_slope", "Hz/s"),
    ])
{
    /// <summary>A slope takes two frames.</summary>
    public override int FewestSamples(double rate) => FrameTransform.Length + FrameTransform.Hop;

    public override void Compute(Segment segment, Span<double> row)
    {
        OverTime(segment.Samples, segment.Samples.Length / segment.Rate, row);
        var spectrogram = segment.Spectrogram;
        var power = spectrogram.Power;
        double total = 0, moment = 0;
        for (var bin = 0; bin < power.Length; bin++)
        {
            total += power[bin];
            moment += bin * power[bin];
        }

        var median = 0;
        for (var running = power[0]; running < total / 2; running += power[median])
        {
            median++;
        }

        row[7] = spectrogram.Hertz(moment / total);
        row[8] = spectrogram.Hertz(median);
        row[9] = Slope(spectrogram.Seconds, spectrogram.MedianFrequencies);
    }

    /// <summary>The first seven features in one pass. The differences' means follow from the first and last samples.</summary>
    private static void OverTime(ReadOnlySpan<double> x, double seconds, Span<double> row)
    {
        var (n, mean) = (x.Length, Series.Mean(x));
        var meanStep = Vector512.Create((x[^1] - x[0]) / (n - 1));
        var meanBend = Vector512.Create((x[^1] - x[^2] - (x[1] - x[0])) / (n - 2));
        Vector512<double> size = default, length = default, crossings = default, turns = default;
        Vector512<double> levels = default, steps = default, bends = default;
        for (var i = 0; i < n; i += Lanes.Count)
        {
            var (a, b, c) = (Lanes.Load(x, i, double.NaN), Lanes.Load(x, i + 1, double.NaN), Lanes.Load(x, i + 2, double.NaN));
            var (step, next) = (b - a, c - b);
            size += Vector512.Abs(a).OrZero();
            length += Vector512.Abs(step).OrZero();
            crossings += Vector512.LessThan(a * b, Vector512<double>.Zero) & Vector512<double>.One;
            turns += Vector512.LessThan(step * next, Vector512<double>.Zero) & Vector512<double>.One;
            var (level, offStep, offBend) = (a - Vector512.Create(mean), step - meanStep, next - step - meanBend);
            levels += (level * level).OrZero();
            steps += (offStep * offStep).OrZero();
            bends += (offBend * offBend).OrZero();
        }

        var (variance, stepVariance, bendVariance) = (levels.Total() / n, steps.Total() / (n - 1), bends.Total() / (n - 2));
        var mobility = Math.Sqrt(stepVariance / variance);
        row[0] = Math.Sqrt(variance + (mean * mean));
        row[1] = size.Total() / n;
        row[2] = length.Total() / seconds;
        row[3] = crossings.Total() / seconds;
        row[4] = turns.Total() / seconds;
        row[5] = mobility;
        row[6] = Math.Sqrt(bendVariance / stepVariance) / mobility;
    }

    /// <summary>Of the least-squares line; NaN with fewer than two points.</summary>
    private static double Slope(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        using Scratch across = new(x.Length), up = new(y.Length);
        Series.Rescale(x, Series.Mean(x), 1, across.Span);
        Series.Rescale(y, Series.Mean(y), 1, up.Span);
        return Series.Dot(across.Span, up.Span) / Series.Dot(across.Span, across.Span);
    }
}
