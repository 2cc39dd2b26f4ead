using System.Text.Json.Serialization;
using static System.Text.Json.Serialization.JsonIgnoreCondition;

namespace Biosweep.Studies.Results.Json;

/// <summary>A task. Where every trial failed, it ends after the trials.</summary>
internal sealed record TaskJson(
    IReadOnlyList<string> Classes, bool PatientSpecific, DataSize Tested, IEnumerable<TrialJson> Trials,
    [property: JsonIgnore(Condition = WhenWritingNull)] BaselineJson? Baseline = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] TrialJson? Best = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] TrialJson? Selected = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] string? Headline = null)
{
    public static TaskJson Of(TaskResults task, bool patientSpecific)
    {
        var json = new TaskJson(task.Classes, patientSpecific, task.Tested.Size, task.Trials.Select(TrialJson.InFull));
        if (task is not { Headline: { } headline, Best: { Scores: { } bestScores } best })
        {
            return json;
        }

        var baseline = headline.Scores.Pooled.Confusion.Baseline;
        var leader = TrialJson.Naming(best) with { Optimistic = task.BestIsOptimistic, Gap = task.Gap };
        var choices = headline.Choices.Select(
            choice => TrialJson.Naming(choice.Trial) with { Split = choice.Split, InnerBalancedAccuracy = choice.Merit });
        return json with
        {
            Baseline = new(task.Classes[baseline.LargestClass], baseline.Accuracy, baseline.BalancedAccuracy),
            Best = headline.Nested ? leader.With(bestScores) : leader.With(headline),
            Selected = headline.Nested ? new TrialJson { Choices = choices }.With(headline) : null,
            Headline = headline.Nested ? "selected" : "best",
        };
    }
}

internal sealed record BaselineJson(string Class, double? Accuracy, double? BalancedAccuracy);
