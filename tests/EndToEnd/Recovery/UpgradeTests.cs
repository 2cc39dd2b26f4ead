using System.Text.Json.Nodes;
using Biosweep.Tests.EndToEnd.Clustered;

namespace Biosweep.Tests.EndToEnd.Recovery;

/// <summary>Finishes an experiment that the first release was killed in.</summary>
[Collection(RealProcesses.Name)]
public sealed class UpgradeTests(AzuriteServer azurite) : IDisposable
{
    private readonly TempFolder _fixture = TempFolder.CopyOf(Repository.PathOf("tests/Fixtures/unfinished-1"));

    [Fact]
    public async Task In_a_workspace_it_is_resumed()
    {
        var before = Assert.Single((await RunAsync("status", "--json")).Json.AsArray())!;

        var resumed = await RunAsync("resume", (string)before["id"]!, "--json");

        Assert.Equal("interrupted", (string?)before["status"]);
        AssertIsAsReleased(resumed.Json);
        Assert.Equal(0, (await RunAsync("verify")).Status);

        Task<CommandResult> RunAsync(params string[] args) =>
            Command.RunAsync(_fixture.Path, [.. args, "--workspace", "workspace"]);
    }

    [Fact]
    public async Task On_a_cluster_the_first_new_silo_goes_on_with_it_unasked()
    {
        using var cluster = new LocalCluster(azurite);
        foreach (var path in Directory.GetFiles(_fixture["workspace"], "*", SearchOption.AllDirectories))
        {
            var key = Path.GetRelativePath(_fixture["workspace"], path).Replace('\\', '/');
            await cluster.Store.WriteAsync(key, File.ReadAllBytes(path), default, TestContext.Current.CancellationToken);
        }

        await cluster.AddSiloAsync();
        await Processes.UntilAsync(
            "the experiment ends", () => cluster.Logs.Contains("phase Done") || cluster.Logs.Contains("phase Failed"));

        AssertIsAsReleased((await cluster.RunAsync("results", "last", "--json")).Json);
        Assert.Equal(0, (await cluster.RunAsync("verify")).Status);
    }

    public void Dispose() => _fixture.Dispose();

    // The neighbours have no randomness, so another platform's last digits leave their counts alone.
    private void AssertIsAsReleased(JsonNode results)
    {
        var expected = JsonNode.Parse(File.ReadAllText(_fixture["expected.json"]))!;
        Assert.Equal(Trials(expected), Trials(results));

        static IEnumerable<string> Trials(JsonNode results) =>
            from trial in results["tasks"]![0]!["trials"]!.AsArray()
            let counts = trial!["pooled"]!["confusion"]!.AsArray().SelectMany(row => row!.AsArray()).Select(count => (int)count!)
            select (string?)trial["model"] == "knn" ? string.Join(' ', counts) : $"{counts.Sum()} rows";
    }
}
