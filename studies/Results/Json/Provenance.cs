using System.Runtime.InteropServices;
using System.Text.Json;
using Biosweep.Learning.Models;
using Biosweep.Signals.Features;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Studies.Results.Json;

/// <summary>What it takes to repeat a run, and to know that it was repeated on the same data with the same methods.</summary>
internal static class Provenance
{
    public static void Write(Utf8JsonWriter json, FinishedExperiment experiment)
    {
        var (submission, times) = (experiment.Submission, experiment.Times);
        json.WriteStartObject();
        json.WritePropertyName("study");
        StudyWriter.Write(json, submission.Study);
        json.WriteNumber("seed", submission.Study.Seed);
        json.WriteObjects("datasets", submission.Sources, source =>
        {
            json.WriteString("site", source.Site);
            json.WriteString("dataset", source.Dataset);
            json.WriteNumberOrNull("version", source.Version);
            json.WriteString("hash", source.Hash);
        });

        json.WriteStartObject("versions");
        json.WriteString("biosweep", submission.Version);
        json.WriteString("dotnet", Environment.Version.ToString());
        json.WriteString("os", RuntimeInformation.OSDescription);
        json.WriteString("runtime", RuntimeInformation.RuntimeIdentifier);
        json.WriteString("architecture", RuntimeInformation.ProcessArchitecture.ToString());
        json.WriteNumber("features", FeatureExtractor.Version);
        json.WriteStartObject("models");
        foreach (var name in submission.Study.Models.Select(grid => grid.Model).Distinct())
        {
            json.WriteNumberOrNull(name, ModelCatalogue.Find(name)?.Version);
        }

        json.WriteEndObject();
        json.WriteEndObject();

        json.WriteString("submitted", times.Submitted);
        json.WriteString("finished", times.Finished);
        json.WriteNumber("seconds", Math.Round((times.Finished - times.Submitted).TotalSeconds, 3));
        json.WriteStartObject("units");
        json.WriteNumber("computed", times.UnitsComputed);
        json.WriteNumber("reused", times.UnitsReused);
        json.WriteEndObject();
        json.WriteEndObject();
    }
}
