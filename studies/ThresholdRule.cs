using System.Text.Json.Serialization;
using Biosweep.Learning.Steps;

namespace Biosweep.Studies;

/// <summary>What a threshold between two classes has to reach on training rows: a sensitivity or else a specificity.</summary>
/// <param name="Sensitivity">The share of the positive class's rows to give that class.</param>
/// <param name="Specificity">The share of the other rows not to give it.</param>
/// <param name="Class">The positive class; null for the second.</param>
internal sealed record ThresholdRule(double? Sensitivity, double? Specificity, string? Class)
{
    [JsonIgnore]
    public double Target => Sensitivity ?? Specificity ?? 0;

    [JsonIgnore]
    public string Measure => Sensitivity is null ? "specificity" : "sensitivity";

    /// <summary>The goal among these classes. Its positive class is −1 if none has the name.</summary>
    public ThresholdGoal GoalAmong(IReadOnlyList<StudyClass> classes) => new(
        Class is null ? 1 : classes.Select(known => known.Name).ToList().IndexOf(Class), Target, Sensitivity is null);
}
