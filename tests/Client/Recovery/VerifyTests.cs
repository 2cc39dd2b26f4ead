using System.Text.Json.Nodes;
using Biosweep.Storage;
using Biosweep.Storage.Formats;
using Biosweep.Tests.Client.Agent;
using Biosweep.Tests.Client.Housekeeping;
using Biosweep.Tests.Client.OwnFeatures;

namespace Biosweep.Tests.Client.Recovery;

public sealed class VerifyTests
{
    [Fact]
    public async Task A_changed_bit_is_found_in_every_kind_of_file_and_so_is_each_loss_that_something_would_suffer()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        var workspace = sites.Clinic.Workspace;
        sites.Clinic.Folder.Write("own.csv", Desk.Table());
        await sites.JsonAsync("run", sites.Clinic.Folder.Write("own.yaml", """
            data: [{ dataset: arms, site: north }]
            tables: { own: own.csv }
            features: classic+own
            select: none
            models: [knn]
            """));
        sites.Clinic.Folder.Write(
            "long/long.dat", [.. Enumerable.Range(0, StoredRecording.MostWholeBytes + 2).Select(i => (byte)i)]);
        sites.Clinic.Folder.Write("long/long.hea", "long 1 2000\nlong.dat 16 30000/mV 16 0 0 0 0 EMG");
        var manifest = sites.Clinic.Folder.Write("long/recordings.csv", "file,subject,label\nlong.hea,one,healthy");
        await sites.JsonAsync("upload", manifest, "--dataset", "long", "--site", "west");
        await sites.JsonAsync("withdraw", "arms", "--subject", "guest-01", "--site", "south");
        await sites.TryAsync("user", "add", "someone", "--role", "operator");
        File.WriteAllText(sites.PathOf("platform/states/notes.txt"), "Not biosweep's.");

        var kinds = await AssertEachKindIsCheckedAsync(workspace);

        Assert.Superset(
            "recordings chunks datasets inputs features tables plans units states submissions audit people.json".Split(' ')
                .ToHashSet(),
            kinds);
        foreach (var folder in (string[])["site-north/recordings", "site-west/chunks", "platform/inputs", "platform/submissions",
            "platform/plans", "platform/units"])
        {
            var path = Directory.GetFiles(sites.PathOf(folder), "*", SearchOption.AllDirectories)[0];
            File.Move(path, sites.PathOf(".aside"));
            var finding = Assert.Single(await FindingsAsync(workspace))!;
            File.Move(sites.PathOf(".aside"), path);
            Assert.Equal((KeyOf(workspace, path), true), ((string?)finding["key"], (bool)finding["missing"]!));
            Assert.Matches("^(version 1 of|experiment) ", (string)finding["needed_by"]!);
        }
    }

    [Fact]
    public async Task Signals_that_a_site_keeps_are_not_missed_and_its_heartbeat_is_checked()
    {
        using var sites = new Sites();
        await sites.KeepAsync("north");

        Assert.Contains("agents", await AssertEachKindIsCheckedAsync(sites.Store.Root));
    }

    [Fact]
    public async Task What_the_first_release_stored_is_whole_before_and_after_pruning()
    {
        using var copy = TempFolder.CopyOf(Repository.PathOf("tests/Fixtures/format-1/workspace"));

        Assert.Empty(await FindingsAsync(copy.Path));
        Assert.Equal(0, (await Cli.RunAsync("prune", "--yes", "--workspace", copy.Path)).Status);
        Assert.Empty(await FindingsAsync(copy.Path));
    }

    [Fact]
    public async Task A_mistyped_workspace_is_not_called_whole()
    {
        using var folder = new TempFolder();

        Assert.Equal(2, (await Cli.RunAsync("verify", "--workspace", folder["mistyped"])).Status);
    }

    /// <summary>Damages one file of each folder in turn, and gives the kinds that there were.</summary>
    private static async Task<HashSet<string>> AssertEachKindIsCheckedAsync(string workspace)
    {
        var keys = Directory.GetFiles(workspace, "*", SearchOption.AllDirectories).Select(path => KeyOf(workspace, path))
            .Where(key => Keys.IsValid(key) && !key.EndsWith(".txt", StringComparison.Ordinal))
            .DistinctBy(key => string.Join('/', key.Split('/')[..2]) + key.Contains("withdrawn"))
            .ToList();
        Assert.Empty(await FindingsAsync(workspace));
        foreach (var key in keys)
        {
            var (path, bytes) = (Path.Combine(workspace, key), File.ReadAllBytes(Path.Combine(workspace, key)));
            File.WriteAllBytes(path, [.. bytes.Select((value, i) => (byte)(i == bytes.Length / 2 ? value ^ 1 : value))]);
            var finding = Assert.Single(await FindingsAsync(workspace))!;
            File.WriteAllBytes(path, bytes);
            Assert.Equal((key, false), ((string?)finding["key"], (bool)finding["missing"]!));
        }

        return [.. keys.Select(key => key.Split('/')[1])];
    }

    private static string KeyOf(string workspace, string path) => Path.GetRelativePath(workspace, path).Replace('\\', '/');

    private static async Task<JsonArray> FindingsAsync(string workspace)
    {
        var result = await Cli.RunAsync("verify", "--json", "--workspace", workspace);
        Assert.True(result.Out.Length > 0, result.Error);
        var findings = JsonNode.Parse(result.Out)!["findings"]!.AsArray();
        Assert.Equal(findings.Count == 0 ? 0 : 1, result.Status);
        return findings;
    }
}
