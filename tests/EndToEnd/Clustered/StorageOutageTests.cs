using System.Net;

namespace Biosweep.Tests.EndToEnd.Clustered;

[Collection(RealProcesses.Name)]
public sealed class StorageOutageTests
{
    [Fact]
    public async Task When_the_storage_is_gone_everyone_says_so_and_a_client_gives_up()
    {
        await using var azurite = new AzuriteServer();
        await azurite.InitializeAsync();
        using var cluster = new LocalCluster(azurite) { Variables = { ["BIOSWEEP_OUTAGE_SECONDS"] = "1" } };
        using var http = new HttpClient();
        var silo = await cluster.AddSiloAsync();
        var id = await cluster.StartEndlessStudyAsync();
        using var wait = cluster.Start("wait", id);
        await Processes.UntilAsync("the client follows it", () => wait.Error.Contains("Fitting units"));

        azurite.Freeze();
        var (status, waited) = (await cluster.RunAsync("status"), await wait.EndAsync());
        var health = await http.GetAsync($"http://127.0.0.1:{silo.HealthPort}/health", TestContext.Current.CancellationToken);
        await azurite.DisposeAsync();
        var refused = await cluster.RunAsync("status");

        Assert.Equal((1, 1, 1), (waited.Status, status.Status, refused.Status));
        Assert.Contains("The storage does not answer. Waiting for it, for up to 1 s", status.Error);
        Assert.Contains($"Gave up after 1 s. Experiment {id} is kept", waited.Error);
        Assert.Contains("cannot be reached", refused.Error);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, health.StatusCode);
        Assert.Contains("waiting for the storage", await health.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
    }
}
