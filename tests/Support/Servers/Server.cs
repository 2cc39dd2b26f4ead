using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Biosweep.Tests.Support;

/// <summary>A real server that a test runs on loopback, in a folder of its own. Disposing it kills it.</summary>
public abstract class Server : IDisposable
{
    private readonly StringBuilder _log = new();
    private Process? _process;

    public int Port { get; } = Processes.FreePort();

    private protected TempFolder Folder { get; } = new();

    /// <summary>Skips the test unless one of these programs is installed. In CI, where none may go missing, it fails.</summary>
    public static void Require(params string[] programs)
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var isMissing = !programs.Any(program => folders.Any(folder => File.Exists(Path.Combine(folder, program))));
        var reason = $"This needs {string.Join(" or ", programs)} on the PATH; .ci/run shows how to install it.";
        Assert.False(isMissing && Environment.GetEnvironmentVariable("CI") == "true", reason);
        Assert.SkipWhen(isMissing, reason);
    }

    /// <summary>Starts it unless it runs, and waits until its port is open.</summary>
    public async Task StartAsync()
    {
        if (_process is null)
        {
            var start = Command();
            (start.WorkingDirectory, start.RedirectStandardOutput, start.RedirectStandardError) = (Folder.Path, true, true);
            _process = Process.Start(start)!;
            _process.OutputDataReceived += Log;
            _process.ErrorDataReceived += Log;
            _process.BeginOutputReadLine();
            _process.BeginErrorReadLine();
        }

        await Processes.UntilAsync("the server listens", IsListeningAsync);
    }

    /// <summary>As <c>kill -9</c>. Its folder stays, for the next start.</summary>
    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    public void Dispose()
    {
        Kill();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected abstract ProcessStartInfo Command();

    private void Log(object sender, DataReceivedEventArgs line)
    {
        lock (_log)
        {
            _log.AppendLine(line.Data);
        }
    }

    private async Task<bool> IsListeningAsync()
    {
        lock (_log)
        {
            Assert.False(_process!.HasExited, _log.ToString());
        }

        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(IPAddress.Loopback, Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
