using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>
/// The beats that the others are compared with: those on time and with the recording's usual QRS complex. There is always one,
/// even where most beats are ectopic.
/// </summary>
internal sealed class ReferenceBeats
{
    private const int MeanIntervalReach = 32;
    private const double OnTime = 0.98;
    private const double UsualMatch = 0.9;

    /// <summary>A mark may be off by this much, so a complex is matched at each shift up to it.</summary>
    private const int ShiftTicks = 4;

    public ReferenceBeats(BeatIntervals intervals, BeatExcerpts excerpts)
    {
        var ratios = OverRunningMean(intervals.Pre);
        Earliness = Array.ConvertAll(ratios, Math.Log);
        var onTime = new BeatSubset(ratios.Length, beat => ratios[beat] >= OnTime);

        var typical = excerpts.MedianOf(onTime, BeatExcerpts.Qrs);
        Series.Shift(typical, -Series.Mean(typical));
        Series.Rescale(typical, 0, BeatTable.Norm(typical), typical);
        Match = new double[ratios.Length];
        for (var beat = 0; beat < Match.Length; beat++)
        {
            Match[beat] = BestCorrelation(excerpts, beat, typical);
        }

        var least = Math.Min(UsualMatch, onTime.MedianOf(Match));
        All = new(ratios.Length, IsReference);
        var afterUsual = new BeatSubset(ratios.Length, beat => IsReference(beat) && Match[Math.Max(beat - 1, 0)] >= least);
        ForTiming = afterUsual.Members.Length > 0 ? afterUsual : All;

        bool IsReference(int beat) => ratios[beat] >= OnTime && Match[beat] >= least;
    }

    /// <summary>The log of each beat's interval over the mean of those around it: below 0 for an early beat.</summary>
    public double[] Earliness { get; }

    /// <summary>Each QRS complex's correlation with the median one of the beats on time.</summary>
    public double[] Match { get; }

    public BeatSubset All { get; }

    /// <summary>Those that also follow a usual complex, which leaves out the pause after a ventricular beat.</summary>
    public BeatSubset ForTiming { get; }

    private static double[] OverRunningMean(double[] intervals)
    {
        var ratios = new double[intervals.Length];
        for (var i = 0; i < ratios.Length; i++)
        {
            var around = intervals.AsSpan(Math.Max(i - MeanIntervalReach, 0)..Math.Min(i + MeanIntervalReach + 1, ratios.Length));
            ratios[i] = intervals[i] / Series.Mean(around);
        }

        return ratios;
    }

    private static double BestCorrelation(BeatExcerpts excerpts, int beat, ReadOnlySpan<double> typical)
    {
        var (best, reach) = (double.NegativeInfinity, excerpts.Samples(ShiftTicks));
        for (var shift = -reach; shift <= reach; shift++)
        {
            var (product, length) = BeatWindows.Project(excerpts.Part(beat, BeatExcerpts.Qrs, shift), typical);
            best = Math.Max(best, product / (length + BeatTable.Tiny));
        }

        return best;
    }
}
