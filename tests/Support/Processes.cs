using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace Biosweep.Tests.Support;

/// <summary>For tests that start servers of their own.</summary>
internal static class Processes
{
    private static readonly Lazy<TcpListener> FirstOfRange = new(ClaimRange);
    private static int _portsGiven;

    public static int FreePort()
    {
        while (true)
        {
            try
            {
                var first = ((IPEndPoint)FirstOfRange.Value.LocalEndpoint).Port;
                using var probe = new TcpListener(IPAddress.Loopback, first + Interlocked.Increment(ref _portsGiven));
                probe.Start();
                return ((IPEndPoint)probe.LocalEndpoint).Port;
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                // The next may be free.
            }
        }
    }

    /// <summary>Sends a POSIX signal to a process that the test started. On Windows, which has none, it skips the test.</summary>
    public static void Signal(int process, string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no POSIX signals.");
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process}"]);
        kill.WaitForExit();
    }

    /// <summary>A shell starts a background job with SIGINT ignored, and its children would then ignore Ctrl-C too.</summary>
    public static void StopIgnoringInterrupts()
    {
        const int Interrupt = 2;
        const nint Ignore = 1;

        // The handler comes first in a sigaction, and one of zeros is the default.
        var current = new nint[32];
        if (!OperatingSystem.IsWindows() && SetAction(Interrupt, null, current) == 0 && current[0] == Ignore)
        {
            Assert.Equal(0, SetAction(Interrupt, new nint[32], null));
        }
    }

    /// <summary>
    /// Waits for something that another process does, and that sends no signal. The limit only ends a test that hangs.
    /// </summary>
    public static async Task UntilAsync(string what, Func<Task<bool>> holds)
    {
        var waited = Stopwatch.StartNew();
        while (!await holds())
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(4), $"Gave up waiting until {what}.");
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }
    }

    /// <inheritdoc cref="UntilAsync(string, Func{Task{bool}})"/>
    public static Task UntilAsync(string what, Func<bool> holds) => UntilAsync(what, () => Task.FromResult(holds()));

    [DllImport("libc", EntryPoint = "sigaction")]
    private static extern int SetAction(int signal, nint[]? action, [Out] nint[]? previous);

    /// <summary>
    /// Test processes run side by side, so each keeps a range of ports by holding its first. The ranges lie below the ports that
    /// the system gives to connections, one of which could take a port before its server binds it.
    /// </summary>
    private static TcpListener ClaimRange()
    {
        for (var port = 12_500; ; port += 500)
        {
            var first = new TcpListener(IPAddress.Loopback, port);
            try
            {
                first.Start();
                return first;
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse)
            {
                first.Dispose();
            }
        }
    }
}
