using Biosweep.Grains;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Biosweep.Silo.Observing;

/// <summary>What a host logs, and where to.</summary>
internal static class HostLogging
{
    /// <summary>
    /// Adds the exported log, and puts a <see cref="RedactingLogger"/> before it and any other that the host has.
    /// </summary>
    public static IServiceCollection AddRedactedLogs(this IServiceCollection services) => services
        .AddLogging(logging => logging
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter(Telemetry.Name, LogLevel.Information)

            // It warns at each start that the server garbage collector is off, as it has to be for short commands.
            .AddFilter("Orleans.Runtime.Silo", LogLevel.Error))
        .AddSingleton<ILoggerFactory>(host =>
            new LoggerFactory(LogsOf(host), host.GetRequiredService<IOptionsMonitor<LoggerFilterOptions>>()));

    /// <summary>A server's own log: a line for each message, on standard error.</summary>
    public static void AddErrorStream(this ILoggingBuilder logging) => logging
        .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
        .AddSimpleConsole(line =>
            (line.SingleLine, line.UseUtcTimestamp, line.TimestampFormat) = (true, true, "yyyy-MM-ddTHH:mm:ss.fffZ "));

    private static List<ILoggerProvider> LogsOf(IServiceProvider host)
    {
        // The whole text is for someone who is looking for a fault at this console. It is never exported.
        var isDebugging = Environment.GetEnvironmentVariable("BIOSWEEP_DEBUG") is "1";
        var logs = host.GetServices<ILoggerProvider>().Select(log => isDebugging ? log : new RedactingProvider(log)).ToList();
        if (TelemetryExport.Current is { } export)
        {
            logs.Add(new RedactingProvider(export.Logs));
        }

        return logs;
    }

    private sealed class RedactingProvider(ILoggerProvider inner) : ILoggerProvider
    {
        public ILogger CreateLogger(string categoryName)
        {
            var logger = new RedactingLogger(
                inner.CreateLogger(categoryName), isOurs: categoryName.StartsWith(Telemetry.Name, StringComparison.Ordinal));
            return categoryName == StartupStallFilter.Category ? new StartupStallFilter(logger) : logger;
        }

        public void Dispose()
        {
        }
    }
}
