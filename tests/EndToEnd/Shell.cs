namespace Biosweep.Tests.EndToEnd;

/// <summary>Runs bash in a folder, with the built command on its path and none of the caller's own settings.</summary>
internal sealed class Shell(string folder, IReadOnlyDictionary<string, string> variables)
{
    public async Task<CommandResult> RunAsync(string script)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs bash.");
        var start = Command.StartInfo("bash", folder, ["-euo", "pipefail", "-c", script], variables);
        start.Environment["PATH"] = $"{Path.GetDirectoryName(Command.Executable)}:{start.Environment["PATH"]}";
        using var command = new Command(start);
        return await command.EndAsync();
    }
}
