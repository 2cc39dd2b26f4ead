using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Filters;

namespace Biosweep.Studies.StudyFiles;

/// <summary>A study in the study file's own keys. JSON is YAML, so it can be saved and run again.</summary>
internal sealed record StudyJson(
    string Name, IEnumerable<SourceJson> Data, SignalJson Signal, BeatsJson? Beats, EventsJson? Events,
    IReadOnlyDictionary<string, string>? Tables, IReadOnlyList<string>? Groups,
    IReadOnlyList<string> Features, Dictionary<string, IReadOnlyList<string>>? Classes, IReadOnlyList<string>? Normalise,
    int? Smooth, bool Pairwise, double? Screen, SplitJson Split, string Select,
    string Metric, string Intervals, bool? Calibrate, ThresholdRule? Threshold, int? Permutations, long Seed,
    IEnumerable<Dictionary<string, Dictionary<string, JsonArray>>> Models)
{
    public static JsonElement ElementOf(Study study) => JsonSerializer.SerializeToElement(
        new StudyJson(
            study.Name,
            study.Data.Select(source => SourceJson.Of(source, study.Sweep)),
            SignalJson.Of(study.Signal, study.Sweep),
            study.Beats is { } beats
                ? new(beats.Before, beats.After, study.BeatsPerClass, study.DetectBeats ? StudyKeys.Detected : null, study.Adapt)
                : null,
            study.Events is { } events ? EventsJson.Of(events) : null,
            study.Tables,
            study.Groups,
            study.Features,
            study.Classes?.ToDictionary(known => known.Name, known => known.Labels),
            study.Normalise,
            study.Smooth,
            study.Pairwise,
            study.Screen,
            SplitJson.Of(study.Split),
            study.Nested ? "nested" : StudyKeys.None,
            study.Metric.Name,
            study.JackknifeIntervals ? StudyKeys.Jackknife : StudyKeys.Percentile,
            study.Calibrate ? true : null,
            study.Threshold,
            study.Permutations,
            study.Seed,
            study.Models.Select(grid => new Dictionary<string, Dictionary<string, JsonArray>> { [grid.Model] = Lists(grid) })),
        StudyJsonContext.Default.StudyJson);

    /// <summary>A parameter's value: a number, a word, or a map from class to number.</summary>
    public static JsonNode? ValueOf(Setting setting) => setting.ByClass is { } weights
        ? new JsonObject(weights.Select(weight => KeyValuePair.Create(weight.Key, (JsonNode?)weight.Value)))
        : (JsonNode?)setting.Number ?? setting.Word;

    // A grid is the product of its lists, so each key's different values, in order, are the list that was written.
    private static Dictionary<string, JsonArray> Lists(ModelGrid grid) => grid.Points
        .SelectMany(point => point.Settings)
        .GroupBy(setting => setting.Name)
        .ToDictionary(axis => axis.Key, axis => new JsonArray([.. axis.DistinctBy(setting => setting.Text).Select(ValueOf)]));
}

internal sealed record SourceJson(
    string? Dataset, string? Recordings, string? Site, JsonNode? Version, string? Subjects,
    IReadOnlyDictionary<string, IReadOnlyList<string>>? Where, JsonArray? Channels)
{
    public static SourceJson Of(DataSource source, SignalSweep? sweep) => new(
        source.Dataset, source.Recordings, source.Site,
        source.Versions is not { } versions ? null
            : source.Site is not null || versions.ContainsKey("") ? (JsonNode)versions.Values.First()
            : new JsonObject(versions.Select(site => KeyValuePair.Create(site.Key, (JsonNode?)site.Value))),
        source.Subjects, source.Where.Count > 0 ? source.Where : null,
        sweep?.Keys.Contains("channels") == true ? null : SignalSweep.ValueOf(source.Channels));
}

internal sealed record SignalJson(
    JsonNode? Channels, double Start, double? Duration, JsonNode Band, double? Notch, int? Harmonics, bool? Causal,
    JsonNode Resample, JsonNode? Window, double? Step)
{
    public static SignalJson Of(SignalRecipe signal, SignalSweep? sweep)
    {
        return new(
            Swept("channels"), signal.Start, signal.Duration, Swept("band") ?? SignalSweep.ValueOf(signal.Band), signal.Notch,
            signal.Harmonics, signal.Causal ? true : null, Swept("resample") ?? (JsonNode?)signal.Resample ?? StudyKeys.None,
            Swept("window") ?? signal.Window, signal.Step);

        JsonNode? Swept(string key) => sweep?.Keys.Contains(key) != true ? null : new JsonArray(
            [.. sweep.Variants.Select(one => sweep.SettingsOf(one)[key]!.DeepClone()).DistinctBy(value => value.ToJsonString())]);
    }
}

internal sealed record EventsJson(JsonNode? Channel, string? From, double Trim)
{
    public static EventsJson Of(EventRule events) => events.Channel is { } channel
        ? new((JsonNode?)channel.Number ?? channel.Name, null, events.Trim)
        : new(null, events.From.ToString().ToLowerInvariant(), events.Trim);
}

internal sealed record BeatsJson(int Before, int After, int? PerClass, string? From, double? Adapt);

internal sealed record SplitJson(
    string? Within, int? Train, string? Per, string? By, JsonNode? Test, int? Folds, bool? SharedSubjects)
{
    public static SplitJson Of(SplitRule split) => split.Within is { } within
        ? new("recording", within.Train, null, null, within.Test, null, null)
        : new(
            null, null, split.Per, split.By,
            split.Test is { } test ? new JsonArray([.. test.Select(value => (JsonNode)value)]) : null,
            split.Folds, split.SharedSubjects);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(StudyJson))]
internal sealed partial class StudyJsonContext : JsonSerializerContext;
