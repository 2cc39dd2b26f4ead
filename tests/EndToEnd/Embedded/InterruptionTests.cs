namespace Biosweep.Tests.EndToEnd.Embedded;

[Collection(RealProcesses.Name)]
public sealed class InterruptionTests : IDisposable
{
    private readonly Clinic _clinic = new();

    private string Here => _clinic.Folder.Path;

    [Theory]
    [InlineData("INT", 130, "run", "slow.yaml")]
    [InlineData("KILL", 137, "resume", "last")]
    public async Task A_stopped_run_goes_on_from_its_finished_units(string signal, int status, params string[] again)
    {
        using var run = await StartAndWaitForUnitsAsync();
        run.Signal(signal);
        Assert.Equal(status, (await run.EndAsync()).Status);
        var finished = Units();
        Assert.InRange(finished.Count, 3, SlowStudy.Units - 1);
        var saved = (await Command.RunAsync(Here, "status", "last", "--json")).Json;
        Assert.Equal("interrupted", (string?)saved["status"]);
        Assert.True(signal == "KILL" || (string?)saved["stage"] == "units", "Ctrl-C saves how far it came.");

        var result = await Command.RunAsync(Here, [.. again, "--json"]);

        Assert.Equal(await SlowStudy.ExpectedAsync(), result.Tasks);
        Assert.Subset(Units(), finished);
    }

    [Fact]
    public async Task Other_commands_work_beside_a_run_which_opens_no_port()
    {
        using var first = await StartAndWaitForUnitsAsync();
        Assert.Equal("running", await StatusAsync());
        Assert.Empty(InternetSockets(first.Id));
        Assert.Equal(2, (await Command.RunAsync(Here, "resume", "last")).Status);

        using var waiting = Command.Start(Here, ["wait", "last", "--json"]);
        var second = await Command.RunAsync(Here, "run", "slow.yaml", "--json");

        CommandResult[] all = [second, await first.EndAsync(), await waiting.EndAsync()];
        Assert.All(all, result => Assert.Equal(second.Tasks, result.Tasks));
        Assert.Equal(await SlowStudy.ExpectedAsync(), second.Tasks);
    }

    [Fact]
    public async Task Another_command_can_cancel_a_run()
    {
        using var run = await StartAndWaitForUnitsAsync();

        Assert.Contains("is cancelled", (await Command.RunAsync(Here, "cancel", "last")).Text);
        Assert.Equal(1, (await run.EndAsync()).Status);
        Assert.Equal("cancelled", await StatusAsync());
    }

    public void Dispose() => _clinic.Dispose();

    // Only Linux shows a process's sockets without a tool.
    private static IEnumerable<string> InternetSockets(int process)
    {
        if (!OperatingSystem.IsLinux())
        {
            return [];
        }

        var open = Directory.GetFiles($"/proc/{process}/fd").Select(link => new FileInfo(link).LinkTarget).ToHashSet();
        return new[] { "tcp", "tcp6", "udp", "udp6" }.Select(table => $"/proc/{process}/net/{table}").Where(File.Exists)
            .SelectMany(table => File.ReadAllLines(table).Skip(1))
            .Where(line => open.Contains($"socket:[{line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[9]}]"));
    }

    private async Task<Command> StartAndWaitForUnitsAsync()
    {
        var run = Command.Start(Here, ["run", SlowStudy.Write(_clinic), "--json"]);
        await Processes.UntilAsync("some units are stored", () => Units().Count >= 3 || run.HasExited);
        return run;
    }

    private async Task<string?> StatusAsync() =>
        (string?)(await Command.RunAsync(Here, "status", "last", "--json")).Json["status"];

    /// <summary>The stored units with the times when they were written.</summary>
    private HashSet<string> Units() =>
        new DirectoryInfo(Path.Combine(Here, ".biosweep/platform/units")) is { Exists: true } folder
            ? [.. folder.GetFiles().Select(file => $"{file.Name} {file.LastWriteTimeUtc.Ticks}")]
            : [];
}
