using System.Text.Json.Nodes;
using Biosweep.Storage;
using Biosweep.Storage.Access;
using Biosweep.Storage.Stores;
using Biosweep.Tests.Client.Housekeeping;

namespace Biosweep.Tests.Client.Recovery;

/// <summary>Two sites, an experiment on both and one on south, two people, and a backup of all that.</summary>
public sealed class RestoreTests : IAsyncLifetime
{
    private TwoSiteWorkspace _sites = null!;
    private TempFolder _backup = null!;
    private JsonNode _south = null!;

    public async ValueTask InitializeAsync()
    {
        _sites = await TwoSiteWorkspace.MakeAsync();
        await _sites.RunAsync();
        _south = await _sites.RunAsync("{ dataset: arms, site: south }", "south");
        await RunAsync("user", "add", "stayer", "--role", "operator");
        await RunAsync("user", "add", "leaver", "--role", "operator");
        _backup = TempFolder.CopyOf(_sites.Clinic.Workspace);
    }

    [Fact]
    public async Task Damage_and_losses_are_mended_from_whichever_copy_is_whole()
    {
        var before = Snapshot();
        using var worse = TempFolder.CopyOf(_backup.Path);
        var keys = before.Select(line => line.Split(' ')[0]).Where(key => key != Keys.People).ToList();
        foreach (var (index, key) in keys.Index())
        {
            File.WriteAllText(worse[key], "damaged");
            File.Copy(worse[key], _sites.PathOf(key), overwrite: true);
            File.Delete(index % 2 == 0 ? _sites.PathOf(key) : worse["nothing"]);
        }

        var restored = await _sites.JsonAsync("restore", worse.Path, _backup.Path);

        Assert.Equal((keys.Count, 0), ((int)restored["restored"]!, (int)restored["left_out"]!));
        Assert.Equal(before, Snapshot());
        Assert.Equal(0, (int)(await _sites.JsonAsync("restore", _backup.Path))["restored"]!);
    }

    [Theory]
    [InlineData(false, "--subject", TwoSiteWorkspace.Subject)]
    [InlineData(true, "--subject", TwoSiteWorkspace.Subject)]
    [InlineData(true)]
    public async Task What_was_erased_since_the_backup_is_not_copied_back(bool isStoreLost, params string[] what)
    {
        await _sites.JsonAsync(["withdraw", "arms", "--site", "north", .. what]);
        await _sites.JsonAsync("prune", "--yes");
        var (erased, datasets) = (Snapshot(), await DatasetsAsync());
        using var records = CopyRecords();
        Directory.Delete(isStoreLost ? _sites.Clinic.Workspace : _sites.PathOf("site-south"), recursive: true);

        await _sites.JsonAsync(["restore", "--keep-tokens", _backup.Path, .. isStoreLost ? [records.Path] : (string[])[]]);

        Assert.False(_sites.Holds(_sites.SamplesOf("north/p03")));
        Assert.False(_sites.Holds(TwoSiteWorkspace.Subject));
        Assert.Equal(erased, Snapshot());
        Assert.Equal(datasets, await DatasetsAsync());
        Assert.True(JsonNode.DeepEquals(_south["tasks"], (await _sites.JsonAsync("results", "last"))["tasks"]));
    }

    [Fact]
    public async Task A_column_that_was_withdrawn_since_the_backup_is_taken_out_again()
    {
        await _sites.UploadAsync(text => text.Replace("\n", ",Dordrecht\n").Replace("fold,Dordrecht", "fold,ward"));
        using var backup = TempFolder.CopyOf(_sites.Clinic.Workspace);
        Assert.True(_sites.Holds("Dordrecht"));
        await _sites.JsonAsync("withdraw", "arms", "--site", "north", "--column", "ward");
        using var records = CopyRecords();
        Directory.Delete(_sites.Clinic.Workspace, recursive: true);

        await _sites.JsonAsync("restore", backup.Path, records.Path);

        Assert.False(_sites.Holds("Dordrecht"));
    }

    [Theory]
    [InlineData("the store", "stayer")]
    [InlineData("the records", "stayer")]
    [InlineData("nothing")]
    public async Task Someone_who_was_revoked_stays_out_whatever_is_left_to_say_so(string left, params string[] active)
    {
        await RunAsync("user", "revoke", "leaver");
        using var records = CopyRecords();
        File.SetLastWriteTimeUtc(_backup[Keys.People], DateTime.UtcNow.AddDays(1));
        Directory.Delete(left == "the store" ? _sites.PathOf("platform/units") : _sites.Clinic.Workspace, recursive: true);

        var restore = await _sites.TryAsync(
            ["restore", _backup.Path, .. left == "the records" ? [records.Path, "--keep-tokens"] : (string[])[]]);

        var people = await new AccountStore(new FolderStore(_sites.Clinic.Workspace)).ReadAsync(CancellationToken.None);
        var actions = (await _sites.JsonAsync("audit")).AsArray().Select(entry => (string?)entry!["action"]);
        Assert.Equal(active, people.Where(one => one.Person.IsActive(DateTimeOffset.UtcNow)).Select(one => one.Person.Name));
        Assert.Equal(left == "nothing", restore.Error.Contains("every token has ended"));
        Assert.Equal(left != "the store", restore.Error.Contains("only the withdrawals in these folders"));
        Assert.Equal([left == "nothing" ? "user" : "revoke", "restore"], actions.TakeLast(2));
    }

    [Fact]
    public async Task A_folder_that_is_no_backup_is_refused_and_one_with_a_gap_fails()
    {
        File.Delete(Directory.GetFiles(_backup["site-north/recordings"])[0]);
        Directory.Delete(_sites.Clinic.Workspace, recursive: true);

        var (wrong, gap) =
            (await _sites.TryAsync("restore", _backup["platform"]), await _sites.TryAsync("restore", _backup.Path));

        Assert.Equal((2, 1), (wrong.Status, gap.Status));
        Assert.Contains("no copy of a store", wrong.Error);
        Assert.Contains("0 damaged, 1 missing", gap.Out);
    }

    public ValueTask DisposeAsync()
    {
        _sites.Dispose();
        _backup.Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task RunAsync(params string[] args) => Assert.Equal(0, (await _sites.TryAsync(args)).Status);

    private async Task<List<string>> DatasetsAsync() =>
        [.. (await _sites.JsonAsync("datasets")).AsArray().Select(one => $"{one!["site"]} {one["version"]} {one["subjects"]}")];

    /// <summary>Without locks, claims and the audit log, to which a restore adds.</summary>
    private List<string> Snapshot() =>
        [.. _sites.Snapshot().Select(line => line.Replace('\\', '/'))
            .Where(line => line[0] != '.' && !line.Contains("/audit/") && !line.Contains("/uploads/"))];

    private TempFolder CopyRecords()
    {
        var copy = TempFolder.CopyOf(_sites.Clinic.Workspace);
        Directory.GetFiles(copy.Path, "*", SearchOption.AllDirectories)
            .Where(path => !((string[])["withdrawn-", "people.json", "audit"]).Any(path.Contains))
            .ToList()
            .ForEach(File.Delete);
        return copy;
    }
}
