using System.Runtime.CompilerServices;
using Biosweep.Grains;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Biosweep.Silo.Observing;

/// <summary>OpenTelemetry's SDK, set up by its own variables. It takes no spans from Azure or HTTP: theirs hold URLs.</summary>
internal sealed class OpenTelemetryExport(OpenTelemetrySdk sdk, bool hasCollector) : TelemetryExport
{
    public override ILoggerProvider Logs { get; } = new Forwarder(sdk.GetLoggerFactory());

    // Inlined, it would load OpenTelemetry for a caller that never gets this far.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static TelemetryExport Create(string service, string version, bool pushes, bool listens) =>
        new OpenTelemetryExport(OpenTelemetrySdk.Create(builder =>
        {
            // The variables come last, so that they can rename the service and the instance.
            builder
                .ConfigureResource(own => own.AddService(service, serviceVersion: version).AddEnvironmentVariableDetector())
                .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name, "System.Runtime", "Microsoft.AspNetCore.Hosting"));
            if (listens)
            {
                builder.WithMetrics(metrics => metrics.AddPrometheusHttpListener(listener =>
                    listener.Host = Environment.GetEnvironmentVariable("OTEL_EXPORTER_PROMETHEUS_HOST") ?? "127.0.0.1"));
            }

            if (pushes)
            {
                builder.WithTracing(tracing => tracing.AddSource(Telemetry.Name))
                    .WithLogging(configureBuilder: null, logging => logging.IncludeFormattedMessage = true)
                    .UseOtlpExporter();
            }
        }), pushes);

    protected override async Task<bool> FlushAsync(int milliseconds)
    {
        var taken = await Task.WhenAll(
            Task.Run(() => sdk.TracerProvider.ForceFlush(milliseconds)),
            Task.Run(() => sdk.MeterProvider.ForceFlush(milliseconds)),
            Task.Run(() => sdk.LoggerProvider.ForceFlush(milliseconds)));
        await Task.Run(sdk.Dispose);
        return !hasCollector || !taken.Contains(false);
    }

    /// <summary>Hosts come and go within a command, and the export outlives them.</summary>
    private sealed class Forwarder(ILoggerFactory exported) : ILoggerProvider
    {
        public ILogger CreateLogger(string categoryName) => exported.CreateLogger(categoryName);

        public void Dispose()
        {
        }
    }
}
