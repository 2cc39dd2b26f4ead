using System.Net;
using System.Net.Sockets;

namespace Biosweep.Tests.EndToEnd.Observing;

public sealed class CommandTelemetryTests : IDisposable
{
    private readonly Clinic _clinic = new();
    private readonly Collector _collector = new();

    [Fact]
    public async Task An_embedded_run_and_its_resumption_are_a_trace_each()
    {
        _clinic.Record();
        _collector.Variables["OTEL_SERVICE_NAME"] = "laptop";

        Assert.DoesNotContain("telemetry", (await RunAsync("run", _clinic.Study())).Error);
        Directory.Delete(_clinic.Folder[".biosweep/platform/units"], recursive: true);
        _ = (await RunAsync("resume", "last")).Text;

        var traces = _collector.Spans.GroupBy(
            span => span.Trace, (_, spans) => string.Join(' ', spans.Select(span => span.Name.Split(' ')[0]).Distinct().Order()));
        Assert.Equal(["experiment plan prepare recording run unit", "experiment plan recording resume unit"], traces);
        Assert.All(_collector.Spans, span => Assert.Equal("laptop", span.From.Service));
        Assert.Contains(_collector.Logs, log => log.Fields.GetValueOrDefault("Phase") == "Done");
        Assert.All(_collector.Logs, log => Assert.Contains("Experiment", log.Fields));
        Assert.DoesNotContain("patient-", _collector.Everything);
    }

    [Fact]
    public async Task A_refused_study_is_a_failed_span_that_does_not_quote_the_refusal()
    {
        _clinic.Record();
        File.Delete(_clinic.Folder["north/p03.hea"]);

        var refused = await RunAsync("run", _clinic.Study());

        Assert.Contains("p03.hea", refused.Error);
        Assert.True(Assert.Single(_collector.Spans, span => span.Name == "run").Failed);
        Assert.DoesNotContain("p03.hea", _collector.Everything);
    }

    [Fact]
    public async Task A_collector_that_never_answers_costs_only_a_warning()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        _collector.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = $"http://{silent.LocalEndpoint}";
        _collector.Variables.Remove("OTEL_EXPORTER_OTLP_TIMEOUT");

        var upload = await RunAsync("upload", _clinic.Record(), "--dataset", "emg", "--site", "north");

        Assert.Equal(0, upload.Status);
        Assert.Contains("did not take all the telemetry", upload.Error);
    }

    [Theory]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT", "localhost", true)]
    [InlineData("OTEL_EXPORTER_OTLP_HEADERS", "a-key-with-no-name", true)]
    [InlineData("OTEL_SDK_DISABLED", "true", false)]
    public async Task A_wrong_or_disabling_variable_stops_the_telemetry_and_not_the_work(string name, string value, bool warns)
    {
        _collector.Variables[name] = value;

        var upload = await RunAsync("upload", _clinic.Record(), "--dataset", "emg", "--site", "north");

        Assert.Equal((0, warns), (upload.Status, upload.Error.Contains("No telemetry is sent")));
        Assert.DoesNotContain("a-key", upload.Error);
        Assert.Empty(_collector.Everything);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task OpenTelemetry_is_loaded_only_for_a_collector_and_the_S3_and_Redis_libraries_not_at_all(bool observed)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It reads the process's mapped files from /proc.");
        _clinic.Record();
        var (study, units) = (_clinic.Study(Clinic.Slow), Path.Combine(_clinic.Folder.Path, ".biosweep/platform/units"));

        using var run = Command.Start(_clinic.Folder.Path, ["run", study], observed ? _collector.Variables : null);
        await Processes.UntilAsync("a unit is stored", () => run.HasExited || Directory.Exists(units));

        var loaded = File.ReadAllText($"/proc/{run.Id}/maps");
        Assert.Equal(observed, loaded.Contains("OpenTelemetry"));
        Assert.DoesNotMatch("AWSSDK|StackExchange", loaded);
    }

    public void Dispose()
    {
        _collector.Dispose();
        _clinic.Dispose();
    }

    private Task<CommandResult> RunAsync(params string[] args) =>
        Command.RunAsync(_clinic.Folder.Path, args, _collector.Variables);
}
