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

    private const int DefaultTimeoutMilliseconds = 2000;

    /// <summary>The export under way, for hosts to send their logs to.</summary>
    public static TelemetryExport? Current { get; private set; }

    public abstract ILoggerProvider Logs { get; }

    /// <summary>Starts the export if the standard variables ask for one. A wrong setting is only a warning.</summary>
    public static TelemetryExport? Start(string service, string version, Action<string> warn)
    {
        var endpoint = Environment.GetEnvironmentVariable(EndpointVariable);
        var disabled = Environment.GetEnvironmentVariable("OTEL_SDK_DISABLED");
        if (string.IsNullOrWhiteSpace(endpoint) || "true".Equals(disabled, StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        // The exporter would silently fall back on a collector of its own choice.
        if (!Uri.TryCreate(endpoint, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
        {
            warn($"{EndpointVariable} has to be a URL such as http://localhost:4317. No telemetry is sent.");
            return null;
        }

        try
        {
            return Current = OtlpExport.Create(service, version);
        }
        catch (Exception fault)
            when (fault is ArgumentException or FormatException or NotSupportedException
                or InvalidOperationException or IOException)
        {
            // Its message may quote a header, which is often a key.
            warn($"One of the OTEL_ variables cannot be used ({fault.GetType().Name}). No telemetry is sent.");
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
