namespace Biosweep.Learning.Evaluation;

/// <summary>How well some rows were classified.</summary>
/// <param name="Confusion">The counts, and every metric that follows from them.</param>
/// <param name="Auc">The area under the ROC curve, as a mean of one class against the rest; null with a single class.</param>
/// <param name="Subjects">How many people the rows came from.</param>
public sealed record Score(ConfusionMatrix Confusion, double? Auc, int Subjects)
{
    /// <summary>How far the metrics might move with other subjects; null unless asked for.</summary>
    public Intervals? Intervals { get; init; }

    /// <summary>The metrics alone.</summary>
    public static Score Of(ScoredRows rows) => Of(rows, RocArea.ByClass(rows));

    /// <summary>The metrics with 95% percentile intervals, from 2000 resamplings of the subjects.</summary>
    public static Score WithIntervals(ScoredRows rows, ulong seed, Workers? workers = null)
    {
        var areas = RocArea.ByClass(rows);
        return Of(rows, areas) with { Intervals = IntervalEstimate.Of(rows, areas, seed, workers ?? Workers.Serial) };
    }

    private static Score Of(ScoredRows rows, RocArea?[] areas)
    {
        rows.NumberSubjects(out var subjects);
        return new(ConfusionMatrix.Of(rows.Labels, rows.Scores), RocArea.Mean(areas), subjects);
    }
}

/// <summary>
/// The 95% interval of each metric. One is null where its metric is, and all are where there is a single subject.
/// </summary>
/// <param name="Accuracy">Of the accuracy.</param>
/// <param name="BalancedAccuracy">Of the balanced accuracy.</param>
/// <param name="MacroF1">Of the macro F1.</param>
/// <param name="Auc">Of the AUC.</param>
/// <param name="Sensitivity">Of each class's sensitivity.</param>
/// <param name="Specificity">Of each class's specificity.</param>
/// <param name="Precision">Of each class's precision.</param>
public sealed record Intervals(
    Interval? Accuracy,
    Interval? BalancedAccuracy,
    Interval? MacroF1,
    Interval? Auc,
    IReadOnlyList<Interval?> Sensitivity,
    IReadOnlyList<Interval?> Specificity,
    IReadOnlyList<Interval?> Precision);

/// <summary>A range of values.</summary>
/// <param name="Low">Its lower end.</param>
/// <param name="High">Its upper end.</param>
public sealed record Interval(double Low, double High);
