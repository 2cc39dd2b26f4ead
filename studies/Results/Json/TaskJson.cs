using System.Text.Json.Serialization;
using static System.Text.Json.Serialization.JsonIgnoreCondition;

namespace Biosweep.Studies.Results.Json;

/// <summary>A task. Where every trial failed, it ends after the trials.</summary>
internal sealed record TaskJson(
    IReadOnlyList<string> Classes, bool PatientSpecific, DataSize Tested, IEnumerable<TrialJson> Trials,
    [property: JsonIgnore(Condition = WhenWritingNull)] BaselineJson? Baseline = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] TrialJson? Best = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] TrialJson? Selected = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] string? Headline = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] SubjectsJson? BySubject = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] IReadOnlyList<string>? Normalised = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] SmoothingJson? Smoothing = null)
{
    public static TaskJson Of(TaskResults task, Study study)
    {
        var json = new TaskJson(task.Classes, study.PatientSpecific, task.Tested.Size, task.Trials.Select(TrialJson.InFull))
        {
            Normalised = study.Normalise,
            Smoothing = study.Smooth is { } voters ? new(voters, Caveats.SmoothingDelay(study)) : null,
        };
        if (task is not { Headline: { } headline, Best: { Scores: { } bestScores } best })
        {
            return json;
        }

        var baseline = headline.Scores.Pooled.Confusion.Baseline;
        var leader = TrialJson.Naming(best) with { Optimistic = task.BestIsOptimistic, Gap = task.Gap };
        return json with
        {
            Baseline = new(task.Classes[baseline.LargestClass], baseline.Accuracy, baseline.BalancedAccuracy),
            Best = headline.Nested ? leader.With(bestScores) : leader.With(headline),
            Selected = headline.Nested ? new TrialJson { Choices = headline.Choices.Select(ChoiceJson.Of) }.With(headline) : null,
            Headline = headline.Nested ? "selected" : "best",
            BySubject = headline.BySubject is { } subjects ? SubjectsJson.Of(subjects) : null,
        };
    }
}

internal sealed record BaselineJson(string Class, double? Accuracy, double? BalancedAccuracy);

internal sealed record SmoothingJson(int Windows, double DelaySeconds);

/// <summary>Each subject's score. The mean, the deviation and the extremes are of balanced accuracy.</summary>
internal sealed record SubjectsJson(double Mean, double? Sd, double Min, double Max, IEnumerable<SubjectJson> Subjects)
{
    public static SubjectsJson Of(SubjectScores scores) => new(
        scores.Mean, scores.Deviation, scores.Worst.BalancedAccuracy, scores.Best.BalancedAccuracy,
        scores.Subjects.Select(one => new SubjectJson(
            one.Site, one.Subject, one.Confusion.Total, one.Confusion.Accuracy, one.BalancedAccuracy,
            ScoreJson.Cells(one.Confusion))));
}

internal sealed record SubjectJson(
    string Site, string Subject, int Rows, double? Accuracy, double BalancedAccuracy, int[][] Confusion);
