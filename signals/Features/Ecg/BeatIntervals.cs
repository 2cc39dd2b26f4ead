using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg;

/// <summary>The intervals around every beat of a recording, in samples. None spans a gap.</summary>
internal sealed class BeatIntervals
{
    /// <summary>The beats on each side that a running median takes in.</summary>
    public const int Reach = 16;

    /// <param name="runs">For each stretch, the ascending samples of two or more beats.</param>
    public BeatIntervals(IReadOnlyList<int[]> runs)
    {
        var count = runs.Sum(run => run.Length);
        (Pre, Post, Previous) = (new double[count], new double[count], new double[count]);
        var at = 0;
        foreach (var run in runs)
        {
            // The first and last beats have an interval on one side only, and it stands for both.
            for (var i = 0; i < run.Length; i++, at++)
            {
                Pre[at] = i > 0 ? run[i] - run[i - 1] : run[1] - run[0];
                Post[at] = i < run.Length - 1 ? run[i + 1] - run[i] : Pre[at];
                Previous[at] = Pre[i > 0 ? at - 1 : at];
            }
        }

        Mean = runs.Sum(run => (double)run[^1] - run[0]) / (count - runs.Count);
    }

    public double[] Pre { get; }

    public double[] Post { get; }

    /// <summary>The interval before <see cref="Pre"/>.</summary>
    public double[] Previous { get; }

    public double Mean { get; }

    /// <summary>The running median of <see cref="Pre"/>.</summary>
    public double[] Local => field ??= Median.Running(Pre, Reach);
}
