using System.Diagnostics;
using System.Security.Cryptography;
using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Support;

/// <summary>
/// Azure's storage emulator on loopback, with a fresh account and key for each test. It is installed from npm when first needed.
/// </summary>
public sealed class AzuriteServer : IAsyncLifetime
{
    private const int Accounts = 64;

    private readonly int[] _ports = [Processes.FreePort(), Processes.FreePort(), Processes.FreePort()];
    private readonly string _key = Convert.ToBase64String(RandomNumberGenerator.GetBytes(64));
    private Process? _process;
    private int _used;

    public string Key => _key;

    /// <summary>The connection string of an empty account.</summary>
    public string NewAccount()
    {
        Assert.SkipWhen(_process is null, "Azurite needs Node.js 20 or later, with npm.");
        var name = $"account{Interlocked.Increment(ref _used)}";
        return $"DefaultEndpointsProtocol=http;AccountName={name};AccountKey={_key};"
            + $"BlobEndpoint=http://127.0.0.1:{_ports[0]}/{name};TableEndpoint=http://127.0.0.1:{_ports[2]}/{name}";
    }

    public async ValueTask InitializeAsync()
    {
        // Without Node.js its tests are skipped, except in CI, where none may go missing.
        if (!HasNode() && Environment.GetEnvironmentVariable("CI") != "true")
        {
            return;
        }

        var start = new ProcessStartInfo("node",
        [
            await InstallAsync(), "--inMemoryPersistence", "--silent", "--skipApiVersionCheck", "--disableTelemetry",
            "--blobHost", "127.0.0.1", "--blobPort", $"{_ports[0]}",
            "--queueHost", "127.0.0.1", "--queuePort", $"{_ports[1]}",
            "--tableHost", "127.0.0.1", "--tablePort", $"{_ports[2]}",
        ])
        {
            RedirectStandardOutput = true,
            Environment =
            {
                ["AZURITE_ACCOUNTS"] = string.Join(';', Enumerable.Range(1, Accounts).Select(i => $"account{i}:{_key}")),
            },
        };
        _process = Process.Start(start)!;
        string? line;
        do
        {
            line = await _process.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("Azurite did not start.");
        }
        while (!line.Contains("Table service is successfully listening", StringComparison.Ordinal));
    }

    /// <summary>Leaves every request unanswered from now on.</summary>
    public void Freeze() => Processes.Signal(_process!.Id, "STOP");

    public ValueTask DisposeAsync()
    {
        _process?.Kill();
        _process?.Dispose();
        _process = null;
        return ValueTask.CompletedTask;
    }

    private static bool HasNode() => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, OperatingSystem.IsWindows() ? "node.exe" : "node")));

    /// <summary>Installs the locked version into the build's own folder, once, and gives its script.</summary>
    private static async Task<string> InstallAsync()
    {
        var folder = Directory.CreateDirectory(Repository.PathOf("artifacts/azurite")).FullName;
        var wanted = Repository.PathOf("tests/Support/Azurite/package-lock.json");
        var installed = Path.Combine(folder, "installed.json");
        using var turn = await FileLock.TakeAsync(Path.Combine(folder, "install.lock"), CancellationToken.None);
        if (!File.Exists(installed) || File.ReadAllText(installed) != File.ReadAllText(wanted))
        {
            File.Copy(wanted, Path.Combine(folder, "package-lock.json"), overwrite: true);
            var package = Repository.PathOf("tests/Support/Azurite/package.json");
            File.Copy(package, Path.Combine(folder, "package.json"), overwrite: true);
            const string Install = "npm ci --ignore-scripts --no-audit --no-fund --loglevel error";
            using var npm = Process.Start(OperatingSystem.IsWindows()
                ? new ProcessStartInfo("cmd", ["/c", Install]) { WorkingDirectory = folder }
                : new ProcessStartInfo("sh", ["-c", Install]) { WorkingDirectory = folder })!;
            await npm.WaitForExitAsync();
            Assert.True(npm.ExitCode == 0, "Azurite could not be installed. These tests need Node.js 20 or later, with npm.");
            File.Copy(wanted, installed, overwrite: true);
        }

        return Path.Combine(folder, "node_modules", "azurite", "dist", "src", "azurite.js");
    }
}
