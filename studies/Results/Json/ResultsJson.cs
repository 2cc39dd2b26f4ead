using System.Text.Json.Serialization;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Results.Json;

/// <summary>The results as JSON. All that may differ between two runs of a study is in <c>id</c> and <c>provenance</c>.</summary>
internal sealed record ResultsJson(
    string Id, string Name, DataJson Data, Flow Flow, IEnumerable<TaskJson> Tasks, IEnumerable<ExclusionJson> Excluded,
    IReadOnlyList<Notice> Warnings, IEnumerable<QualityJson> Quality, ProvenanceJson Provenance)
{
    public static ResultsJson Of(ExperimentResults results)
    {
        var (submission, plan, size) = (results.Experiment.Submission, results.Experiment.Plan, results.Size);
        return new(
            submission.Id,
            submission.Study.Name,
            new(size.Rows, size.Recordings, size.Subjects, size.Sites, plan.DroppedRows, plan.Own?.UnmatchedRows),
            Flow.Of(results),
            results.Tasks.Select(task => TaskJson.Of(task, submission.Study)),
            plan.Excluded.Select(ExclusionJson.Of),
            results.Warnings,
            from used in plan.Recordings
            where used.Facts.Quality.Count > 0
            let recording = submission.Recordings[used.Index]
            select new QualityJson(recording.Site, recording.File, used.Facts.Quality),
            ProvenanceJson.Of(results.Experiment));
    }
}

internal sealed record DataJson(
    int Rows, int Recordings, int Subjects, int Sites, int DroppedRows,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] int? UnmatchedRows);

internal sealed record QualityJson(string Site, string File, IReadOnlyList<Notice> Flaws);

internal sealed record ExclusionJson(string Site, string File, string Reason)
{
    public static ExclusionJson Of(Exclusion gone) => new(gone.Site, gone.File, gone.Reason);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(ResultsJson))]
internal sealed partial class ResultsJsonContext : JsonSerializerContext;
