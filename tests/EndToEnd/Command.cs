using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace Biosweep.Tests.EndToEnd;

/// <summary>The built <c>biosweep</c> command as a real process. Disposing it kills it.</summary>
internal sealed class Command : IDisposable
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);

    private readonly Process _process;
    private readonly Task _reading;
    private readonly StringBuilder _out = new();
    private readonly StringBuilder _error = new();

    public Command(ProcessStartInfo start)
    {
        Processes.StopIgnoringInterrupts();
        _process = Process.Start(start)!;
        _reading = ReadOutAsync();
        _process.ErrorDataReceived += (_, line) =>
        {
            lock (_error)
            {
                _error.AppendLine(line.Data);
            }
        };
        _process.BeginErrorReadLine();
    }

    /// <summary>Set BIOSWEEP_UNDER_TEST to try a published build.</summary>
    public static string Executable { get; } = Environment.GetEnvironmentVariable("BIOSWEEP_UNDER_TEST")
        ?? Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "biosweep.exe" : "biosweep");

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>Its standard output so far.</summary>
    public string Out
    {
        get
        {
            lock (_out)
            {
                return _out.ToString();
            }
        }
    }

    /// <summary>Its standard error so far.</summary>
    public string Error
    {
        get
        {
            lock (_error)
            {
                return _error.ToString();
            }
        }
    }

    public static Command Start(string folder, IEnumerable<string> args, IReadOnlyDictionary<string, string>? variables = null) =>
        new(StartInfo(Executable, folder, args, variables));

    /// <summary>A program in a folder, with none of the caller's own settings.</summary>
    public static ProcessStartInfo StartInfo(
        string program, string folder, IEnumerable<string> args, IReadOnlyDictionary<string, string>? variables = null)
    {
        var start = new ProcessStartInfo(program, args)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "BIOSWEEP" or "OTEL" or "AWS").ToList())
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in variables ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        return start;
    }

    public static Task<CommandResult> RunAsync(string folder, params string[] args) => RunAsync(folder, args, variables: null);

    public static async Task<CommandResult> RunAsync(
        string folder, IEnumerable<string> args, IReadOnlyDictionary<string, string>? variables)
    {
        using var command = Start(folder, args, variables);
        return await command.EndAsync();
    }

    public async Task<CommandResult> EndAsync()
    {
        var cancellation = TestContext.Current.CancellationToken;
        await _process.WaitForExitAsync(cancellation).WaitAsync(Limit, cancellation);
        await _reading;
        return new(_process.ExitCode, Out, Error);
    }

    /// <summary>Sends a POSIX signal, such as <c>INT</c> or <c>STOP</c>.</summary>
    public void Signal(string name) => Processes.Signal(Id, name);

    /// <summary>As <c>kill -9</c>.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private async Task ReadOutAsync()
    {
        var buffer = new char[4096];
        while (await _process.StandardOutput.ReadAsync(buffer) is > 0 and var count)
        {
            lock (_out)
            {
                _out.Append(buffer, 0, count);
            }
        }
    }
}

internal sealed record CommandResult(int Status, string Out, string Error)
{
    /// <summary>The output of a command that has to have succeeded.</summary>
    public string Text => Status == 0
        ? Out.Trim()
        : throw new InvalidOperationException(string.Create(CultureInfo.InvariantCulture, $"Status {Status}: {Error}"));

    public JsonNode Json => JsonNode.Parse(Text)!;

    /// <summary>The bytes that must be the same however a study was run.</summary>
    public string Tasks
    {
        get
        {
            using var results = System.Text.Json.JsonDocument.Parse(Text);
            return results.RootElement.GetProperty("tasks").GetRawText();
        }
    }
}
