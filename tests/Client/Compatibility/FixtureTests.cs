using System.Text.Json.Nodes;

namespace Biosweep.Tests.Client.Compatibility;

/// <summary>Opens what a release stored. Mend the product when one of these fails, never the fixture.</summary>
public abstract class FixtureTests(int format, string intervals) : IDisposable
{
    private protected TempFolder Copy { get; } = TempFolder.CopyOf(Repository.PathOf($"tests/Fixtures/format-{format}"));

    public static TheoryData<string> Models =>
        ["forest", "bagging", "knn", "pnn", "mlp", "templates", "fastforest", "fasttree", "logistic", "beats"];

    [Fact]
    public async Task The_datasets_and_experiments_are_listed_and_the_withdrawal_holds()
    {
        var datasets = (await RunAsync("datasets", "muscles", "--json")).Json.AsArray();
        var experiments = (await RunAsync("status", "--json")).Json.AsArray();

        Assert.Equal(
            [("north", 1, 8), ("south", 1, 8), ("south", 2, 8)],
            datasets.Select(dataset => ((string)dataset!["site"]!, (int)dataset["version"]!, (int)dataset["subjects"]!)));
        Assert.Equal(
            [("hearts", "done"), ("muscles", "done")],
            experiments.Select(experiment => ((string)experiment!["name"]!, (string)experiment["status"]!)).Order());
    }

    [Theory, InlineData("muscles"), InlineData("hearts")]
    public async Task An_experiment_gives_its_results_tables_report_and_model_from_what_is_stored(string name)
    {
        var (id, before) = ((string)Expected(name)["id"]!, Workspace());

        Assert.Equal(
            Confusions(Expected(name)), Confusions((await RunAsync("results", id, "--json", "--csv", Copy["tables"])).Json));
        Assert.Equal(0, (await RunAsync("report", id, "-o", Copy["report.html"])).Status);
        Assert.Equal(0, (await RunAsync("export", id, "-o", Copy["new.model"])).Status);

        var tested = JsonNode.Parse(Confusions(Expected(name))[^1])!.AsArray().SelectMany(row => row!.AsArray())
            .Sum(n => (int)n!);
        Assert.Equal(1 + tested, File.ReadAllLines(Copy["tables/predictions.csv"]).Length);
        Assert.Contains("<svg", File.ReadAllText(Copy["report.html"]), StringComparison.Ordinal);
        Assert.Equal(before, Workspace());
    }

    [Theory, InlineData("muscles"), InlineData("hearts")]
    public async Task An_experiment_keeps_the_intervals_and_ties_that_it_was_published_with(string name)
    {
        var results = (await RunAsync("results", (string)Expected(name)["id"]!, "--json")).Json;

        var (before, now) = (Expected(name)["tasks"]![0]!, results["tasks"]![0]!);
        Assert.All(
            before["selected"]!["pooled"]!["intervals"]!.AsObject(),
            one => Assert.True(JsonNode.DeepEquals(one.Value, now["selected"]!["pooled"]!["intervals"]![one.Key]), one.Key));
        Assert.Equal(Ties(before), Ties(now));
        Assert.Equal(intervals, (string?)results["provenance"]!["study"]!["intervals"]);

        static bool[] Ties(JsonNode task) => [.. task["trials"]!.AsArray().Select(trial => (bool)trial!["ties_with_best"]!)];
    }

    [Theory, InlineData("muscles"), InlineData("hearts")]
    public async Task A_new_run_reads_the_stored_recordings_after_pruning(string name)
    {
        var pruned = (await RunAsync("prune", "--experiment", (string)Expected(name)["id"]!, "--yes", "--json")).Json;
        var run = (await RunAsync("run", Copy[$"{name}.yaml"], "--json")).Json;

        Assert.Equal(1, (int)pruned["kinds"]!["recordings"]!["count"]!);
        Assert.Empty(run["excluded"]!.AsArray());

        // The neighbours have no randomness, so another platform's last digits leave their counts alone.
        Assert.Equal(Confusions(Expected(name), "knn"), Confusions(run, "knn"));
    }

    [Theory, MemberData(nameof(Models))]
    public async Task A_model_gives_the_recorded_classes_and_scores(string name)
    {
        var expected = Expected(name).AsArray();
        var files = expected.Select(row => Copy[(string)row!["file"]!]).Distinct();

        var rows = (await Cli.RunAsync(["predict", Copy[$"models/{name}.model"], .. files, "--json"])).Json.AsArray();

        Assert.Equal(expected.Select(row => (string?)row!["predicted"]), rows.Select(row => (string?)row!["predicted"]));
        foreach (var (recorded, row) in expected.Zip(rows))
        {
            Assert.All(
                recorded!.AsObject().Where(cell => cell.Key.StartsWith("score_", StringComparison.Ordinal)),
                cell => Assert.Equal((double)cell.Value!, (double)row![cell.Key]!, 1e-6));
        }
    }

    [Theory]
    [InlineData("datasets")]
    [InlineData("status")]
    [InlineData("results", "last")]
    [InlineData("resume", "last")]
    [InlineData("run", "muscles.yaml")]
    [InlineData("export", "last", "-o", "new.model")]
    [InlineData("withdraw", "hearts")]
    [InlineData("prune", "--yes")]
    public async Task A_workspace_of_a_newer_format_is_refused_untouched(params string[] args)
    {
        Copy.Write("workspace/platform/format.json", """{"format":999}""");
        var before = Workspace();

        var result = await RunAsync([.. args.Select(arg => Path.HasExtension(arg) ? Copy[arg] : arg)]);

        Assert.Equal(2, result.Status);
        Assert.Contains("has format version 999", result.Error, StringComparison.Ordinal);
        Assert.Equal(before, Workspace());
    }

    public void Dispose()
    {
        Copy.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected JsonNode Expected(string name) => JsonNode.Parse(File.ReadAllText(Copy[$"expected/{name}.json"]))!;

    private protected static string[] Confusions(JsonNode results, string? model = null) =>
    [
        .. results["tasks"]![0]!["trials"]!.AsArray().Append(results["tasks"]![0]!["selected"])
            .Where(trial => model is null || (string?)trial!["model"] == model)
            .Select(trial => trial!["pooled"]!["confusion"]!.ToJsonString()),
    ];

    private Task<CliResult> RunAsync(params string[] args) => Cli.RunAsync([.. args, "--workspace", Copy["workspace"]]);

    private string[] Workspace() =>
    [
        .. Directory.GetFiles(Copy["workspace"], "*", SearchOption.AllDirectories)
            .Select(path => $"{path} {Convert.ToBase64String(File.ReadAllBytes(path))}")
            .Order(StringComparer.Ordinal),
    ];
}
