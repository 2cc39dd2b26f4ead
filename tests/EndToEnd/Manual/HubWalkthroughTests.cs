namespace Biosweep.Tests.EndToEnd.Manual;

/// <summary>The operator's page starts a server and passes tokens through files, so a real shell follows it.</summary>
[Collection(RealProcesses.Name)]
public sealed class HubWalkthroughTests
{
    [Fact]
    public async Task An_operator_gets_from_nothing_to_a_study_across_two_sites()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The page is written for a POSIX shell.");
        using var folder = new TempFolder();
        var script = string.Join('\n', ["trap 'kill $! 2> /dev/null || true' EXIT", .. new Page("docs/hub.md").Blocks("sh")]);
        var start = Command.StartInfo("sh", folder.Path, ["-ec", script]);
        start.Environment["PATH"] = $"{Path.GetDirectoryName(Command.Executable)}:{start.Environment["PATH"]}";

        using var shell = new Command(start);
        var output = (await shell.EndAsync()).Text;

        Assert.Contains("of 60 subjects at 2 sites", output);
        Assert.Matches(@"muscles +analyst +1 ", output);
        Assert.Matches(@"analyst +report +\w+ +muscles at north v1, muscles at south v1", output);
        Assert.Contains("<svg", File.ReadAllText(folder["muscles.html"]));
    }
}
