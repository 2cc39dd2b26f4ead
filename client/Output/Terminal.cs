using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Spectre.Console;

namespace Biosweep.Client.Output;

/// <summary>Where a command writes: results to <see cref="Out"/>, progress and warnings to <see cref="Error"/>.</summary>
internal sealed class Terminal(Stream output, TextWriter error, bool outputIsScreen = false, bool errorIsScreen = false)
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public TextWriter Out { get; } = new StreamWriter(output, Utf8, 1 << 16) { NewLine = "\n" };

    public TextWriter Error => error;

    public bool ErrorIsScreen => errorIsScreen;

    /// <summary>Tables and colour on <see cref="Out"/>. Made on first use, since loading it slows plain commands.</summary>
    public IAnsiConsole Screen => field ??= Rich(Out, outputIsScreen);

    public IAnsiConsole ErrorScreen => field ??= Rich(Error, errorIsScreen);

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = Utf8;
        }

        var error = TextWriter.Synchronized(new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true });
        return new(Console.OpenStandardOutput(), error, !Console.IsOutputRedirected, !Console.IsErrorRedirected);
    }

    /// <summary>
    /// Users' text with its control characters spelt out, so that it cannot drive the terminal or forge a line.
    /// </summary>
    public static string Plain(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? $"\\u{(int)c:x4}" : c.ToString())) : text;

    public void Say(string line) => Out.WriteLine(Plain(line));

    public void Note(string line) => Error.WriteLine(Plain(line));

    public void Warn(string message) => Note($"warning: {message}");

    public void WriteJson(Action<Utf8JsonWriter> write)
    {
        Out.Flush();
        using (var json = new Utf8JsonWriter(output, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            write(json);
        }

        Out.WriteLine();
    }

    private static IAnsiConsole Rich(TextWriter writer, bool isScreen)
    {
        var colour = isScreen && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(writer),

            // A Windows console prints escape codes as text until detection has switched them on.
            Ansi = !isScreen ? AnsiSupport.No : OperatingSystem.IsWindows() ? AnsiSupport.Detect : AnsiSupport.Yes,
            ColorSystem = colour ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Interactive = isScreen ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = isScreen && Console.WindowWidth > 0 ? Console.WindowWidth : 160;
        console.Profile.Capabilities.Unicode = true;
        return console;
    }
}
