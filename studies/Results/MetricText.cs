using Biosweep.Learning.Evaluation;
using static Biosweep.Studies.Text.NumberText;

namespace Biosweep.Studies.Results;

/// <summary>A metric's values as results print them: an area as a fraction, and the others in percent.</summary>
internal static class MetricText
{
    public static string Text(this Metric metric, double? value) => metric.IsArea ? Area(value) : Percent(value);

    public static string Text(this Metric metric, Score? score) => metric.Text(score is null ? null : metric.Of(score));

    public static string RangeText(this Metric metric, Interval? interval) => metric.IsArea ? Area(interval) : Percent(interval);

    public static string RangeText(this Metric metric, Score? score) =>
        metric.RangeText(score is null ? null : metric.IntervalOf(score));

    /// <summary>A difference with its sign, in the metric's own scale: <c>+2.5</c> points, or <c>-0.025</c>.</summary>
    public static string Signed(this Metric metric, double difference) => metric.IsArea
        ? Sentence.Of($"{difference:+0.000;-0.000;0.000}")
        : Sentence.Of($"{100 * difference:+0.0;-0.0;0.0}");

    public static string Signed(this Metric metric, Interval interval) =>
        $"{metric.Signed(interval.Low)} to {metric.Signed(interval.High)}";

    /// <summary>The size of a difference, such as <c>2.5 points</c>; null if it would print as nothing.</summary>
    public static string? Distance(this Metric metric, double difference, string points = "points") =>
        metric.Signed(Math.Abs(difference)) is ['+', .. var size] ? metric.IsArea ? size : $"{size} {points}" : null;

    /// <summary>What heads a narrow column of it.</summary>
    public static string Brief(this Metric metric) => metric == Metric.BalancedAccuracy ? "Balanced" : metric.Heading;

    /// <summary>The metric to show beside it, which for all but accuracy is accuracy.</summary>
    public static Metric Companion(this Metric metric) => metric == Metric.Accuracy ? Metric.BalancedAccuracy : Metric.Accuracy;

    /// <summary>The metric to show beside those two.</summary>
    public static Metric Third(this Metric metric) => metric.IsArea ? Metric.BalancedAccuracy : Metric.Auc;

    /// <summary>Every metric, this one first.</summary>
    public static IEnumerable<Metric> BeforeOthers(this Metric metric) => Metric.All.OrderBy(other => other != metric);
}
