using System.Net.NetworkInformation;
using System.Text.RegularExpressions;

namespace Biosweep.Tests.EndToEnd.Observing;

[Collection(RealProcesses.Name)]
public sealed partial class LocalDeploymentTests : IAsyncLifetime
{
    private static readonly int[] UsualPorts = [5380, 6380, 8080, 9000, 9091, 9464, 11111, 30000];

    private readonly Clinic _clinic = new();
    private readonly int _offset = FreeOffset();

    private Shell Shell => new(_clinic.Folder.Path, new Dictionary<string, string>
    {
        ["DEPLOY"] = Repository.PathOf("deploy"),
        ["BIOSWEEP_COMMAND"] = Command.Executable,
        ["BIOSWEEP_LOCAL_STATE"] = "state",
        ["BIOSWEEP_PORT_OFFSET"] = $"{_offset}",
        ["BIOSWEEP_CERT_DAYS"] = "2",
    });

    [Fact]
    public async Task On_S3_and_Redis_a_study_runs_through_the_hub_and_Prometheus_answers_every_query_and_rule()
    {
        Server.Require("minio", "weed");
        Server.Require("redis-server");
        Server.Require("prometheus");
        _clinic.Record("north", subjects: 10);
        _clinic.Record("east", subjects: 10);
        var study = _clinic.Study(data: "{ dataset: emg }", more: "select: none");
        using var prometheus = new Prometheus($"http://127.0.0.1:{9091 + _offset}");

        await RunAsync("""eval "$("$DEPLOY/certs.sh" local certs)"; "$DEPLOY/local.sh" start s3""");
        await prometheus.UntilAsync("count(biosweep_slots_capacity > 0) == 2");
        await RunAsync("""
            source state/hub.env
            biosweep upload north --dataset emg --site north
            BIOSWEEP_TOKEN=bsw_$(printf '%064d' 0) biosweep datasets || true
            """);
        Assert.Contains("on the store itself", (await Shell.RunAsync("source state/hub.env; biosweep verify")).Error);
        var embedded = await Shell.RunAsync($"""
            biosweep upload north --dataset emg --site north > /dev/null
            biosweep run {study} --json
            """);
        Assert.Equal(embedded.Tasks, (await Shell.RunAsync($"source state/hub.env; biosweep run {study} --json")).Tasks);

        // East has no agent running, so a study of signals that it keeps stays unfinished.
        await RunAsync($"""
            source state/hub.env
            biosweep agent east --dataset kept --site east --keep-signals --once --quiet-time 0
            biosweep run {_clinic.Study(data: "{ dataset: kept }", more: "select: none", name: "waits")} --detach
            """);
        await prometheus.UntilAsync("""biosweep_agent_requests{biosweep_dataset="kept"} > 0""");

        foreach (var (query, labels) in Prometheus.DashboardQueries)
        {
            await prometheus.UntilAsync(query);
            Assert.All(await prometheus.QueryAsync(query), series => Assert.All(labels, label => Assert.Contains(label, series)));
        }

        await AssertRulesAsync(prometheus);
        await AssertEveryMetricIsShownAndExplainedAsync(prometheus);

        await RunAsync("source state/hub.env; biosweep cancel last");
        await prometheus.UntilAsync("absent(biosweep_experiment_idle_seconds)");
        await RunAsync("kill -KILL $(cut -d ' ' -f 1 state/s3.pid)");
        await prometheus.UntilAsync("""count(ALERTS{alertname="StorageUnreachable"}) == 3""");
    }

    [Fact]
    public async Task Each_alert_fires_past_its_limit_and_not_before()
    {
        Server.Require("promtool");
        Assert.Contains(
            "SUCCESS", await RunAsync("""promtool test rules "$DEPLOY/../tests/EndToEnd/Observing/alerts.test.yaml" """));
    }

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        if (Directory.Exists(_clinic.Folder["state"]))
        {
            var logs = await RunAsync(""" "$DEPLOY/local.sh" stop; tail -n 20 state/*.log""");
            TestContext.Current.TestOutputHelper?.WriteLine(logs);
        }

        _clinic.Dispose();
    }

    private static async Task AssertRulesAsync(Prometheus prometheus)
    {
        await prometheus.UntilAsync(
            """ALERTS{alertname="CertificateEnding",alertstate="firing",biosweep_certificate="member"}""");
        Assert.All(await prometheus.QueryAsync("ALERTS"), alert =>
            Assert.Equal("CertificateEnding", (string?)alert["alertname"]));
        var rules = (await prometheus.GetAsync("rules"))["groups"]![0]!["rules"]!.AsArray();
        Assert.NotEmpty(rules);
        await Assert.AllAsync(rules, async rule =>
        {
            // A rule about a series that nothing exports would be quiet for ever.
            Assert.Equal("ok", (string?)rule!["health"]);
            Assert.NotEmpty(await prometheus.QueryAsync(Selector().Match((string)rule["query"]!).Value));
        });
    }

    private static async Task AssertEveryMetricIsShownAndExplainedAsync(Prometheus prometheus)
    {
        var docs = File.ReadAllText(Repository.PathOf("docs/telemetry.md"));
        var names = (await prometheus.GetAsync("label/__name__/values")).AsArray().Select(name => (string)name!);
        Assert.All(names.Where(name => name.Split('_') is ["biosweep", .., not "created"]), name =>
        {
            Assert.Contains($"`{name.Replace("_sum", "_bucket").Replace("_count", "_bucket")}`", docs);
            Assert.Contains(Prometheus.DashboardQueries, shown => shown.Query.Contains(name));
        });
    }

    // Small, so that the ports stay clear of those that other tests take.
    private static int FreeOffset()
    {
        var taken = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Select(listener => listener.Port).ToList();
        return Enumerable.Range(1, 40).Select(step => 100 + 20 * step)
            .First(offset => !UsualPorts.Any(port => taken.Exists(other => other - port - offset is >= 0 and < 8)));
    }

    [GeneratedRegex(@"biosweep_\w+_\w+(\{[^}]*\})?")]
    private static partial Regex Selector();

    private async Task<string> RunAsync(string script) => (await Shell.RunAsync(script)).Text;
}
