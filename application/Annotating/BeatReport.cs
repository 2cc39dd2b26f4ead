using System.Text.Json.Serialization;
using Biosweep.Signals.Beats;

namespace Biosweep.Application.Annotating;

/// <summary>The beats found in some files, and the gross score of those that have one.</summary>
internal sealed record BeatReport(IReadOnlyList<FileBeats> Files, int Beats, DetectionScore? Total)
{
    public static BeatReport Of(FileBeats[] files) => new(
        files,
        files.Sum(file => file.Beats ?? 0),
        files.Select(file => file.Score?.Match).OfType<BeatMatch>().ToList() is [_, ..] matches
            ? DetectionScore.Of(BeatMatch.Pool(matches))
            : null);
}

/// <summary>What one file gave. With an error, what was not reached is null.</summary>
internal sealed record FileBeats(string File)
{
    public IReadOnlyList<string> Leads { get; init; } = [];

    public int? Beats { get; init; }

    /// <summary>The path of the file that holds them.</summary>
    public string? Annotations { get; init; }

    public DetectionScore? Score { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string? Error { get; init; }
}

internal sealed record DetectionScore(
    int Reference, int Matched, int Missed, int Extra, double? Sensitivity, double? PositivePredictivity,
    [property: JsonIgnore] BeatMatch Match)
{
    public static DetectionScore Of(BeatMatch match) => new(
        match.Matched + match.Missed, match.Matched, match.Missed, match.Extra,
        match.Sensitivity, match.PositivePredictivity, match);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(BeatReport))]
internal sealed partial class BeatReportJson : JsonSerializerContext;
