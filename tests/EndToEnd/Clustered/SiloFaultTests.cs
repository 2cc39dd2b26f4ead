using System.Net;

namespace Biosweep.Tests.EndToEnd.Clustered;

[Collection(RealProcesses.Name)]
public sealed class SiloFaultTests(AzuriteServer azurite) : IDisposable
{
    private readonly LocalCluster _cluster = new(azurite);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_experiment_outlives_a_killed_silo(bool theOneThatHoldsIt)
    {
        LocalCluster.SiloProcess[] silos = [await _cluster.AddSiloAsync(), await _cluster.AddSiloAsync()];
        var id = await _cluster.StartSlowStudyAsync(silos);

        silos.Single(silo => silo.HoldsTheExperiment == theOneThatHoldsIt).Process.Kill();

        Assert.InRange(_cluster.Computed.Count, 1, SlowStudy.Units - 1);
        await _cluster.AssertFinishesByItselfAsync(id);
    }

    [Fact]
    public async Task After_every_silo_is_killed_a_new_one_finishes_and_computes_no_unit_twice()
    {
        LocalCluster.SiloProcess[] silos = [await _cluster.AddSiloAsync(), await _cluster.AddSiloAsync()];
        var id = await _cluster.StartSlowStudyAsync(silos);
        Array.ForEach(silos, silo => silo.Process.Kill());

        var next = await _cluster.AddSiloAsync();

        await _cluster.AssertFinishesByItselfAsync(id);
        Assert.NotEmpty(next.Computed);
        Assert.Distinct(_cluster.Computed);
    }

    [Fact]
    public async Task A_frozen_silo_is_replaced_and_ends_when_it_is_let_go()
    {
        LocalCluster.SiloProcess[] silos = [await _cluster.AddSiloAsync(), await _cluster.AddSiloAsync()];
        var id = await _cluster.StartSlowStudyAsync(silos);
        var (frozen, other) = (silos.Single(silo => silo.HoldsTheExperiment), silos.Single(silo => !silo.HoldsTheExperiment));

        frozen.Process.Signal("STOP");
        await Processes.UntilAsync("the other silo takes over", () => other.Process.Error.Contains("goes on here"));
        frozen.Process.Signal("CONT");

        await _cluster.AssertFinishesByItselfAsync(id);
        Assert.Equal(1, (await frozen.Process.EndAsync()).Status);
    }

    [Fact]
    public async Task A_silo_that_joins_takes_work_and_one_that_drains_hands_over_cleanly()
    {
        var first = await _cluster.AddSiloAsync();
        using var http = new HttpClient();
        foreach (var path in (string[])["alive", "health"])
        {
            Assert.Equal(HttpStatusCode.OK, (await http.GetAsync($"http://127.0.0.1:{first.HealthPort}/{path}", TestContext.Current.CancellationToken)).StatusCode);
        }

        var id = await _cluster.StartSlowStudyAsync(first);
        var second = await _cluster.AddSiloAsync();
        await Processes.UntilAsync("the new silo works", () => second.Computed.Any());

        first.Process.Signal("TERM");

        Assert.Equal(0, (await first.Process.EndAsync()).Status);
        await _cluster.AssertFinishesByItselfAsync(id);
    }

    [Fact]
    public async Task A_small_study_passes_a_large_one_which_any_client_can_cancel_and_resume()
    {
        var silo = await _cluster.AddSiloAsync();
        using (var client = _cluster.Start("run", SlowStudy.Write(_cluster.Clinic)))
        {
            await Processes.UntilAsync("the large study runs", () => silo.Computed.Any());
        }

        var large = (string)(await _cluster.RunAsync("status", "last", "--json")).Json["id"]!;
        Assert.Equal(0, (await _cluster.RunAsync("run", _cluster.Clinic.Study(more: "select: none"))).Status);
        Assert.Contains("is cancelled", (await _cluster.RunAsync("cancel", large)).Text);
        Assert.Equal("cancelled", await _cluster.StatusAsync(large));

        Assert.Equal(await SlowStudy.ExpectedAsync(), (await _cluster.RunAsync("resume", large, "--json")).Tasks);
    }

    [Fact]
    public async Task With_no_silo_the_client_says_so_and_leaves_no_experiment()
    {
        _cluster.Clinic.Record();

        var result = await _cluster.RunAsync("run", _cluster.Clinic.Study());

        Assert.Equal(1, result.Status);
        Assert.Contains("No silo is running", result.Error);
        Assert.Empty((await _cluster.RunAsync("status", "--json")).Json.AsArray());
    }

    public void Dispose() => _cluster.Dispose();
}
