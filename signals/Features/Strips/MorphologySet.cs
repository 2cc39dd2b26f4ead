using Biosweep.Signals.Features.Ecg;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Strips;

/// <summary>A strip's moments, its median beat, and how closely its beats follow that.</summary>
internal sealed class MorphologySet() : StripFeatureSet(
    "morphology",
    "A strip's kurtosis and size, its median beat's P wave and QRS, and its beats' likeness to that beat.",
    "the shape of its median beat and its beats' likeness to it",
    [
        "kurtosis", new("rms", Feature.SignalUnit), new("coverage", "share"),
        .. Feature.In("correlation", "corr_median", "corr_p10"), new("corr_low", "share"), new("p_corr", "correlation"),
        "p_size", new("qrs_size", Feature.SignalUnit), new("qrs_width", "s"), "residual",
    ])
{
    private const int FewestWholeBeats = 3;

    protected override void Measure(Segment strip, Span<double> row)
    {
        if (strip.IsFlat)
        {
            row[1] = 0;
            return;
        }

        var (n, beats, moments) = (strip.Samples.Length, strip.Beats, Moments.Of(strip.Samples));
        (row[0], row[1]) = (moments.Kurtosis, moments.Deviation * Math.Sqrt((n - 1.0) / n));
        var (before, after, halfQrs) = (Samples(0.25), Samples(0.4), Samples(0.08));
        var whole = Array.FindAll(beats, beat => beat >= before && beat <= n - after);
        if (beats.Length < FewestBeats || whole.Length < FewestWholeBeats || halfQrs == 0)
        {
            return;
        }

        var width = before + after;
        using var shapes = new Scratch(whole.Length * width);
        for (var i = 0; i < whole.Length; i++)
        {
            var beat = strip.Samples.Slice(whole[i] - before, width);
            Series.Rescale(beat, Series.Mean(beat), 1, shapes.Span.Slice(i * width, width));
        }

        var typical = Median.OfColumns(shapes.Span, width, [.. Enumerable.Range(0, whole.Length)]);
        var (pWave, qrs) = (typical[..(before - halfQrs)], typical[(before - halfQrs)..(before + halfQrs)]);
        var (likeness, size) = (Correlations(shapes.Span, width, typical), Height(qrs));
        ReadOnlySpan<double> values =
        [
            (double)(beats[^1] - beats[0]) / n, Median.Of(likeness), Percentile(likeness, 0.1), Share(likeness, r => r < 0.8),
            Median.Of(Correlations(shapes.Span, width, pWave)), Height(pWave) / size, size,
            QrsWidth(qrs) / strip.Rate, Median.Of(Residuals(shapes.Span, typical)) / size,
        ];
        values.CopyTo(row[2..]);

        int Samples(double seconds) => (int)((seconds * strip.Rate) + 0.5);
    }

    private static double Height(double[] values) => values.Max() - values.Min();

    private static double Percentile(double[] values, double share)
    {
        double[] sorted = [.. values.Order()];
        var place = share * (sorted.Length - 1);
        var below = (int)place;
        return sorted[below] + ((sorted[below + 1] - sorted[below]) * (place - below));
    }

    /// <summary>Of the start of each shape with a pattern; 0 where either is constant.</summary>
    private static double[] Correlations(ReadOnlySpan<double> shapes, int width, double[] pattern)
    {
        double[] unit = new double[pattern.Length], own = new double[pattern.Length], results = new double[shapes.Length / width];
        BeatWindows.Normalise(pattern, unit);
        for (var i = 0; i < results.Length; i++)
        {
            BeatWindows.Normalise(shapes.Slice(i * width, pattern.Length), own);
            results[i] = Series.Dot(own, unit);
        }

        return results;
    }

    /// <summary>The population deviation of each shape's difference from the typical one.</summary>
    private static double[] Residuals(ReadOnlySpan<double> shapes, double[] typical)
    {
        double[] difference = new double[typical.Length], results = new double[shapes.Length / typical.Length];
        for (var i = 0; i < results.Length; i++)
        {
            for (var at = 0; at < typical.Length; at += Lanes.Count)
            {
                (Lanes.Load(shapes, (i * typical.Length) + at) - Lanes.Load(typical, at)).Store(difference, at);
            }

            results[i] = BeatWindows.Normalise(difference, difference) / Math.Sqrt(typical.Length);
        }

        return results;
    }

    /// <summary>The samples in which the complex travels from 10% to 90% of its whole path; NaN if it is constant.</summary>
    private static double QrsWidth(double[] qrs)
    {
        var (path, travelled) = (new double[qrs.Length - 1], 0.0);
        for (var i = 0; i < path.Length; i++)
        {
            path[i] = travelled += Math.Abs(qrs[i + 1] - qrs[i]);
        }

        return travelled > 0 ? path.Count(part => part / travelled is >= 0.1 and < 0.9) : double.NaN;
    }
}
