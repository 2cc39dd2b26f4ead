using System.Globalization;
using Microsoft.Extensions.Logging;

namespace Biosweep.Silo.Observing;

/// <summary>
/// The process's export of spans, metrics and logs. This class names no OpenTelemetry type, so that a command
/// with no collector spends no time on loading those assemblies.
/// </summary>
internal abstract class TelemetryExport
{
    public const string EndpointVariable = "OTEL_EXPORTER_OTLP_ENDPOINT";
    public const string PortVariable = "OTEL_EXPORTER_PROMETHEUS_PORT";

    private const int DefaultTimeoutMilliseconds = 2000;

    /// <summary>The export under way, for hosts to send their logs to.</summary>
    public static TelemetryExport? Current { get; private set; }

    public abstract ILoggerProvider Logs { get; }

    /// <summary>
    /// Starts the export if the standard variables ask for one. A wrong setting is only a warning. Only a server lasts long
    /// enough for Prometheus to fetch its metrics.
    /// </summary>
    public static TelemetryExport? Start(string service, string version, bool isServer, Action<string> warn)
    {
        var endpoint = Environment.GetEnvironmentVariable(EndpointVariable);
        var disabled = Environment.GetEnvironmentVariable("OTEL_SDK_DISABLED");
        var port = isServer ? Environment.GetEnvironmentVariable(PortVariable) : null;
        var (pushes, listens) = (!string.IsNullOrWhiteSpace(endpoint), !string.IsNullOrWhiteSpace(port));
        if (!(pushes || listens) || "true".Equals(disabled, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        // The exporters would silently fall back on a collector or a port of their own choice.
        var fault = pushes && !(Uri.TryCreate(endpoint, UriKind.Absolute, out var url) && url.Scheme is "http" or "https")
            ? $"{EndpointVariable} has to be a URL such as http://localhost:4317."
            : listens && !(ushort.TryParse(port, CultureInfo.InvariantCulture, out var number) && number > 0)
                ? $"{PortVariable} has to be a port's number."
                : null;
        if (fault is not null)
        {
            warn($"{fault} No telemetry is sent.");
            return null;
        }

        try
        {
            return Current = OpenTelemetryExport.Create(service, version, pushes, listens);
        }
        catch (Exception failure)
            when (failure is ArgumentException or FormatException or NotSupportedException
                or InvalidOperationException or IOException or System.Net.HttpListenerException)
        {
            // Its message may quote a header, which is often a key.
            warn($"One of the OTEL_ variables cannot be used ({failure.GetType().Name}). No telemetry is sent.");
            return null;
        }
    }

    /// <summary>Sends what is left, and says whether the collector took it. It soon gives up on one that is away.</summary>
    public async Task<bool> FinishAsync()
    {
        Current = null;
        var timeout = Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_TIMEOUT");
        var milliseconds = int.TryParse(timeout, CultureInfo.InvariantCulture, out var given) && given > 0
            ? given
            : DefaultTimeoutMilliseconds;
        var flushed = FlushAsync(milliseconds);
        return await Task.WhenAny(flushed, Task.Delay(milliseconds)) == flushed && await flushed;
    }

    protected abstract Task<bool> FlushAsync(int milliseconds);
}
