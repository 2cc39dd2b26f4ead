using System.Text.Json;
using System.Text.Json.Serialization;
using Biosweep.Learning.Evaluation;

namespace Biosweep.Studies.Comparing;

/// <summary>Experiments, or the feature choices of one, side by side on the subjects that all of them tested.</summary>
/// <param name="Metric">The name of the metric that every figure is of.</param>
/// <param name="Classes">The task's.</param>
/// <param name="Subjects">How many they share.</param>
/// <param name="Results">Each one's own figure on those.</param>
/// <param name="Comparisons">The paired differences.</param>
internal sealed record Comparison(
    string Metric, IReadOnlyList<string> Classes, int Subjects, IReadOnlyList<ComparedResult> Results,
    IReadOnlyList<ComparedPair> Comparisons)
{
    /// <summary>The keys in which the experiments' studies differ.</summary>
    public IReadOnlyList<StudyDifference> Differences { get; init; } = [];

    /// <summary>Reasons to doubt the comparison.</summary>
    public IReadOnlyList<Notice> Warnings { get; init; } = [];

    [JsonIgnore]
    public Metric Measure => Learning.Evaluation.Metric.Find(Metric)!;
}

/// <param name="Name">An experiment's id, or a choice of features.</param>
/// <param name="Study">The name of its study.</param>
/// <param name="Labels">What qualifies its figure, such as <c>optimistic</c>.</param>
/// <param name="Rows">Its test rows of the shared subjects.</param>
/// <param name="Score">The metric on those.</param>
/// <param name="Interval">Its 95% interval.</param>
internal sealed record ComparedResult(
    string Name, string Study, IReadOnlyList<string> Labels, int Rows, double Score, Interval? Interval);

/// <param name="First">A result's name.</param>
/// <param name="Second">Another's.</param>
/// <param name="Adds">Where the second has all the first's feature sets, its further ones.</param>
/// <param name="Difference">The second less the first.</param>
/// <param name="Interval">Its 95% interval.</param>
/// <param name="P">Of this comparison alone.</param>
/// <param name="AdjustedInterval">Widened after Bonferroni, so that those of all the comparisons hold together.</param>
/// <param name="AdjustedP">Corrected for the number of comparisons, after Holm.</param>
internal sealed record ComparedPair(
    string First, string Second, IReadOnlyList<string>? Adds, double Difference, Interval Interval, double P,
    Interval AdjustedInterval, double AdjustedP)
{
    /// <summary>Whether the second is <c>better</c> or <c>worse</c>, or else <c>unclear</c>.</summary>
    public string Verdict => AdjustedP >= PairedDifference.Level ? "unclear" : Difference > 0 ? "better" : "worse";

    [JsonIgnore]
    public string Title => Adds is null ? $"{Second} against {First}" : $"adding {string.Join('+', Adds)} to {First}";
}

/// <summary>A key of the study file, such as <c>signal.notch</c>, with each experiment's value; null where it has none.</summary>
internal sealed record StudyDifference(string Key, IReadOnlyList<JsonElement?> Values);
