using Biosweep.Grains;

namespace Biosweep.Tests.EndToEnd.Observing;

[Collection(RealProcesses.Name)]
public sealed class ClusterTelemetryTests(ObservedCluster cluster) : IClassFixture<ObservedCluster>
{
    private const string Silo = "biosweep-silo";
    private const string Client = "biosweep-client";

    [Theory]
    [InlineData(false, "computed")]
    [InlineData(true, "reused")]
    public void One_trace_runs_from_the_command_through_the_experiment_to_recordings_and_units(bool detached, string outcome)
    {
        var spans = SpansOf(detached ? cluster.SecondId : cluster.FirstId);

        var run = Assert.Single(spans, span => span.Name == $"run {(detached ? cluster.SecondId : cluster.FirstId)}");
        var experiment = Assert.Single(spans, span => span.Name == "experiment");
        Assert.Equal((Client, ""), (run.From.Service, run.Parent));
        Assert.Equal((Silo, run.Id, "Done"), (experiment.From.Service, experiment.Parent, experiment.Tags[Telemetry.OutcomeTag]));
        Assert.Equal(run.Id, cluster.Collector.Spans.Single(span => span.Trace == run.Trace && span.Name == "prepare").Parent);
        var work = spans.Except([run, experiment]).ToList();
        Assert.Equal(["plan", "recording", "unit"], work.Select(span => span.Name).Distinct().Order());
        Assert.All(work, span => Assert.Equal((run.Trace, experiment.Id), (span.Trace, span.Parent)));
        Assert.Equal(ObservedCluster.Recordings, work.Count(span => span.Name == "recording"));
        Assert.All(work.Where(span => span.Name != "plan"), span => Assert.Equal(outcome, span.Tags[Telemetry.OutcomeTag]));
        Assert.Equal(spans.Count + 1, cluster.Collector.Spans.Count(span => span.Trace == run.Trace));
    }

    [Fact]
    public void Each_process_is_an_instance_of_its_own()
    {
        var senders = cluster.Collector.Spans.Select(span => span.From).DistinctBy(sender => sender.Instance);

        Assert.Equal([Client, Client, Client, Silo], senders.Select(sender => sender.Service).Order());
    }

    [Fact]
    public void The_metrics_count_what_the_spans_show()
    {
        var units = SpansOf(cluster.FirstId).Count(span => span.Name == "unit");

        Assert.Equal(units, Total("units.done"));
        Assert.Equal(units, Total("fit.duration", "knn"));
        Assert.Equal((units, units), (Total("cache.misses", "units"), Total("cache.hits", "units")));
        Assert.Equal(ObservedCluster.Recordings, Total("cache.misses", "features"));
        Assert.Equal(ObservedCluster.Recordings, Total("cache.hits", "features"));
        string[] atRest = ["units.queued", "units.running", "units.retried", "units.failed", "slots.busy", "slots.capacity"];
        Assert.All(atRest, name => Assert.Equal(0, Total(name)));
    }

    [Fact]
    public void Bytes_are_counted_by_the_silo_and_by_an_upload()
    {
        var uploader = Assert.Single(cluster.Collector.Spans, span => span.Name == "upload").From;
        var uploaded = cluster.Collector.Metrics
            .Single(metric => metric.From == uploader && metric.Name == Telemetry.BytesStored.Name);

        // Each recording has 1,000 samples.
        Assert.InRange(uploaded.Points.Single().Value, ObservedCluster.Recordings * 1000, ObservedCluster.Recordings * 10_000);
        Assert.True(Total("store.written") > 0);
    }

    [Fact]
    public void Logs_have_fields_and_belong_to_the_trace()
    {
        var units = SpansOf(cluster.FirstId).FindAll(span => span.Name == "unit");
        var logs = cluster.Collector.Logs.FindAll(log => log.Message.StartsWith("Computed unit", StringComparison.Ordinal));

        Assert.Equal(units.Select(unit => unit.Tags[Telemetry.JobTag]).Order(), logs.Select(log => log.Fields["Unit"]).Order());
        Assert.All(logs, log => Assert.Equal(
            (units[0].Trace, cluster.FirstId, "knn"), (log.Trace, log.Fields["Experiment"], log.Fields["Model"])));
        Assert.Contains(cluster.Collector.Logs, log => log.Message == "The silo has left the cluster.");
    }

    [Fact]
    public void Nothing_names_a_subject_a_file_a_label_or_a_key()
    {
        var said = cluster.Collector.Everything + cluster.SiloConsole;
        string[] forbidden = ["patient-", "p03.hea", "recordings.csv", "study.yaml", "myopathy", "sig=", .. cluster.Secrets];

        Assert.Contains(cluster.FirstId, said);
        Assert.All(forbidden, text => Assert.DoesNotContain(text, said));
    }

    [Fact]
    public void A_silo_that_starts_warns_of_no_deadlock() => Assert.DoesNotContain("deadlock", cluster.SiloConsole);

    private List<SpanSeen> SpansOf(string id) =>
        cluster.Collector.Spans.FindAll(span => span.Tags.GetValueOrDefault(Telemetry.ExperimentTag) == id);

    private int Total(string name, string? tag = null) => (int)cluster.Collector.Metrics
        .Single(metric => metric.From.Service == Silo && metric.Name == $"biosweep.{name}")
        .Points.Where(point => tag is null || point.Tags.ContainsValue(tag)).Sum(point => point.Value);
}
