using Biosweep.Learning.Evaluation;

namespace Biosweep.Studies.Results.Json;

internal sealed record PermutationJson(
    double P, int Permutations, int Reached, int Failed, double Observed, double? Mean, string Shuffled,
    IReadOnlyList<double?> Scores)
{
    public static PermutationJson Of(Chance chance) => new(
        chance.P, chance.Scores.Count, chance.Reached, chance.Failed, chance.Observed, chance.Mean, chance.Shuffled,
        chance.Scores);
}

/// <summary>The lists are by class.</summary>
internal sealed record CalibrationJson(
    double Brier, double BaselineBrier, IEnumerable<double?> Slope, IEnumerable<double?> Intercept,
    IEnumerable<IReadOnlyList<ReliabilityBin>> Bins)
{
    public static CalibrationJson Of(Reliability all) => new(
        all.Brier, all.BaselineBrier, all.Classes.Select(one => one.Slope), all.Classes.Select(one => one.Intercept),
        all.Classes.Select(one => one.Bins));
}

/// <summary>The goal on training rows, each split's threshold, and what the test rows then gave.</summary>
internal sealed record ThresholdJson(
    string Class, string Goal, double Target, IEnumerable<double> Levels, double? Sensitivity, double? Specificity)
{
    public static ThresholdJson Of(ThresholdResult result) => new(
        result.Class, result.Rule.Measure, result.Rule.Target, result.Levels, result.Sensitivity, result.Specificity);
}
