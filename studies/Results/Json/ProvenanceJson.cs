using System.Text.Json;
using System.Text.Json.Serialization;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Studies.Results.Json;

/// <summary>What it takes to repeat a run, and to know that it was repeated on the same data with the same methods.</summary>
internal sealed record ProvenanceJson(
    JsonElement Study, long Seed, IReadOnlyList<PinnedSource> Datasets, VersionsJson Versions,
    DateTimeOffset Submitted, DateTimeOffset Finished, double Seconds, UnitsJson Units,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<PinnedFile>? Files)
{
    public static ProvenanceJson Of(FinishedExperiment experiment)
    {
        var (submission, times) = (experiment.Submission, experiment.Times);
        return new(
            StudyJson.ElementOf(submission.Study),
            submission.Study.Seed,
            submission.Sources,
            VersionsJson.Of(experiment),
            times.Submitted,
            times.Finished,
            Math.Round((times.Finished - times.Submitted).TotalSeconds, 3),
            new(times.UnitsComputed, times.UnitsReused),
            submission.Files);
    }
}

/// <summary>What computed the results. Where that was not recorded, only the version that submitted them is known.</summary>
internal sealed record VersionsJson(
    string Biosweep, string Dotnet, string Os, string Runtime, string Architecture,
    int? Features, Dictionary<string, int?> Models, bool Recorded)
{
    private const string Unknown = "unknown";

    public static VersionsJson Of(FinishedExperiment experiment)
    {
        var (submission, used) = (experiment.Submission, experiment.Versions);
        var models = submission.Study.Models.Select(grid => grid.Model).Distinct();
        return new(
            used?.Biosweep ?? submission.Version, used?.Dotnet ?? Unknown, used?.Os ?? Unknown, used?.Runtime ?? Unknown,
            used?.Architecture ?? Unknown, used?.Methods.Features,
            models.ToDictionary(name => name, name => used?.Methods.Models[name]), Recorded: used is not null);
    }
}

internal sealed record UnitsJson(int Computed, int Reused);
