using System.Runtime.InteropServices;
using System.Text.Json;
using Biosweep.Learning.Models;
using Biosweep.Signals.Features;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Studies.Results.Json;

/// <summary>What it takes to repeat a run, and to know that it was repeated on the same data with the same methods.</summary>
internal sealed record ProvenanceJson(
    JsonElement Study, long Seed, IReadOnlyList<PinnedSource> Datasets, VersionsJson Versions,
    DateTimeOffset Submitted, DateTimeOffset Finished, double Seconds, UnitsJson Units)
{
    public static ProvenanceJson Of(FinishedExperiment experiment)
    {
        var (submission, times) = (experiment.Submission, experiment.Times);
        var models = submission.Study.Models.Select(grid => grid.Model).Distinct();
        return new(
            StudyJson.ElementOf(submission.Study),
            submission.Study.Seed,
            submission.Sources,
            new(
                submission.Version, Environment.Version.ToString(), RuntimeInformation.OSDescription,
                RuntimeInformation.RuntimeIdentifier, RuntimeInformation.ProcessArchitecture.ToString(),
                FeatureExtractor.Version, models.ToDictionary(name => name, name => ModelCatalogue.Find(name)?.Version)),
            times.Submitted,
            times.Finished,
            Math.Round((times.Finished - times.Submitted).TotalSeconds, 3),
            new(times.UnitsComputed, times.UnitsReused));
    }
}

internal sealed record VersionsJson(
    string Biosweep, string Dotnet, string Os, string Runtime, string Architecture, int Features, Dictionary<string,
    int?> Models);

internal sealed record UnitsJson(int Computed, int Reused);
