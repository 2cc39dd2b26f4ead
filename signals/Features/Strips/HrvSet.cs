using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Strips;

/// <summary>The variability of all a strip's intervals between beats, ectopic ones included.</summary>
/// <remarks>Intervals are compared in whole samples, so that no tie depends on rounding.</remarks>
internal sealed class HrvSet() : StripFeatureSet(
    "hrv",
    "The level, spread and irregularity of a strip's intervals between beats.",
    "the variability of the intervals between its beats",
    [
        .. Feature.In("s", "mean", "median", "min", "max", "sdnn"), "cv", new("rmssd", "s"), "nrmssd",
        .. Feature.In("share", "pnn50", "pnn20"), "mad_diff", "mad_rr", new("lag1", "correlation"), "cosen", "shannon",
        .. Feature.In("share", "turning", "short", "long"), "min_rel", "max_rel",
    ])
{
    private const int Bins = 16;

    protected override void Measure(Segment strip, Span<double> row)
    {
        if (strip.Beats.Length < FewestBeats)
        {
            return;
        }

        var rate = strip.Rate;
        var rr = Differences(Array.ConvertAll(strip.Beats, beat => (double)beat));
        var changes = Differences(rr);
        var (mean, median, (min, max)) = (Series.Mean(rr), Median.Of(rr), Series.Range(rr));
        var (centred, sizes) = (Array.ConvertAll(rr, interval => interval - mean), Array.ConvertAll(changes, Math.Abs));
        var squares = Series.Dot(centred, centred);
        var (sdnn, rmssd) = (Math.Sqrt(squares / rr.Length), Math.Sqrt(Series.Dot(changes, changes) / changes.Length));
        var (ones, twos) = IntervalMatches.Count(rr, rate);
        ReadOnlySpan<double> values =
        [
            mean / rate, median / rate, min / rate, max / rate, sdnn / rate, sdnn / mean, rmssd / rate, rmssd / mean,
            Share(sizes, size => 20 * size > rate), Share(sizes, size => 50 * size > rate),
            Median.Of(sizes) / median, Median.Of(Array.ConvertAll(rr, interval => Math.Abs(interval - median))) / median,
            max > min ? Series.Dot(centred.AsSpan(1), centred) / squares : 0,
            Math.Log((ones + 0.5) / (twos + 0.5) * 0.06 * rate / mean), Entropy(rr, min, max),
            Share([.. changes.Zip(changes.Skip(1), (change, next) => change * next)], product => product < 0),
            Share(rr, interval => 20 * interval < 17 * median), Share(rr, interval => 20 * interval > 23 * median),
            min / median, max / median,
        ];
        values.CopyTo(row);
    }

    private static double[] Differences(double[] values) => [.. values.Zip(values.Skip(1), (value, next) => next - value)];

    private static double Entropy(double[] rr, double min, double max)
    {
        var counts = new double[Bins];
        foreach (var interval in rr)
        {
            counts[Math.Min(Bins * (long)(interval - min) / Math.Max((long)(max - min), 1), Bins - 1)]++;
        }

        return Series.Entropy(counts) / Math.Log(Bins);
    }
}
