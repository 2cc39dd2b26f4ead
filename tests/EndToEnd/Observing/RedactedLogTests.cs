using System.Net;
using Biosweep.Silo;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Biosweep.Tests.EndToEnd.Observing;

public sealed partial class RedactedLogTests
{
    private const string Private = "patient-07 at https://example.invalid/site-north?sig=abc";

    [Fact]
    public void A_library_keeps_its_template_numbers_and_addresses_and_loses_its_text()
    {
        var url = new Uri("https://example.invalid/?sig=abc");

        var line = Assert.Single(Heard("Orleans.Messaging", log => TimedOut(log, url, Private, 1.5, IPAddress.Loopback)));

        Assert.StartsWith("[hidden] with [hidden] timed out after 1.5 s at 127.0.0.1.", line);
        Assert.DoesNotContain("sig=", line);
    }

    [Theory]
    [InlineData("Orleans.Runtime")]
    [InlineData("Biosweep.Grains")]
    public void An_exception_keeps_its_type_and_stack_and_loses_its_message(string category)
    {
        var cause = Assert.Throws<FormatException>(Fail);

        var line = Assert.Single(Heard(category, log => Threw(log, new InvalidOperationException(Private, cause))));

        Assert.StartsWith("It threw. (FormatException)", line);
        Assert.Contains(nameof(Fail), line);
        Assert.DoesNotContain("patient-07", line);
    }

    [Fact]
    public void Only_our_own_information_is_logged()
    {
        Assert.StartsWith("Fitted knn.", Assert.Single(Heard("Biosweep.Grains", log => Fitted(log, "knn"))));
        Assert.Empty(Heard("Orleans.Runtime", log => Fitted(log, "knn")));
    }

    private static void Fail() => throw new FormatException(Private);

    private static List<string> Heard(string category, Action<ILogger> say)
    {
        using var listener = new Listener();
        var builder = CommandHost.CreateBuilder();
        builder.Logging.AddProvider(listener);
        using var host = builder.Build();
        say(host.Services.GetRequiredService<ILoggerFactory>().CreateLogger(category));
        return listener.Lines;
    }

    [LoggerMessage(LogLevel.Warning, "{Request} with {Body} timed out after {Seconds:F1} s at {Address}.")]
    private static partial void TimedOut(ILogger logger, Uri request, string body, double seconds, IPAddress address);

    [LoggerMessage(LogLevel.Error, "It threw.")]
    private static partial void Threw(ILogger logger, Exception cause);

    [LoggerMessage(LogLevel.Information, "Fitted {Model}.")]
    private static partial void Fitted(ILogger logger, string model);

    /// <summary>Writes down all that a log could: the message, the exception and every field.</summary>
    private sealed class Listener : ILoggerProvider, ILogger
    {
        public List<string> Lines { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            var fields = (IEnumerable<KeyValuePair<string, object?>>)state!;
            Lines.Add($"{formatter(state, exception)} {exception} {string.Join(' ', fields)}");
        }

        public void Dispose()
        {
        }
    }
}
