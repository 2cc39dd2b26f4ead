using Microsoft.Playwright;

namespace Biosweep.Tests.EndToEnd.Reports;

/// <summary>The Chromium that is installed on this computer. None is ever downloaded.</summary>
internal static class Chromium
{
    private const string Variable = "CHROMIUM_PATH";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    // Left alone, a new browser calls its maker's servers.
    private static readonly string[] Quiet =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run",
        "--disable-background-networking", "--disable-component-update", "--disable-sync",
    ];

    /// <summary>
    /// Its path. Without one the test is skipped, except in continuous integration, where it must not go unrun.
    /// </summary>
    public static string Require()
    {
        var path = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named
            ? named
            : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
                .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
                .FirstOrDefault(File.Exists);
        const string Missing = $"No Chromium was found. Put one on PATH, or name it in {Variable}.";
        Assert.SkipWhen(path is null && Environment.GetEnvironmentVariable("CI") != "true", Missing);
        Assert.True(File.Exists(path), Missing);
        return path;
    }

    public static Task<IBrowser> LaunchAsync(IPlaywright playwright, string path) =>
        playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = Quiet });
}
