using System.Diagnostics;
using System.IO.Compression;
using System.Reflection;

namespace Biosweep.Tests.EndToEnd.Packaging;

/// <summary>Packs what has just been built, into a scratch folder.</summary>
[Collection(RealProcesses.Name)]
public sealed class PackageTests : IDisposable
{
    private static readonly string Configuration =
        typeof(PackageTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;

    private readonly TempFolder _folder = new();

    [Fact]
    public async Task The_tool_installs_from_its_package_alone_and_runs_the_demo_and_the_pages()
    {
        await PackAsync("client");
        var config = _folder.Write("nuget.config", """
            <configuration>
              <packageSources><clear /><add key="packed" value="packages" /></packageSources>
              <packageSourceMapping><clear /></packageSourceMapping>
            </configuration>
            """);

        // With a cache of its own, no older package of this version is taken, and none is left for the user.
        string[] install = ["tool", "install", "biosweep", "--prerelease", "--tool-path", "tool", "--configfile", config];
        await RunAsync(new("dotnet", install)
        {
            WorkingDirectory = _folder.Path,
            Environment = { ["NUGET_PACKAGES"] = _folder["cache"] },
        });
        var empty = Directory.CreateDirectory(_folder["empty"]).FullName;
        var tool = _folder[OperatingSystem.IsWindows() ? "tool/biosweep.exe" : "tool/biosweep"];
        await RunAsync(new(tool, ["demo"]) { WorkingDirectory = empty });

        var report = Assert.Single(Directory.GetFiles(empty, "*.html", SearchOption.AllDirectories));
        Assert.Contains("<svg", File.ReadAllText(report));

        using var hub = new Command(Command.StartInfo(tool, empty, ["serve", "--port", "0"]));
        await Processes.UntilAsync("the hub prints its link", () => hub.HasExited || hub.Out.Count('\n') >= 2);
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var link = new Uri(hub.Out.Split(' ')[^1]);
        var page = await browser.GetStringAsync(link, TestContext.Current.CancellationToken);
        var style = new Uri(link, page.Split('"').First(part => part.Contains(".css")));
        Assert.Contains("color", await browser.GetStringAsync(style, TestContext.Current.CancellationToken));
        Assert.Contains(
            "demo-synthetic", await browser.GetStringAsync(new Uri(link, "/experiments"), TestContext.Current.CancellationToken));
    }

    [Theory]
    [InlineData("signals", "Biosweep.Signals")]
    [InlineData("learning", "Biosweep.Learning")]
    public async Task A_library_has_its_docs_and_licence_and_needs_no_build_tool(string project, string id)
    {
        using var package = ZipFile.OpenRead(await PackAsync(project));
        using var nuspec = new StreamReader(package.GetEntry($"{id}.nuspec")!.Open());
        var metadata = nuspec.ReadToEnd();

        string[] files = [$"lib/net10.0/{id}.dll", $"lib/net10.0/{id}.xml", "README.md"];
        Assert.All(files, file => Assert.NotNull(package.GetEntry(file)));
        Assert.Contains("""<license type="expression">MIT</license>""", metadata);
        Assert.Matches(@"<version>[1-9]\d*\.\d+\.\d+", metadata);
        Assert.DoesNotMatch("MinVer|PublicApi", metadata);
    }

    public void Dispose() => _folder.Dispose();

    private static async Task RunAsync(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "BIOSWEEP" or "OTEL").ToList())
        {
            start.Environment.Remove(name);
        }

        start.Environment["DOTNET_CLI_TELEMETRY_OPTOUT"] = "true";
        start.Environment["DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE"] = "true";
        using var process = Process.Start(start)!;
        var said = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, string.Concat(said));
    }

    private async Task<string> PackAsync(string project)
    {
        string[] args = ["pack", project, "--no-build", "--disable-build-servers", "-c", Configuration];
        string[] places = ["-o", _folder["packages"], $"-p:PublishDir={_folder["publish"]}/"];
        await RunAsync(new("dotnet", [.. args, .. places]) { WorkingDirectory = Repository.Root });
        return Assert.Single(Directory.GetFiles(_folder["packages"]));
    }
}
