using System.Diagnostics;
using System.Runtime.Versioning;

namespace Biosweep.Tests.EndToEnd;

public sealed class CiScriptTests
{
    // The real tools would build the project and run this very test again, so scripts stand in for them.
    [Fact, UnsupportedOSPlatform("windows")]
    public async Task Checks_that_cannot_run_are_named_and_counted_as_skipped()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The script is for Linux.");
        using var folder = new TempFolder();
        File.Copy(Repository.PathOf(".ci/run"), folder["project/.ci/run"]);
        foreach (var tool in "dotnet chromium npm python3 curl redis-server prometheus rclone minio".Split(' '))
        {
            folder.Write($"tools/{tool}", "#!/bin/sh\necho '  succeeded: 5'; echo '  skipped: 1'\n");
            File.SetUnixFileMode(folder[$"tools/{tool}"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }

        var start = new ProcessStartInfo("bash", [folder["project/.ci/run"]]) { RedirectStandardOutput = true };
        start.Environment["PATH"] = $"{folder["tools"]}:{start.Environment["PATH"]}";
        using var script = Process.Start(start)!;
        var output = await script.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);

        var parts = output.Split("Skipped the checks on real recordings (")[1].Split(')')[0].Split(' ');
        Assert.Contains("studies", parts);
        Assert.EndsWith($"8 passed, 0 failed, {1 + parts.Length} skipped\n", output, StringComparison.Ordinal);
    }
}
