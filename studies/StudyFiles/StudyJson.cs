using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Signals.Filters;

namespace Biosweep.Studies.StudyFiles;

/// <summary>A study in the study file's own keys. JSON is YAML, so it can be saved and run again.</summary>
internal sealed record StudyJson(
    string Name, IEnumerable<SourceJson> Data, SignalJson Signal, BeatsJson? Beats, IReadOnlyList<string> Features,
    Dictionary<string, IReadOnlyList<string>>? Classes, bool Pairwise, double? Screen, SplitJson Split, string Select, long Seed,
    IEnumerable<Dictionary<string, Dictionary<string, JsonArray>>> Models)
{
    public static JsonElement ElementOf(Study study) => JsonSerializer.SerializeToElement(
        new StudyJson(
            study.Name,
            study.Data.Select(source => new SourceJson(
                source.Dataset, source.Recordings, source.Site, source.Where.Count > 0 ? source.Where : null,
                [.. source.Channels.Select(channel => (JsonNode?)channel.Number ?? channel.Name)])),
            SignalJson.Of(study.Signal),
            study.Beats is { } beats ? new(beats.Before, beats.After, study.BeatsPerClass) : null,
            study.Features,
            study.Classes?.ToDictionary(known => known.Name, known => known.Labels),
            study.Pairwise,
            study.Screen,
            SplitJson.Of(study.Split),
            study.Nested ? "nested" : StudyKeys.None,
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
    string? Dataset, string? Recordings, string? Site, IReadOnlyDictionary<string, IReadOnlyList<string>>? Where,
    JsonArray Channels);

internal sealed record SignalJson(
    double Start, double? Duration, JsonNode Band, double? Notch, JsonNode Resample, double? Window, double? Step)
{
    public static SignalJson Of(SignalRecipe signal) => new(
        signal.Start, signal.Duration, signal.Band is { } band ? new JsonArray(band.Low, band.High) : (JsonNode)StudyKeys.None,
        signal.Notch, (JsonNode?)signal.Resample ?? StudyKeys.None, signal.Window, signal.Step);
}

internal sealed record BeatsJson(int Before, int After, int? PerClass);

internal sealed record SplitJson(string? Within, int? Train, string? By, JsonNode? Test, int? Folds, bool? SharedSubjects)
{
    public static SplitJson Of(SplitRule split) => split.Within is { } within
        ? new("recording", within.Train, null, within.Test, null, null)
        : new(
            null, null, split.By, split.Test is { } test ? new JsonArray([.. test.Select(value => (JsonNode)value)]) : null,
            split.Folds, split.SharedSubjects);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(StudyJson))]
internal sealed partial class StudyJsonContext : JsonSerializerContext;
