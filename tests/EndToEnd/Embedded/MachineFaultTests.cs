using System.Diagnostics;

namespace Biosweep.Tests.EndToEnd.Embedded;

[Collection(RealProcesses.Name)]
public sealed class MachineFaultTests : IDisposable
{
    private readonly Clinic _clinic = new();

    private string Here => _clinic.Folder.Path;

    [Fact]
    public async Task A_recording_that_does_not_fit_in_memory_fails_the_run_which_can_be_resumed()
    {
        _clinic.Record();
        var random = new Random(1);
        _clinic.Write("north/p03.hea", [.. Enumerable.Range(0, 6_000_000).Select(_ => random.NextDouble())]);
        var study = _clinic.Study();

        var reading = await RunCappedAsync(20, "run", study);
        var computing = await RunCappedAsync(72, "run", study);
        var resumed = await Command.RunAsync(Here, "resume", "last", "--json");

        Assert.Equal((1, 1), (reading.Status, computing.Status));
        Assert.Contains("p03.hea could not be read. It needs more than the 20 MB", reading.Error);
        Assert.Matches("features of p03.hea .* more than the 72 MB", computing.Error);
        Assert.Empty(resumed.Json["excluded"]!.AsArray());
    }

    [Fact]
    public async Task A_file_that_the_system_will_not_open_now_is_not_excluded()
    {
        _clinic.Record();
        using var held = File.OpenHandle(_clinic.Folder["north/p03.dat"], FileMode.Open, FileAccess.ReadWrite, FileShare.None);

        var run = await Command.RunAsync(Here, "run", _clinic.Study());

        Assert.Equal(1, run.Status);
        Assert.Contains("p03.hea could not be read. The system reports", run.Error);
    }

    [Fact]
    public async Task A_full_disk_ends_the_run_and_leaves_a_store_that_resume_can_finish()
    {
        // In a namespace of its own, which needs no privilege and leaves no mount behind.
        const string Mount = "mount -t tmpfs -o size=4m none disk";
        Directory.CreateDirectory(_clinic.Folder["disk"]);
        Assert.SkipUnless(File.Exists("/usr/bin/unshare") && await UnshareAsync(Mount) == 0, "No tmpfs can be mounted here.");
        SlowStudy.Write(_clinic);

        await UnshareAsync($"""
            {Mount}
            timeout 200 "$0" run slow.yaml --workspace disk/w 2> error &
            while kill -0 $! && [ -z "$(ls disk/w/platform/units)" ]; do sleep 0.05; done 2> /dev/null
            while kill -0 $!; do cat /dev/zero >> disk/filler; sleep 0.05; done 2> /dev/null
            wait $!; echo $? > status
            rm disk/filler
            "$0" resume last --workspace disk/w --json > resumed
            """);

        Assert.Equal("1", Read("status"));
        Assert.Matches("The disk that holds the workspace .*disk/w is full.*biosweep resume", Read("error"));
        Assert.Equal(await SlowStudy.ExpectedAsync(), new CommandResult(0, Read("resumed"), "").Tasks);

        string Read(string name) => File.ReadAllText(_clinic.Folder[name]).Trim();
    }

    public void Dispose() => _clinic.Dispose();

    private Task<CommandResult> RunCappedAsync(int megabytes, params string[] args) =>
        Command.RunAsync(Here, args, new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = $"{megabytes << 20:X}" });

    private async Task<int> UnshareAsync(string script)
    {
        using var shell = Process.Start(
            new ProcessStartInfo("unshare", ["-rm", "sh", "-c", script, Command.Executable]) { WorkingDirectory = Here })!;
        await shell.WaitForExitAsync(TestContext.Current.CancellationToken);
        return shell.ExitCode;
    }
}
