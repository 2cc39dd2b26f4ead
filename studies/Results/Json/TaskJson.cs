using System.Text.Json.Serialization;
using static System.Text.Json.Serialization.JsonIgnoreCondition;

namespace Biosweep.Studies.Results.Json;

/// <summary>A task. Where every trial failed, it ends after the trials.</summary>
internal sealed record TaskJson(
    IReadOnlyList<string> Classes, string Metric, bool PatientSpecific, DataSize Tested, IEnumerable<TrialJson> Trials,
    [property: JsonIgnore(Condition = WhenWritingNull)] BaselineJson? Baseline = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] TrialJson? Best = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] TrialJson? Selected = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] string? Headline = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] PermutationJson? Permutation = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] CalibrationJson? Calibration = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] ThresholdJson? Threshold = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] Dictionary<string, Dictionary<string, SubgroupJson>>? Groups = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] SubjectsJson? BySubject = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] IReadOnlyList<string>? Normalised = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] SmoothingJson? Smoothing = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] AdaptationJson? PatientAdapted = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] RecordsJson? ByRecord = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] IEnumerable<DominantJson>? DominantSubjects = null)
{
    public static TaskJson Of(TaskResults task, Study study)
    {
        var trials = task.Trials.Select(trial => TrialJson.InFull(trial, study));
        var json = new TaskJson(task.Classes, task.Metric.Name, study.PatientSpecific, task.Tested.Size, trials)
        {
            PatientAdapted = study.Adapt is { } seconds ? new(seconds) : null,
            Normalised = study.Normalise,
            Smoothing = study.Smooth is { } voters ? new(voters, Caveats.SmoothingDelay(study)) : null,
        };
        if (task is not { Headline: { } headline, Best: { Scores: { } bestScores } best })
        {
            return json;
        }

        var baseline = headline.Scores.Pooled.Confusion.Baseline;
        var choices = headline.Choices.Select(choice => ChoiceJson.Of(choice, task.Metric));
        var leader = TrialJson.Naming(best) with { Optimistic = task.BestIsOptimistic, Gap = task.Gap };
        return json with
        {
            Baseline = new(task.Classes[baseline.LargestClass], baseline.Accuracy, baseline.BalancedAccuracy),
            Best = headline.Nested ? leader.With(bestScores, study) : leader.With(headline, study),
            Selected = headline.Nested ? new TrialJson { Choices = choices }.With(headline, study) : null,
            Headline = headline.Nested ? "selected" : "best",
            Permutation = headline.Chance is { } chance ? PermutationJson.Of(chance) : null,
            Calibration = headline.Calibration is { } reliability ? CalibrationJson.Of(reliability) : null,
            Threshold = headline.Threshold is { } threshold ? ThresholdJson.Of(threshold) : null,
            Groups = SubgroupJson.Of(headline.Groups, study),
            BySubject = headline.BySubject is { } subjects ? SubjectsJson.Of(subjects, study) : null,
            ByRecord = headline.ByRecord is { } records ? RecordsJson.Of(records, study) : null,
            DominantSubjects = headline.Dominant is [] ? null : headline.Dominant.Select(one => DominantJson.Of(one, task)),
        };
    }
}

internal sealed record BaselineJson(string Class, double? Accuracy, double? BalancedAccuracy);

internal sealed record AdaptationJson(double Seconds);

internal sealed record SmoothingJson(int Windows, double DelaySeconds);

/// <summary>Each subject's score. The mean, the deviation and the extremes are of balanced accuracy.</summary>
internal sealed record SubjectsJson(double Mean, double? Sd, double Min, double Max, IEnumerable<SubjectJson> Subjects)
{
    public static SubjectsJson Of(SubjectScores scores, Study study) => new(
        scores.Mean, scores.Deviation, scores.Worst.BalancedAccuracy, scores.Best.BalancedAccuracy,
        scores.Subjects.Select(one => new SubjectJson(
            one.Site, one.Subject, one.Confusion.Total, one.Confusion.Accuracy, one.BalancedAccuracy,
            ScoreJson.Cells(one.Confusion), ScoreJson.MissedOf(one.Confusion, study), ScoreJson.ExtraOf(one.Confusion, study))));
}

internal sealed record SubjectJson(
    string Site, string Subject, int Rows, double? Accuracy, double BalancedAccuracy, int[][] Confusion,
    [property: JsonIgnore(Condition = WhenWritingNull)] int[]? Missed,
    [property: JsonIgnore(Condition = WhenWritingNull)] int[]? Extra);

/// <summary>A subject who holds most of a class's test rows, and the figures without them.</summary>
internal sealed record DominantJson(string Class, string Site, string Subject, double Share, WithoutJson Without)
{
    public static DominantJson Of(DominantSubject one, TaskResults task) => new(
        task.Classes[one.Class], one.Own.Site, one.Own.Subject, one.Share, new(
            one.Others.Sensitivity(one.Class), one.Others.Precision(one.Class), one.Others.F1(one.Class),
            one.Others.BalancedAccuracy));
}

internal sealed record WithoutJson(double? Sensitivity, double? Precision, double? F1, double? BalancedAccuracy);
