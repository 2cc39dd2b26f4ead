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

    /// <summary>For each of so many trials, whether the test rows cannot tell it from the first.</summary>
    /// <param name="trials">How many.</param>
    /// <param name="rowsOf">Gives a trial's rows, which are not kept.</param>
    /// <param name="overTrials">The cores on which it may be called at once.</param>
    public bool[] Ties(int trials, Func<int, ScoredRows> rowsOf, Workers overTrials)
    {
        if (!study.JackknifeIntervals && study.Metric == Metric.BalancedAccuracy)
        {
            return PercentileTies.Of(trials, rowsOf, Seed, workers);
        }

        var (ties, best) = (new bool[trials], trials > 1 ? Influence.Of(rowsOf(0), study.Metric) : null);
        overTrials.For(ties.Length, trial => ties[trial] = trial == 0 || best is null
            || Influence.Of(rowsOf(trial), study.Metric) is not { } other
            || PairedDifference.Of(best, other).P >= PairedDifference.Level);
        return ties;
    }
}
