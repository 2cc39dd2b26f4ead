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
    public async Task A_healthy_silo_drains_on_SIGTERM_and_hands_over_cleanly()
    {
        LocalCluster.SiloProcess[] silos = [await _cluster.AddSiloAsync(), await _cluster.AddSiloAsync()];
        using var http = new HttpClient();
        foreach (var path in (string[])["alive", "health"])
        {
            var url = $"http://127.0.0.1:{silos[0].HealthPort}/{path}";
            var answer = await http.GetAsync(url, TestContext.Current.CancellationToken);
            Assert.Equal(HttpStatusCode.OK, answer.StatusCode);
        }

        var id = await _cluster.StartSlowStudyAsync(silos);
        var leaving = silos.Single(silo => silo.HoldsTheExperiment);

        leaving.Process.Signal("TERM");

        Assert.Equal(0, (await leaving.Process.EndAsync()).Status);
        await _cluster.AssertFinishesByItselfAsync(id);
    }

    [Fact]
    public async Task A_large_study_lets_a_small_one_pass_takes_on_a_new_silo_and_obeys_any_client()
    {
        var first = await _cluster.AddSiloAsync();
        var large = await _cluster.StartEndlessStudyAsync();
        await Processes.UntilAsync("the large study runs", () => first.Computed.Any());

        Assert.Equal(0, (await _cluster.RunAsync("run", _cluster.Clinic.Study(more: "select: none"))).Status);
        Assert.Equal("running", await _cluster.StatusAsync(large));

        var second = await _cluster.AddSiloAsync();
        await Processes.UntilAsync("the new silo works", () => second.Computed.Any());

        Assert.Contains("is cancelled", (await _cluster.RunAsync("cancel", large)).Text);
        Assert.Equal(1, (await _cluster.RunAsync("wait", large)).Status);
        var before = _cluster.Computed.Count;
        using var resumed = _cluster.Start("resume", large);
        await Processes.UntilAsync("the large study runs again", () => _cluster.Computed.Count > before + 2);
        Assert.Distinct(_cluster.Computed);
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
