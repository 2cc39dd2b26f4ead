using Biosweep.Learning.Steps;

namespace Biosweep.Learning.Evaluation;

/// <summary>How a trial's scores from inner folds are finished and rated.</summary>
/// <param name="Metric">What rates them.</param>
/// <param name="Calibrate">Whether they become probabilities first.</param>
/// <param name="Threshold">If given, a threshold then decides between the two classes.</param>
internal sealed record Criterion(Metric Metric, bool Calibrate = false, ThresholdGoal? Threshold = null)
{
    /// <summary>The merit is that of the finished scores, since those are what the test rows will get.</summary>
    public Rating Rate(Matrix scores, int[] labels)
    {
        var steps = ScoreSteps.Fit(scores, labels, Calibrate, Threshold);
        var finished = new ScoredRows(labels, [], steps.ApplyToScores(scores)).DecidedBy(steps.Threshold);
        return new(Metric.Measure(finished) ?? 0, steps);
    }
}

/// <summary>What inner folds tell of a trial: its merit, and the steps to apply to its scores.</summary>
internal sealed record Rating(double Merit, ScoreSteps Steps);
