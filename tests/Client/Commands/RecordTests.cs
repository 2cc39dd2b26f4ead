using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;

namespace Biosweep.Tests.Client.Commands;

/// <summary>What an experiment records of its run, and that later commands leave it so.</summary>
public sealed class RecordTests : IDisposable
{
    private readonly Clinic _clinic = new();

    [Fact]
    public async Task Resuming_a_finished_experiment_changes_nothing_unless_something_is_gone()
    {
        var (id, run) = await RunStudyAsync();
        var state = File.ReadAllText(PathOf(Keys.State(id)));

        Assert.Equal(run.Out, (await RunAsync("resume", id, "--json")).Out);
        Assert.Equal(state, File.ReadAllText(PathOf(Keys.State(id))));

        var tables = Directory.GetFiles(PathOf(Keys.Tables));
        Array.ForEach(tables, File.Delete);
        Assert.Equal(0, (await RunAsync("resume", id)).Status);
        Assert.Equal(tables.Order(), Directory.GetFiles(PathOf(Keys.Tables)).Order());
    }

    [Fact]
    public async Task Provenance_gives_the_versions_that_computed_the_results_or_says_that_they_are_unknown()
    {
        var (id, run) = await RunStudyAsync();
        Assert.Equal(Environment.Version.ToString(), (string?)run.Json["provenance"]!["versions"]!["dotnet"]);

        await RecordAsync(id, own => own with { Dotnet = "9.9", Methods = own.Methods with { Features = 77 } });
        var other = (await RunAsync("results", id, "--json")).Json["provenance"]!["versions"]!;
        await RecordAsync(id, _ => null);
        var old = (await RunAsync("results", id, "--json")).Json["provenance"]!["versions"]!;

        Assert.Equal((true, "9.9", 77), ((bool)other["recorded"]!, (string?)other["dotnet"], (int?)other["features"]));
        Assert.Equal((false, "unknown", null), ((bool)old["recorded"]!, (string?)old["dotnet"], (int?)old["features"]));
    }

    [Fact]
    public async Task Tables_of_another_feature_version_are_neither_exported_nor_replaced()
    {
        var (id, _) = await RunStudyAsync();
        await RecordAsync(id, own => own with { Methods = own.Methods with { Features = 77 } });

        var export = await RunAsync("export", id, "-o", _clinic.Folder["model"]);
        Directory.Delete(PathOf(Keys.Tables), recursive: true);
        var resume = await RunAsync("resume", id);

        Assert.Equal((2, false, 1), (export.Status, File.Exists(_clinic.Folder["model"]), resume.Status));
        Assert.Contains("method version 77", export.Error, StringComparison.Ordinal);
        Assert.Contains("features 77", resume.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Failed_trials_are_stated_beside_the_headline_and_with_none_left_the_status_is_1()
    {
        _clinic.Record();
        var run = await RunAsync("run", _clinic.Study("knn: { k: 1 }\n  - pnn: {}", "select: none"), "--json");
        var id = (string)run.Json["id"]!;
        var experiments = new ExperimentStore(new FolderStore(_clinic.Workspace));
        var plan = await experiments.ReadPlanAsync(
            (await experiments.ReadStateAsync(id, CancellationToken.None)).Plan!, CancellationToken.None);
        JobFailure[] onFirstSplit =
            [.. plan.Jobs.Index().Where(job => job.Item.Split == 0).Select(job => new JobFailure(job.Index, "It broke."))];

        await ChangeStateAsync(id, state => state with { FailedJobs = onFirstSplit[..1] });
        var some = await RunAsync("wait", id);
        await ChangeStateAsync(id, state => state with { FailedJobs = onFirstSplit });
        var all = await RunAsync("wait", id, "--json");

        Assert.Equal((0, 1, 1), (some.Status, all.Status, (await RunAsync("wait", id)).Status));
        Assert.Matches("balanced accuracy .*\n1 of 2 trials failed", some.Out.ReplaceLineEndings("\n"));
        Assert.Contains("Every trial failed", all.Error, StringComparison.Ordinal);
    }

    public void Dispose() => _clinic.Dispose();

    private string PathOf(string key) => Path.Combine(_clinic.Workspace, key);

    private Task<CliResult> RunAsync(params string[] args) => Cli.RunAsync([.. args, "--workspace", _clinic.Workspace]);

    private async Task<(string Id, CliResult Run)> RunStudyAsync()
    {
        _clinic.Record();
        var run = await RunAsync("run", _clinic.Study(), "--json");
        return ((string)run.Json["id"]!, run);
    }

    /// <summary>Makes the experiment look as if another program had computed it.</summary>
    private Task RecordAsync(string id, Func<RunVersions, RunVersions?> change) =>
        ChangeStateAsync(id, state => state with { Versions = change(state.Versions!) });

    private async Task ChangeStateAsync(string id, Func<ExperimentState, ExperimentState> change)
    {
        var state = await new ExperimentStore(new FolderStore(_clinic.Workspace)).ReadStateAsync(id, CancellationToken.None);
        File.WriteAllBytes(PathOf(Keys.State(id)), Document.Write(change(state), ExperimentJson.Default.ExperimentState));
    }
}
