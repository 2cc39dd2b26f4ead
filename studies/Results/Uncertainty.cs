using Biosweep.Learning;
using Biosweep.Learning.Evaluation;

namespace Biosweep.Studies.Results;

/// <summary>Intervals and ties, by the method that the study was submitted with, so that stored results never change.</summary>
internal sealed class Uncertainty(Study study, Workers workers)
{
    /// <summary>The place of resampling among the uses of the seed; splits and trees count theirs up from 0.</summary>
    private const int ResamplingPlace = -1;

    private ulong Seed => Rng.SeedFor(unchecked((ulong)study.Seed), ResamplingPlace);

    public Score WithIntervals(ScoredRows rows) =>
        study.JackknifeIntervals ? Score.WithJackknife(rows, workers) : Score.WithIntervals(rows, Seed, workers);

    /// <summary>For each trial, whether the test rows cannot tell it from the first.</summary>
    public bool[] Ties(ScoredRows[] trials)
    {
        if (!study.JackknifeIntervals && study.Metric == Metric.BalancedAccuracy)
        {
            return PercentileTies.Of(trials, 0, Seed, workers);
        }

        var (ties, best) = (new bool[trials.Length], trials.Length > 1 ? Influence.Of(trials[0], study.Metric) : null);
        workers.For(ties.Length, trial => ties[trial] = trial == 0 || best is null
            || Influence.Of(trials[trial], study.Metric) is not { } other
            || PairedDifference.Of(best, other).P >= PairedDifference.Level);
        return ties;
    }
}
