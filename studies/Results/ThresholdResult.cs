using Biosweep.Learning.Evaluation;
using static Biosweep.Studies.Text.NumberText;

namespace Biosweep.Studies.Results;

/// <summary>What a study's thresholds were, and what they gave on the test rows.</summary>
/// <param name="Rule">Their goal.</param>
/// <param name="Class">The positive class.</param>
/// <param name="Levels">Each split's threshold.</param>
/// <param name="Sensitivity">Of the positive class.</param>
/// <param name="Specificity">Likewise.</param>
internal sealed record ThresholdResult(
    ThresholdRule Rule, string Class, IReadOnlyList<double> Levels, double? Sensitivity, double? Specificity)
{
    public string Sentence =>
        $"A threshold for {Class} ({(Area(Levels.Min()) == Area(Levels.Max()) ? "" : $"{Area(Levels.Min())} to ")}"
        + $"{Area(Levels.Max())}), set for {Percent(Rule.Target)} {Rule.Measure} on training rows, gave {Percent(Sensitivity)} "
        + $"sensitivity and {Percent(Specificity)} specificity on the test rows.";

    /// <summary>Null unless the study has a threshold.</summary>
    public static ThresholdResult? Of(Study study, IReadOnlyList<SplitChoice> choices, ConfusionMatrix counts) =>
        study.Threshold is { } rule && choices[0].Threshold is { Positive: var positive }
            ? new(
                rule, study.KnownClasses[positive].Name, [.. choices.Select(choice => choice.Threshold!.Level)],
                counts.Sensitivity(positive), counts.Specificity(positive))
            : null;
}
