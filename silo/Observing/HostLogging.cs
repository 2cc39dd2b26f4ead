using Biosweep.Grains;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Biosweep.Silo.Observing;

/// <summary>What a host logs, and where to.</summary>
internal static class HostLogging
{
    /// <summary>Puts a <see cref="DiscreetLogger"/> before every log that the host has or is given later, and adds the exported one.</summary>
    public static IServiceCollection AddDiscreetLogs(this IServiceCollection services) => services.AddSingleton<ILoggerFactory>(host =>
    {
        // The whole text is for someone who is looking for a fault at this console. It is never exported.
        var isDebugging = Environment.GetEnvironmentVariable("BIOSWEEP_DEBUG") is "1";
        var logs = host.GetServices<ILoggerProvider>().Select(log => isDebugging ? log : new Discreet(log)).ToList();
        if (TelemetryExport.Current is { } export)
        {
            logs.Add(new Discreet(export.Logs));
        }

        return new LoggerFactory(logs, new LoggerFilterOptions { MinLevel = LogLevel.Warning }.AddFilter(Telemetry.Name, LogLevel.Information));
    });

    private sealed class Discreet(ILoggerProvider inner) : ILoggerProvider
    {
        public ILogger CreateLogger(string categoryName) =>
            new DiscreetLogger(inner.CreateLogger(categoryName), isOurs: categoryName.StartsWith(Telemetry.Name, StringComparison.Ordinal));

        public void Dispose()
        {
        }
    }
}
