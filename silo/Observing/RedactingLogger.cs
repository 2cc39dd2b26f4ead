using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;
using Field = System.Collections.Generic.KeyValuePair<string, object?>;

namespace Biosweep.Silo.Observing;

/// <summary>
/// Keeps out of a log whatever could quote a subject, a file or a key. No pattern can tell a subject's code, so this goes by
/// what is known to be safe: of an exception, its type and stack; of a library's message, its template
/// and the values that are not text.
/// </summary>
/// <param name="inner">Where the rest goes.</param>
/// <param name="isOurs">Whether the messages are this project's, which are written to name nobody.</param>
internal sealed partial class RedactingLogger(ILogger inner, bool isOurs) : ILogger
{
    private const string TemplateField = "{OriginalFormat}";
    private const string Hidden = "[hidden]";

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        List<Field> fields = [.. (state as IEnumerable<Field> ?? []).Select(field => isOurs ? field : Screened(field))];
        var message = isOurs ? formatter(state, null) : Render(fields);
        if (exception?.GetBaseException() is { } cause)
        {
            message += $" ({cause.GetType().Name})";
            fields.InsertRange(
                0, [new("exception.type", cause.GetType().FullName), new("exception.stacktrace", cause.StackTrace)]);
        }

        inner.Log(logLevel, eventId, fields, exception: null, (_, _) => message);
    }

    private static Field Screened(Field field) => field.Key == TemplateField ? field : new(field.Key, field.Value switch
    {
        null or bool or int or long or double or Enum or TimeSpan or DateTime or DateTimeOffset or Guid => field.Value,
        SiloAddress or GrainId or IPAddress or IPEndPoint or Type => field.Value.ToString(),
        Exception fault => fault.GetType().Name,
        _ => Hidden,
    });

    private static string Render(List<Field> fields)
    {
        return Placeholder().Replace(TextOf(TemplateField), hole => TextOf(hole.Groups[1].Value));

        string TextOf(string name) =>
            fields.Find(field => name.Equals(field.Key, StringComparison.OrdinalIgnoreCase)) is { Key: not null } found
                ? Convert.ToString(found.Value, CultureInfo.InvariantCulture) ?? ""
                : Hidden;
    }

    [GeneratedRegex(@"\{(\w+)[^{}]*\}")]
    private static partial Regex Placeholder();
}
