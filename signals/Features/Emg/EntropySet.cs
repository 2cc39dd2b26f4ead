using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Emg;

/// <summary>Summaries of <see cref="ScaleEntropy"/> and of the <see cref="Spectrogram"/>'s entropy.</summary>
internal sealed class EntropySet() : SegmentFeatureSet(
    "entropy",
    "Shannon entropy over time scales, and spectral entropy over time.",
    "summaries of its Shannon entropy over time scales and its spectral entropy",
    [
        .. Feature.In("nats", "shannon_mean", "shannon_median", "shannon_max"),
        "spectral_mean", "spectral_median", "spectral_max", "spectral",
    ])
{
    public static EntropySet Whole { get; } = new();

    public static FeatureSelection Published { get; } = new(
        "entropy4",
        "The two means and two medians of entropy, which the entropy study's screening kept.",
        "the means and medians of its Shannon entropy over time scales and its spectral entropy over time",
        Whole,
        ["shannon_mean", "shannon_median", "spectral_mean", "spectral_median"]);

    public override int FewestSamples(double rate) =>
        (int)Math.Max(FrameTransform.Length, (double)ScaleEntropy.FewestBlocks * ScaleEntropy.Scale(rate, 0));

    public override void Compute(Segment segment, Span<double> row)
    {
        Summarise(ScaleEntropy.Of(segment.Samples, segment.Rate).Entropies, row);
        Summarise(segment.Spectrogram.Entropies, row[3..]);
        row[6] = segment.Spectrogram.Entropy;
    }

    private static void Summarise(ReadOnlySpan<double> series, Span<double> row)
    {
        row[0] = Series.Mean(series);
        row[1] = Median.Of(series);
        row[2] = series.IsEmpty ? double.NaN : Series.Range(series).Max;
    }
}
