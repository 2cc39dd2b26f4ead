namespace Biosweep.Learning.Evaluation;

/// <summary>How well some rows were classified.</summary>
/// <param name="Confusion">The counts, and every metric that follows from them.</param>
/// <param name="Auc">The area under the ROC curve, as a mean of one class against the rest; null with a single class.</param>
/// <param name="Subjects">How many people the rows came from.</param>
public sealed record Score(ConfusionMatrix Confusion, double? Auc, int Subjects)
{
    /// <summary>How far the metrics might move with other subjects; null unless asked for.</summary>
    public Intervals? Intervals { get; init; }

    /// <summary>Each class's area under the precision-recall curve. It is computed only with the intervals.</summary>
    internal IReadOnlyList<double?>? AveragePrecision { get; private init; }

    /// <summary>What always answering the largest class would score on the same rows.</summary>
    internal Score Baseline => new(Confusion.Baseline, Auc is null ? null : 0.5, Subjects);

    /// <summary>The metrics alone.</summary>
    public static Score Of(ScoredRows rows) => Of(rows, Workers.Serial);

    /// <summary>The metrics with 95% intervals, from leaving out each subject in turn.</summary>
    public static Score WithIntervals(ScoredRows rows) => WithJackknife(rows, Workers.Serial);

    /// <summary>
    /// The metrics with 95% percentile intervals, from 2000 resamplings of the subjects. These run narrow with few subjects.
    /// </summary>
    public static Score WithIntervals(ScoredRows rows, ulong seed, Workers? workers = null) =>
        InFull(rows, workers ??= Workers.Serial, totals => PercentileIntervals.Of(totals, seed, workers));

    internal static Score Of(ScoredRows rows, Workers workers)
    {
        rows.NumberSubjects(out var subjects);
        return new(rows.Count(), RocCurve.MeanArea(RocCurve.ByClass(rows, workers)), subjects);
    }

    internal static Score WithJackknife(ScoredRows rows, Workers workers) =>
        InFull(rows, workers, totals => new Jackknife(totals).Intervals());

    private static Score InFull(ScoredRows rows, Workers workers, Func<SubjectTotals, Intervals> estimate)
    {
        var curves = RocCurve.ByClass(rows, workers);
        var totals = new SubjectTotals(rows, curves, workers);
        return totals.Whole with
        {
            Intervals = estimate(totals),
            AveragePrecision = Array.ConvertAll(curves, curve => curve?.AveragePrecision()),
        };
    }
}
