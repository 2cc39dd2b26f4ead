using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Emg;

/// <summary>The shape of the amplitude histogram, and the statistics of the <see cref="HalfWaves"/>.</summary>
internal sealed class GeometrySet() : SegmentFeatureSet(
    "geometry",
    "The shape of the amplitude histogram, and the peaks and durations of half-waves.",
    "the geometry of its amplitude histogram and half-waves",
    [
        "range", "mode", new("amo", "samples"), new("amo_percent", "%"), "triangular_index", "slope",
        .. Feature.In("%", "normal_deviation", "exponential_deviation"),
        "amplitude_mean", "amplitude_sd", "amplitude_skewness", "amplitude_kurtosis",
        .. Feature.In("ms", "duration_mean", "duration_sd"), "duration_skewness", "duration_kurtosis",
    ])
{
    /// <summary>
    /// Writes the signal less its mean, over the signed maximum of that. False if the signal is too flat to have one.
    /// </summary>
    public static bool Normalise(ReadOnlySpan<double> signal, Span<double> normalised)
    {
        var mean = Series.Mean(signal);
        var height = Series.Range(signal).Max - mean;
        Series.Rescale(signal, mean, height, normalised);
        return height > 0;
    }

    /// <summary>Two half-waves take three crossings.</summary>
    public override int FewestSamples(double rate) => 4;

    public override void Compute(Segment segment, Span<double> row)
    {
        using var z = new Scratch(segment.Samples.Length);
        if (!Normalise(segment.Samples, z.Span))
        {
            row.Fill(double.NaN);
            return;
        }

        using var waves = new HalfWaves(z.Span, segment.Rate);
        var fit = HistogramFit.Normal(z.Span);
        var (min, max, mode, height) = (fit.Histogram.Min, fit.Histogram.Max, fit.Mode, fit.ModeCount);
        var (peaks, durations) = (Moments.Of(waves.Peaks), Moments.Of(waves.Durations));
        ReadOnlySpan<double> values =
        [
            max - min, mode, height, 100 * height / fit.Count, fit.Count / height, (mode - min) / (max - mode),
            fit.Deviation, waves.Durations.IsEmpty ? double.NaN : HistogramFit.Exponential(waves.Durations).Deviation,
            peaks.Mean, peaks.Deviation, peaks.Skewness, peaks.Kurtosis,
            durations.Mean, durations.Deviation, durations.Skewness, durations.Kurtosis,
        ];
        values.CopyTo(row);
    }
}
