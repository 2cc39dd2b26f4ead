using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Biosweep.Silo.Observing;

/// <summary>
/// Orleans' watchdog may look at its thread's last tick before there is one, and then warns of a deadlock as old as the machine.
/// This drops a stall that is longer than the logger has existed, and keeps any other.
/// </summary>
internal sealed class StartupStallFilter(ILogger inner) : ILogger
{
    public const string Category = "Orleans.Runtime.Watchdog";

    private const int StallEvent = 100150;

    private readonly long _created = Stopwatch.GetTimestamp();

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => inner.BeginScope(state);

    public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (eventId.Id != StallEvent || state is not IEnumerable<KeyValuePair<string, object?>> fields
            || !fields.Any(field => field.Value is TimeSpan stall && stall > Stopwatch.GetElapsedTime(_created)))
        {
            inner.Log(logLevel, eventId, state, exception, formatter);
        }
    }
}
