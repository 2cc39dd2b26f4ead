using System.Text.Json.Nodes;
using Biosweep.Tests.Client.Housekeeping;

namespace Biosweep.Tests.Client.Submitting;

public sealed class VersionTests
{
    [Fact]
    public async Task A_study_runs_again_on_the_same_data_after_later_uploads()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        var first = await sites.RunAsync();
        Assert.Equal("""{"north":1,"south":1}""", first["provenance"]!["study"]!["data"]![0]!["version"]!.ToJsonString());
        await sites.UploadAsync(text => text.Replace("patient-01,neuropathy", "patient-01,myopathy", StringComparison.Ordinal));
        await sites.JsonAsync("upload", sites.Clinic.Record("west", subjects: 4), "--dataset", "arms", "--site", "west");

        JsonNode[] again =
        [
            await sites.JsonAsync("run", sites.Clinic.Folder.Write("again.yaml", first["provenance"]!["study"]!.ToJsonString())),
            await sites.RunAsync($"{{ dataset: arms, as_of: '{first["id"]!.ToString()[..6]}' }}"),
        ];

        Assert.All(again, run => Assert.Equal(Outcome(first), Outcome(run)));
        Assert.Equal("2 1 1", Versions(await sites.RunAsync()));
        Assert.Equal("1", Versions(await sites.RunAsync("{ dataset: arms, site: north, version: 1 }")));

        static string Outcome(JsonNode run) => $"{run["tasks"]}{run["provenance"]!["datasets"]}";

        static string Versions(JsonNode run) =>
            string.Join(' ', run["provenance"]!["datasets"]!.AsArray().Select(one => one!["version"]));
    }

    [Fact]
    public async Task A_pinned_version_gives_no_withdrawn_subject_back()
    {
        const string Pinned = "{ dataset: arms, site: north, version: 1 }";
        using var sites = await TwoSiteWorkspace.MakeAsync();
        await sites.WithdrawSubjectAsync();

        var run = await sites.RunAsync(Pinned);
        var printed = await sites.TryAsync("results", "last");
        await sites.JsonAsync("prune", "--yes");
        var pruned = await sites.TryAsync("run", sites.Clinic.Study(data: Pinned));

        Assert.Equal(9, (int)run["data"]!["subjects"]!);
        Assert.Contains(run["warnings"]!.AsArray(), warning => (string?)warning!["kind"] == "withdrawn");
        Assert.Contains("warning: withdrawn: Version 1 of arms at north lists recordings of subjects who were", printed.Error);
        Assert.Contains("Version 1 of arms at north is gone, because data in it were withdrawn.", pruned.Error);
    }

    [Fact]
    public async Task One_sites_missing_version_is_the_only_error()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        var study = sites.Clinic.Folder.Write("pinned.yaml", """
            data: [{ dataset: arms, version: { north: 4, south: 1 } }]
            features: classic
            split: { by: site }
            models: [lda]
            """);

        var run = await sites.TryAsync("run", study, "--dry-run");

        Assert.Contains("Version 4 of arms at north", Assert.Single(run.Error.Trim().Split('\n')));
    }

    [Fact]
    public async Task A_pin_that_cannot_be_kept_is_refused()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        (string Source, string Message)[] cases =
        [
            ("dataset: arms, version: 1", "write { north: 1, south: 1 }"),
            ("dataset: arms, site: north, version: 4", "does not exist. The latest is 1."),
            ("dataset: arms, version: { nort: 1 }", "Did you mean north?"),
            ("dataset: arms, version: 1.5", "whole number"),
            ("dataset: arms, as_of: ffffffffff", "There is no experiment ffffffffff"),
            ("dataset: arms, as_of: last, version: 1", "'as_of' cannot go with 'version'"),
            ("recordings: north/recordings.csv, version: 1", "'version' goes with 'dataset'"),
        ];
        foreach (var (source, message) in cases)
        {
            var run = await sites.TryAsync("run", sites.Clinic.Study(data: $"{{ {source} }}"), "--dry-run");

            Assert.Equal(2, run.Status);
            Assert.Contains(message, run.Error);
        }
    }
}
