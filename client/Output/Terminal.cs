using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Biosweep.Application;
using Biosweep.Studies.Text;
using Spectre.Console;

namespace Biosweep.Client.Output;

/// <summary>Where a command writes: results to <see cref="Out"/>, progress and warnings to <see cref="Error"/>.</summary>
internal sealed class Terminal(Stream output, TextWriter error, bool outputIsScreen = false, bool errorIsScreen = false)
    : IProgress<ProgressUpdate>
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly Lock _gate = new();
    private ProgressDisplay? _progress;

    public TextWriter Out { get => AfterProgress(field); } = new StreamWriter(output, Utf8, 1 << 16) { NewLine = "\n" };

    public TextWriter Error => AfterProgress(error);

    public bool ErrorIsScreen => errorIsScreen;

    /// <summary>Tables and colour on <see cref="Out"/>. Made on first use, since loading it slows plain commands.</summary>
    public IAnsiConsole Screen => AfterProgress(field ??= Rich(Out, outputIsScreen));

    public IAnsiConsole ErrorScreen => AfterProgress(field ??= Rich(error, errorIsScreen));

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = Utf8;
        }

        var error = TextWriter.Synchronized(new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true });
        return new(Console.OpenStandardOutput(), error, !Console.IsOutputRedirected, !Console.IsErrorRedirected);
    }

    public void Say(string line) => Out.WriteLine(Spelling.Printable(line));

    public void Note(string line) => Error.WriteLine(Spelling.Printable(line));

    public void Warn(string message) => Note($"warning: {message}");

    public void Report(ProgressUpdate value)
    {
        lock (_gate)
        {
            switch (value)
            {
                case StageProgress stage:
                    (_progress ??= new(error, errorIsScreen ? () => Rich(error, isScreen: true) : null)).Show(stage);
                    break;
                case Remark remark:
                    Note(remark.IsWarning ? $"warning: {remark.Message}" : remark.Message);
                    break;
            }
        }
    }

    public void Write<TRow>(FlatTable<TRow> table, bool json)
    {
        if (json)
        {
            WriteJson(table.Write);
        }
        else
        {
            table.Write(new CsvWriter(Out));
        }
    }

    public void WriteJson<T>(T value, JsonTypeInfo<T> type) => WriteJson(json =>
    {
        // Generated serialisers flush after nearly every value, which on the output itself would be a system call each.
        var bytes = new ArrayBufferWriter<byte>();
        using (var buffered = new Utf8JsonWriter(bytes, json.Options))
        {
            JsonSerializer.Serialize(buffered, value, type);
        }

        output.Write(bytes.WrittenSpan);
    });

    public void WriteJson(Action<Utf8JsonWriter> write)
    {
        Out.Flush();
        using (var json = new Utf8JsonWriter(output, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            write(json);
        }

        Out.WriteLine();
    }

    // The bar has to go before anything else is written. The next report brings it back.
    private T AfterProgress<T>(T writer)
    {
        lock (_gate)
        {
            _progress?.Dispose();
            _progress = null;
            return writer;
        }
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
