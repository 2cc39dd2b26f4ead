using System.Numerics.Tensors;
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

        var (n, beats, moments) = (strip.Length, strip.Beats, Moments.Of(strip.Runs, strip.Length));
        (row[0], row[1]) = (moments.Kurtosis, moments.Deviation * Math.Sqrt((n - 1.0) / n));
        var (before, after, halfQrs) = (Samples(0.25), Samples(0.4), Samples(0.08));
        var whole = Array.FindAll(beats, beat => beat >= before && beat <= n - after);
        if (beats.Length < FewestBeats || whole.Length < FewestWholeBeats || halfQrs == 0)
        {
            return;
        }

        var typical = ColumnMedians.Of(whole, before + after, Centred);
        var (pWave, qrs) = (typical[..(before - halfQrs)], typical[(before - halfQrs)..(before + halfQrs)]);
        var (likeness, pLikeness, residuals) = Compare(whole, Centred, typical, pWave);
        var size = Height(qrs);
        ReadOnlySpan<double> values =
        [
            (double)(beats[^1] - beats[0]) / n, Median.Of(likeness), Percentile(likeness, 0.1), Share(likeness, r => r < 0.8),
            Median.Of(pLikeness), Height(pWave) / size, size, QrsWidth(qrs) / strip.Rate, Median.Of(residuals) / size,
        ];
        values.CopyTo(row[2..]);

        int Samples(double seconds) => (int)((seconds * strip.Rate) + 0.5);

        void Centred(int place, Span<double> shape)
        {
            var beat = strip.Read(place - before, shape.Length).Span;
            Series.Rescale(beat, Series.Mean(beat), 1, shape);
        }
    }

    private static double Height(double[] values) => values.Max() - values.Min();

    private static double Percentile(double[] values, double share)
    {
        double[] sorted = [.. values.Order()];
        var place = share * (sorted.Length - 1);
        var below = (int)place;
        return sorted[below] + ((sorted[below + 1] - sorted[below]) * (place - below));
    }

    /// <summary>
    /// For each beat, its correlation with the typical one, that of its P wave, and the population deviation of its difference.
    /// </summary>
    private static (double[] Whole, double[] PWave, double[] Residuals) Compare(
        int[] places, RowReader read, double[] typical, double[] pWave)
    {
        double[] whole = new double[places.Length], start = new double[places.Length], residuals = new double[places.Length];
        double[] shape = new double[typical.Length], work = new double[typical.Length];
        double[] unit = new double[typical.Length], pUnit = new double[pWave.Length];
        BeatWindows.Normalise(typical, unit);
        BeatWindows.Normalise(pWave, pUnit);
        for (var i = 0; i < places.Length; i++)
        {
            read(places[i], shape);
            (whole[i], start[i]) = (Correlation(unit), Correlation(pUnit));
            TensorPrimitives.Subtract<double>(shape, typical, work);
            residuals[i] = BeatWindows.Normalise(work, work) / Math.Sqrt(typical.Length);
        }

        return (whole, start, residuals);

        // Of the start of the shape with a normalised pattern; 0 where either is constant.
        double Correlation(double[] pattern)
        {
            var own = work.AsSpan(0, pattern.Length);
            BeatWindows.Normalise(shape.AsSpan(0, pattern.Length), own);
            return Series.Dot(own, pattern);
        }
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
