namespace Biosweep.Learning.Evaluation;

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
    IReadOnlyList<Interval?> Precision)
{
    internal IReadOnlyList<Interval?> NegativePredictiveValue { get; init; } = [];

    internal Interval? Matthews { get; init; }

    internal Interval? Kappa { get; init; }

    /// <summary>Makes each interval in the way that suits its kind of figure.</summary>
    /// <param name="classes">The number of classes.</param>
    /// <param name="ofMetric">For a figure of all the classes, from 0 to 1.</param>
    /// <param name="ofAgreement">For one from −1 to 1.</param>
    /// <param name="ofRate">For a class's ratio, given also the number of rows under it.</param>
    internal static Intervals Of(
        int classes,
        Func<Metric, Interval?> ofMetric,
        Func<Func<ConfusionMatrix, double?>, Interval?> ofAgreement,
        Func<Func<ConfusionMatrix, double?>, Func<ConfusionMatrix, int>, Interval?> ofRate)
    {
        return new(
            ofMetric(Metric.Accuracy),
            ofMetric(Metric.BalancedAccuracy),
            ofMetric(Metric.MacroF1),
            ofMetric(Metric.Auc),
            ByClass(label => ofRate(counts => counts.Sensitivity(label), counts => counts.Rows(label))),
            ByClass(label => ofRate(counts => counts.Specificity(label), counts => counts.Negatives(label))),
            ByClass(label => ofRate(counts => counts.Precision(label), counts => counts.Predicted(label))))
        {
            NegativePredictiveValue = ByClass(label =>
                ofRate(counts => counts.NegativePredictiveValue(label), counts => counts.PredictedOther(label))),
            Matthews = ofAgreement(Agreement.Matthews),
            Kappa = ofAgreement(Agreement.Kappa),
        };

        Interval?[] ByClass(Func<int, Interval?> interval) => [.. Enumerable.Range(0, classes).Select(interval)];
    }
}

/// <summary>A range of values.</summary>
/// <param name="Low">Its lower end.</param>
/// <param name="High">Its upper end.</param>
public sealed record Interval(double Low, double High);
