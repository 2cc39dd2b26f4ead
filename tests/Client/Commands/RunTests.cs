using System.Text.Json.Nodes;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Results;
using Biosweep.Tests.Client.Results;

namespace Biosweep.Tests.Client.Commands;

public sealed class RunTests : IDisposable
{
    private readonly Clinic _clinic = new();

    [Fact]
    public async Task Unreadable_flat_short_and_duplicate_recordings_are_excluded_with_their_reasons()
    {
        var manifest = _clinic.Record();
        _clinic.Folder.Write("north/torn.wav", "RIFF\0\0\0\0WAVEfmt ");
        _clinic.Write("north/flat.hea", new double[1000]);
        _clinic.Write("north/short.hea", [1, 5, 2, 7, 3]);
        File.Copy(_clinic.Folder["north/p03.hea"], _clinic.Folder["north/copy.hea"]);
        File.AppendAllText(
            manifest, "torn.wav,x1,myopathy,0\nflat.hea,x2,myopathy,1\nshort.hea,x3,myopathy,2\ncopy.hea,x4,myopathy,3\n");

        var results = (await RunAsync("run", _clinic.Study(), "--json")).Json;

        var reasons = results["excluded"]!.AsArray()
            .ToDictionary(gone => (string)gone!["file"]!, gone => (string)gone!["reason"]!);
        Assert.Equal(["copy.hea", "flat.hea", "short.hea", "torn.wav"], reasons.Keys.Order());
        Assert.Contains("same samples as p03.hea", reasons["copy.hea"]);
        Assert.Contains("flat", reasons["flat.hea"]);
        Assert.Contains("short", reasons["short.hea"]);
        Assert.Equal(20, Rows(results));
        Assert.DoesNotContain(_clinic.Folder.Path, results.ToJsonString());
    }

    [Fact]
    public async Task A_class_that_exclusions_empty_fails_the_study_and_says_why()
    {
        _clinic.Record();
        for (var i = 1; i < 20; i += 2)
        {
            _clinic.Write($"north/p{i:00}.hea", new double[1000]);
        }

        var result = await RunAsync("run", _clinic.Study());

        Assert.Equal(1, result.Status);
        Assert.Contains("Class neuropathy is empty", result.Error);
        Assert.Contains("p01.hea of north was excluded", result.Error);
        Assert.Equal("failed", (string?)(await RunAsync("status", "last", "--json")).Json["status"]);
    }

    [Fact]
    public async Task Results_come_again_by_a_prefix_and_damaged_ones_are_computed_again()
    {
        _clinic.Record();
        var first = (await RunAsync("run", _clinic.Study(), "--json")).Json;
        File.WriteAllText(Directory.GetFiles(Path.Combine(_clinic.Workspace, Keys.Units))[0], "torn");

        var again = await RunAsync("results", ((string)first["id"]!)[..4], "--json");

        Assert.Contains("is being computed again", again.Error);
        Assert.Equal(first["tasks"]!.ToJsonString(), again.Json["tasks"]!.ToJsonString());
    }

    [Fact]
    public async Task A_torn_copy_of_a_file_of_the_study_fails_a_resume_and_the_next_run_has_every_row()
    {
        _clinic.Record();
        var first = (await RunAsync("run", _clinic.Study(), "--json")).Json;
        Directory.Delete(Path.Combine(_clinic.Workspace, Keys.Features), recursive: true);
        Directory.Delete(Path.Combine(_clinic.Workspace, Keys.Tables), recursive: true);
        File.WriteAllText(Directory.GetFiles(_clinic.Workspace, "*", SearchOption.AllDirectories).First(IsRecording), "");

        var resumed = await RunAsync("resume", "last");
        var again = (await RunAsync("run", _clinic.Study(), "--json")).Json;

        Assert.Equal(1, resumed.Status);
        Assert.Matches(@"copy of p\d+\.hea is damaged or gone\. Run the study again", resumed.Error);
        Assert.Equal(first["tasks"]!.ToJsonString(), again["tasks"]!.ToJsonString());

        static bool IsRecording(string path) => Directory.GetParent(path)!.Name == "recordings";
    }

    [Theory]
    [InlineData("pairwise: true\nmetric: auc")]
    [InlineData("intervals: percentile\nsignal: { window: [0.25, 0.2] }")]
    public async Task Scores_that_wait_in_a_temporary_file_give_the_same_results(string more)
    {
        _clinic.Record(seconds: 1);
        var held = (await RunAsync("run", _clinic.Study(more: more), "--json")).Json;
        var (id, store, token) = ((string)held["id"]!, new FolderStore(_clinic.Workspace), TestContext.Current.CancellationToken);
        var experiments = new ExperimentStore(store);
        var (submission, state) = (await experiments.ReadSubmissionAsync(id, token), await experiments.ReadStateAsync(id, token));

        var spilled = await ResultLoader.LoadAsync(store, submission, state, token, mostHeldBytes: 0);

        Assert.DoesNotContain(spilled.Scores.SelectMany(task => task), trial => trial.IsHeld);
        Assert.Equal(held["tasks"]!.ToJsonString(), Bench.Json(Aggregator.Aggregate(spilled))["tasks"]!.ToJsonString());
    }

    [Fact]
    public async Task A_dry_run_stores_nothing_and_tells_what_is_cached()
    {
        _clinic.Record(seconds: 1);
        var study = _clinic.Study(more: "signal: { window: 0.25 }");

        var cold = (await RunAsync("run", study, "--dry-run", "--json")).Json;
        Assert.False(Directory.Exists(_clinic.Workspace));
        var rows = Rows((await RunAsync("run", study, "--json")).Json);
        File.AppendAllText(study, "\npairwise: true");
        var warm = (await RunAsync("run", study, "--dry-run", "--json")).Json;

        Assert.Equal(80, rows);
        Assert.Equal((80, 5, 2, 10, 0, 0), Figures(cold));
        Assert.Equal((80, 5, 2, 20, 20, 10), Figures(warm));

        static (int, int, int, int, int, int) Figures(JsonNode preview) => (
            (int)preview["rows"]!, preview["splits"]!.AsArray().Count, (int)preview["trials"]!, (int)preview["units"]!,
            (int)preview["cached"]!["recordings"]!, (int)preview["cached"]!["units"]!);
    }

    [Fact]
    public async Task A_dry_run_estimates_the_work_and_advises_folds_only_where_they_save_much()
    {
        _clinic.Record(subjects: 40, seconds: 1);

        var (few, many, cheap) = (await DryAsync("folds: 4", 10_000), await DryAsync("by: subject", 10_000),
            await DryAsync("by: subject", 10));

        Assert.InRange((double)many["processor_seconds"]! / (double)few["processor_seconds"]!, 5, 15);
        Assert.InRange((double)many["folds"]!["processor_seconds"]! / (double)many["processor_seconds"]!, 0.2, 0.3);
        Assert.InRange((int)many["megabytes"]!, 100, 400);
        Assert.Equal((null, null), (few["folds"], cheap["folds"]));

        async Task<JsonNode> DryAsync(string split, int trees)
        {
            File.WriteAllLines(
                _clinic.Folder["cost.yaml"],
                [
                    "data: [{ recordings: north/recordings.csv }]", "signal: { window: 0.25 }", "features: classic",
                    $"split: {{ {split} }}", $"models: [forest: {{ trees: [1, {trees}] }}]",
                ]);
            return (await RunAsync("run", _clinic.Folder["cost.yaml"], "--dry-run", "--json")).Json["estimate"]!;
        }
    }

    [Fact]
    public async Task An_uploaded_dataset_gives_the_manifests_results_and_a_later_upload_changes_no_experiment()
    {
        var manifest = _clinic.Record();
        var local = (await RunAsync("run", _clinic.Study(), "--json")).Json;
        await RunAsync("upload", manifest, "--dataset", "arms", "--site", "north");
        var named = (await RunAsync("run", _clinic.Study(data: "{ dataset: arms }"), "--json")).Json;

        _clinic.Record(subjects: 24);
        var upload = (await RunAsync("upload", manifest, "--dataset", "arms", "--site", "north", "--json")).Json["sites"]![0]!;
        Directory.Delete(Path.Combine(_clinic.Workspace, Keys.Units), recursive: true);
        var resumed = (await RunAsync("resume", (string)named["id"]!, "--json")).Json;

        Assert.Equal(local["tasks"]!.ToJsonString(), named["tasks"]!.ToJsonString());
        Assert.Equal(local["tasks"]!.ToJsonString(), resumed["tasks"]!.ToJsonString());
        Assert.Equal((2, 4), ((int)upload["version"]!, (int)upload["sent"]!));
        var versions = (await RunAsync("datasets", "arms", "--json")).Json.AsArray();
        Assert.Equal([20, 24], versions.Select(version => (int)version!["subjects"]!));
    }

    [Fact]
    public async Task An_upload_checks_every_file_before_it_sends_any_and_mends_damaged_copies()
    {
        var manifest = _clinic.Record();
        var good = File.ReadAllText(manifest);
        File.AppendAllText(manifest, "gone.hea,x1,myopathy,0\n");
        Assert.Equal(2, (await RunAsync("upload", manifest, "--dataset", "arms")).Status);
        Assert.False(Directory.Exists(_clinic.Workspace));

        File.WriteAllText(manifest, good);
        await RunAsync("upload", manifest, "--dataset", "arms");
        File.WriteAllText(Directory.GetFiles(Path.Combine(_clinic.Workspace, Keys.Recordings("site-local")))[0], "torn");
        var again = (await RunAsync("upload", manifest, "--dataset", "arms", "--json")).Json["sites"]![0]!;

        Assert.Equal((1, 1), ((int)again["version"]!, (int)again["sent"]!));
    }

    [Theory]
    [InlineData("report")]
    [InlineData("export")]
    public async Task An_output_replaces_an_earlier_one_and_no_other_file(string command)
    {
        var manifest = _clinic.Record();
        var before = File.ReadAllText(manifest);
        await RunAsync("run", _clinic.Study());

        Assert.Equal(2, (await RunAsync(command, "last", "-o", manifest)).Status);
        Assert.Equal(before, File.ReadAllText(manifest));
        Assert.Equal(0, (await RunAsync(command, "last", "-o", _clinic.Folder["output"])).Status);
        Assert.Equal(0, (await RunAsync(command, "last", "-o", _clinic.Folder["output"])).Status);
    }

    [Fact]
    public async Task After_a_refused_run_export_says_which_experiment_is_the_last()
    {
        _clinic.Record();
        var id = (await RunAsync("run", _clinic.Study(), "--json")).Json["id"];
        Assert.Equal(2, (await RunAsync("run", _clinic.Study("knn: { k: 0 }"))).Status);

        var export = await RunAsync("export", "last", "-o", _clinic.Folder["model"]);

        Assert.Contains($"Exporting from experiment {id}.", export.Error);
    }

    [Fact]
    public async Task A_workspace_of_a_later_format_is_refused_untouched()
    {
        _clinic.Record();
        var mark = _clinic.Folder.Write("workspace/platform/format.json", """{"format":9}""");

        var result = await RunAsync("run", _clinic.Study());

        Assert.Equal(2, result.Status);
        Assert.Contains("Install a newer biosweep", result.Error);
        Assert.Equal([mark], Directory.GetFiles(_clinic.Workspace, "*", SearchOption.AllDirectories));
    }

    public void Dispose() => _clinic.Dispose();

    private static int Rows(JsonNode results) =>
        results["tasks"]![0]!["selected"]!["pooled"]!["confusion"]!.AsArray().Sum(row => row!.AsArray().Sum(cell => (int)cell!));

    private Task<CliResult> RunAsync(params string[] args) => Cli.RunAsync([.. args, "--workspace", _clinic.Workspace]);
}
