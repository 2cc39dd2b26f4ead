using System.Text;
using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Application.Submitting;
using Biosweep.Storage;
using Biosweep.Storage.Blobs;
using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Client.Housekeeping;

public sealed class SharedStoreTests(AzuriteServer azurite) : IClassFixture<AzuriteServer>
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task An_operator_withdraws_for_a_revoked_site_and_pruning_takes_snapshots_along()
    {
        using var clinic = new Clinic();
        var account = azurite.NewAccount();
        var url = (await Cli.RunAsync("site", "add", "north", "--storage", account)).Out.Trim();
        Assert.Equal(0, (await Cli.RunAsync("upload", clinic.Record(subjects: 3), "--dataset", "arms", "--to", url)).Status);
        var container = StorageAccount.Parse(account)!.Blobs.GetBlobContainerClient("site-north");
        await foreach (var blob in container.GetBlobsAsync(cancellationToken: Token))
        {
            await container.GetBlobClient(blob.Name).CreateSnapshotAsync(cancellationToken: Token);
        }

        await Cli.RunAsync("site", "revoke", "north", "--storage", account);
        var refused = await Cli.RunAsync("withdraw", "arms", "--subject", "patient-01", "--to", url);
        await Cli.RunAsync("withdraw", "arms", "--subject", "patient-01", "--site", "north", "--storage", account);
        var pruned = (await Cli.RunAsync("prune", "--yes", "--json", "--storage", account)).Json;

        Assert.Contains("or to withdraw data for you", refused.Error, StringComparison.Ordinal);
        Assert.Equal((1, 0), ((int)pruned["kinds"]!["recordings"]!["count"]!, (int)pruned["retained_copies"]!));
        var left = await new RetainedCopies(StorageAccount.Parse(account)!).ListAsync("site-north", Token);
        Assert.Equal([true, true], left.Select(snapshot => snapshot.BlobExists));
    }

    [Fact]
    public async Task Versions_of_pruned_data_are_deleted_and_what_the_account_still_holds_is_told()
    {
        using var account = new VersionedAccount();
        var (free, held) = ($"recordings/{Keys.Hash([1])}", $"recordings/{Keys.Hash([2])}");
        (account.Versions[free], account.Versions[held], account.Versions["notes/x"]) = ("kept", "held", "kept");

        var prune = await Cli.RunAsync("prune", "--yes", "--json", "--storage", account.ConnectionString);

        Assert.Equal(2, (int)prune.Json["retained_copies"]!);
        Assert.Equal(("soft-deleted", "kept"), (account.Versions[free], account.Versions["notes/x"]));
        Assert.Contains("1 copy of pruned data. Azure erases the last in 7 days", prune.Error, StringComparison.Ordinal);
        Assert.Contains($"{held}, which it would not delete", prune.Error, StringComparison.Ordinal);
    }

    [Theory, InlineData("run"), InlineData("silo")]
    public async Task Tables_that_refuse_are_named_as_the_cause(string command)
    {
        using var account = new VersionedAccount();
        using var clinic = new Clinic();
        string[] study = command == "run" ? [clinic.Study()] : [];

        var result = await Cli.RunAsync([command, .. study, "--storage", account.ConnectionString]);

        Assert.Equal(1, result.Status);
        Assert.Contains("Storage Table Data Contributor", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Identifiers_are_named_to_a_script_and_a_dropped_column_never_leaves()
    {
        using var clinic = new Clinic();
        var (account, manifest) = (azurite.NewAccount(), clinic.Record(subjects: 10));
        File.WriteAllLines(
            manifest, File.ReadAllLines(manifest).Select((line, i) => line + (i == 0 ? ",mrn,email" : ",77,a@b.test")));
        string[] upload = ["upload", manifest, "--dataset", "arms", "--storage", account, "--json"];

        var warned = await Cli.RunAsync([.. upload, "--dry-run"]);
        var preview = await Cli.RunAsync("run", clinic.Study(), "--dry-run", "--storage", account, "--keep-column", "mrn");
        var misspelt = await Cli.RunAsync([.. upload, "--drop-column", "emial"]);
        var decided = await Cli.RunAsync([.. upload, "--drop-column", "Email", "--keep-column", "mrn"]);

        Assert.Equal(2, warned.Json["warnings"]!.AsArray().Count(warning => (string?)warning!["kind"] == "identifier"));
        Assert.Matches("^warning: Column email .*--drop-column email", preview.Error);
        Assert.Equal((2, 0), (misspelt.Status, decided.Status));
        Assert.DoesNotContain("looks as if", decided.Error, StringComparison.Ordinal);
        var store = new BlobStore(StorageAccount.Parse(account)!);
        var stored = Encoding.UTF8.GetString(await store.RequireAsync(Keys.Dataset("site-local", "arms", 1), Token));
        Assert.Contains("mrn", stored, StringComparison.Ordinal);
        Assert.DoesNotContain("b.test", stored, StringComparison.Ordinal);

        var request = new RunRequest(clinic.Study()) { Columns = new(drop: ["email"], keep: []) };
        await using var workspace = new Workspace(new FolderStore(clinic.Workspace));
        var prepared = await Submitter.PrepareAsync(workspace, request, new Progress<ProgressUpdate>(), Token);
        Assert.Equal(["fold", "mrn"], prepared.Submission.Recordings[0].Columns.Keys.Order());
    }
}
