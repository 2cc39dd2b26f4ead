using System.Collections.Concurrent;
using System.Net;
using System.Text;
using Google.Protobuf;

namespace Biosweep.Tests.EndToEnd.Observing;

/// <summary>Receives OTLP over HTTP on loopback, and keeps every byte. The field numbers are those of OTLP's schema.</summary>
internal sealed class Collector : IDisposable
{
    private readonly HttpListener _listener = new();
    private readonly ConcurrentQueue<(string Path, ByteString Body)> _received = [];

    public Collector()
    {
        var endpoint = $"http://127.0.0.1:{Processes.FreePort()}/";
        _listener.Prefixes.Add(endpoint);
        _listener.Start();
        _ = Task.Run(ServeAsync);
        Variables = new()
        {
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = endpoint,
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",

            // A busy machine must not lose the last batch.
            ["OTEL_EXPORTER_OTLP_TIMEOUT"] = "120000",
        };
    }

    public Dictionary<string, string> Variables { get; }

    public string Everything => string.Concat(_received.Select(request => Encoding.Latin1.GetString(request.Body.Span)));

    public List<SpanSeen> Spans => Items("traces", (from, span) =>
        new SpanSeen(
            from, span.Text(5)!, span.Hex(1), span.Hex(2), span.Hex(4), span.Tags(9), Failed: span.One(15)?.Number(3) == 2));

    public List<LogSeen> Logs =>
        Items("logs", (from, log) => new LogSeen(from, log.One(5)?.Text(1) ?? "", log.Hex(9), log.Tags(6)));

    /// <summary>Each process's last report of each metric.</summary>
    public List<MetricSeen> Metrics =>
        [.. Items("metrics", ReadMetric).GroupBy(metric => (metric.From, metric.Name), (_, all) => all.Last())];

    public void Dispose() => _listener.Close();

    private static MetricSeen ReadMetric(Sender from, Proto metric)
    {
        var (sum, histogram) = (metric.One(7), metric.One(9));
        var points = histogram?.All(1).Select(point => new Point(point.Tags(9), point.Number(4)))
            ?? (sum ?? metric.One(5))!.All(1).Select(point => new Point(point.Tags(7), point.Number(6)));
        return new(from, metric.Text(1)!, [.. points]);
    }

    // The three signals nest alike: resources, then scopes, then items.
    private List<T> Items<T>(string signal, Func<Sender, Proto, T> read) =>
    [
        .. from request in _received
           where request.Path == $"/v1/{signal}"
           from resource in new Proto(request.Body).All(1)
           let tags = resource.One(1)!.Tags(1)
           from scope in resource.All(2)
           from item in scope.All(2)
           select read(new(tags["service.name"], tags["service.instance.id"]), item),
    ];

    private async Task ServeAsync()
    {
        while (_listener.IsListening)
        {
            var context = await _listener.GetContextAsync();
            _received.Enqueue((context.Request.Url!.AbsolutePath, await ByteString.FromStreamAsync(context.Request.InputStream)));

            // The listener ends an idle connection with an answer of its own, which the exporter takes for its next answer.
            context.Response.KeepAlive = false;
            context.Response.Close();
        }
    }
}

internal sealed record Sender(string Service, string Instance);

internal sealed record SpanSeen(
    Sender From, string Name, string Trace, string Id, string Parent, Dictionary<string, string> Tags, bool Failed);

internal sealed record LogSeen(Sender From, string Message, string Trace, Dictionary<string, string> Fields);

internal sealed record MetricSeen(Sender From, string Name, List<Point> Points);

/// <summary>A whole-number value, or a histogram's count.</summary>
internal sealed record Point(Dictionary<string, string> Tags, long Value);
