using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Biosweep.Learning.Evaluation;
using Biosweep.Studies.StudyFiles;
using static System.Text.Json.Serialization.JsonIgnoreCondition;

namespace Biosweep.Studies.Results.Json;

/// <summary>A trial, the best one or the selected result: each has the parts that apply to it.</summary>
internal sealed record TrialJson(
    [property: JsonIgnore(Condition = WhenWritingNull)] int? Trial = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] JsonElement? Signal = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] string? Model = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] string? Features = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] JsonObject? Parameters = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] string? Failed = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] bool? Optimistic = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] double? Gap = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] IEnumerable<ChoiceJson>? Choices = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] ScoreJson? Pooled = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] Dictionary<string, ScoreJson>? Sites = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] ScoreJson? SubjectVote = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] bool? TiesWithBest = null,
    [property: JsonIgnore(Condition = WhenWritingNull)] Dictionary<string, double>? Importance = null)
{
    public static TrialJson Naming(TrialResults trial) => new(
        Trial: trial.Number,
        Signal: trial.Trial.Signal,
        Model: trial.Trial.Model,
        Features: trial.Trial.Features,
        Parameters: new(trial.Trial.Point.Settings.Select(one => KeyValuePair.Create(one.Name, StudyJson.ValueOf(one)))));

    public static TrialJson InFull(TrialResults trial, Study study) => trial.Scores is null
        ? Naming(trial) with { Failed = trial.Failure }
        : Naming(trial).With(trial.Scores, study) with
        {
            TiesWithBest = trial.TiesWithBest,
            Importance = trial.Importance.Count > 0 ? trial.Importance.ToDictionary(one => one.Feature, one => one.Share) : null,
        };

    public TrialJson With(SiteScores scores, Study study) => this with
    {
        Pooled = ScoreJson.Of(scores.Pooled, study),
        Sites = scores.Sites.ToDictionary(site => site.Site, site => ScoreJson.Of(site.Score, study)),
    };

    public TrialJson With(Headline headline, Study study) =>
        With(headline.Scores, study) with { SubjectVote = headline.Vote is { } vote ? ScoreJson.Of(vote, study) : null };
}

/// <summary>The trial that a split chose. A lone trial has no inner score.</summary>
internal sealed record ChoiceJson(
    string Split, int Trial, [property: JsonIgnore(Condition = WhenWritingNull)] JsonElement? Signal, string Model,
    string Features, JsonObject? Parameters, double? InnerBalancedAccuracy, double? InnerScore)
{
    public static ChoiceJson Of(SplitChoice choice, Metric metric) => new(
        choice.Split, choice.Trial.Number, choice.Trial.Trial.Signal, choice.Trial.Trial.Model, choice.Trial.Trial.Features,
        TrialJson.Naming(choice.Trial).Parameters, metric == Metric.BalancedAccuracy ? choice.Merit : null, choice.Merit);
}
