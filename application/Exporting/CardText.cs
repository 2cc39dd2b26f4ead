using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Results;
using static Biosweep.Studies.Text.NumberText;

namespace Biosweep.Application.Exporting;

/// <summary>What to expect of an exported model, in sentences.</summary>
internal static class CardText
{
    /// <summary>What calibration and a threshold mean for its output; null if it has neither.</summary>
    public static string? DescribeScores(ModelCard card) => string.Join(' ', new[]
    {
        card.Calibrated ? "They are probabilities, for people like those of the study and its mix of classes." : null,
        card.Threshold is not var (name, level, goal, target) ? null
            : $"A row is {name} from {Area(level)} up, which gave {Percent(target)} {goal} or more on inner folds.",
    }.OfType<string>()) is { Length: > 0 } text ? text : null;

    public static string Describe(Estimate estimate)
    {
        var (name, value, range) = estimate.Metric ?? new("", estimate.BalancedAccuracy, estimate.Interval);
        var metric = Metric.Find(name) ?? Metric.BalancedAccuracy;
        var interval = range is null ? "" : $" (95% interval {metric.RangeText(range)})";
        var origin = estimate.Kind switch
        {
            Estimate.Selected => "by nested cross-validation.",
            Estimate.OnlyTrial => "on the experiment's test rows.",
            _ => "on the experiment's test rows; optimistic, since the trial was picked from several with those rows in view.",
        };
        var caveat = estimate.Caveats is { } caveats ? $" {string.Join(' ', caveats)}"
            : estimate.PatientSpecific ? " The split was within recordings, so this says nothing of new patients." : "";
        return $"{metric.Text(value)} {metric.Title}{interval} {origin}{caveat}";
    }
}
