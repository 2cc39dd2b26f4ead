using System.Text;
using Azure.Storage.Blobs.Specialized;
using Biosweep.Storage;
using Biosweep.Storage.Blobs;
using Biosweep.Storage.Stores;
using Biosweep.Tests.Client.Gestures;

namespace Biosweep.Tests.EndToEnd.Clustered;

[Collection(RealProcesses.Name)]
public sealed class SiteTests(AzuriteServer azurite) : IDisposable
{
    private readonly LocalCluster _cluster = new(azurite);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private Clinic Clinic => _cluster.Clinic;

    private BlobStore Store => new(_cluster.Account);

    [Fact]
    public async Task Two_sites_upload_with_their_own_URLs_and_the_cluster_gives_the_laptops_numbers()
    {
        foreach (var site in (string[])["north", "south"])
        {
            var manifest = Clinic.Record(site);
            File.AppendAllText(Clinic.Folder[$"{site}/p00.hea"], "# patient: HEADER-TEXT\n");
            File.WriteAllText(manifest, File.ReadAllText(manifest).Replace("p01.hea", Clinic.Folder[$"{site}/p01.hea"]));
            Assert.Equal(0, (await UploadAsync(manifest, (await _cluster.RunAsync("site", "add", site)).Text)).Status);
        }

        await _cluster.AddSiloAsync();
        await _cluster.AddSiloAsync();
        const string Models = "forest: { trees: [10, 20] }";
        var uploaded = Clinic.Study(Models, "split: { by: site }", "{ dataset: arms }");
        var clustered = await _cluster.RunAsync("run", uploaded, "--json");
        var local = Clinic.Study(
            Models,
            "split: { by: site }",
            "{ recordings: north/recordings.csv, site: north }, { recordings: south/recordings.csv, site: south }");

        Assert.Equal((await Command.RunAsync(Clinic.Folder.Path, "run", local, "--json")).Tasks, clustered.Tasks);
        Assert.DoesNotMatch("patient-|sig=", _cluster.Logs);
        Assert.DoesNotContain(azurite.Key, _cluster.Logs + clustered.Out + clustered.Error);
        foreach (var blob in await Store.ListAsync("site-north/", Token))
        {
            var text = Encoding.UTF8.GetString(await Store.RequireAsync(blob.Key, Token));
            Assert.DoesNotContain("HEADER-TEXT", text);
            Assert.DoesNotContain(Path.GetFileName(Clinic.Folder.Path), text);
        }
    }

    [Fact]
    public async Task A_gesture_study_gives_the_laptops_numbers_on_two_silos()
    {
        using var wearers = new Wearers();
        string[] study =
        [
            "signal: { channels: all, window: [0.125, 0.25], step: 0.125, notch: 50, harmonics: 2, causal: true }",
            Wearers.Events, Wearers.Own, "normalise: [subject, session]", "smooth: 3", "features: [hudgins+ar, level+covariance]",
            "models: [lda, svm: { c: [1, 10] }]",
        ];
        await _cluster.RunAsync("upload", wearers.Folder["recordings.csv"], "--dataset", "arms", "--site", "local");
        await _cluster.AddSiloAsync();
        await _cluster.AddSiloAsync();

        var clustered = await _cluster.RunAsync("run", wearers.Study(["data: [{ dataset: arms }]", .. study]), "--json");

        Assert.Equal((await Command.RunAsync(wearers.Folder.Path, "run", wearers.Study(study), "--json")).Tasks, clustered.Tasks);
    }

    [Fact]
    public async Task An_upload_killed_half_way_shows_nothing_and_then_sends_only_the_rest()
    {
        var manifest = Clinic.Record(subjects: 200, seconds: 0.2);
        var url = (await _cluster.RunAsync("site", "add", "north")).Text;
        using (Command.Start(Clinic.Folder.Path, ["upload", manifest, "--dataset", "arms", "--to", url]))
        {
            await Processes.UntilAsync("some recordings have arrived", async () => await ArrivedAsync() > 0);
        }

        Assert.Empty((await _cluster.RunAsync("datasets", "--json")).Json.AsArray());
        var arrived = await ArrivedAsync();
        Assert.Equal(200 - arrived, (int)(await UploadAsync(manifest, url)).Json["sites"]![0]!["sent"]!);

        Assert.Equal(0, (await _cluster.RunAsync("site", "revoke", "north")).Status);
        var refused = await UploadAsync(manifest, url);
        Assert.Equal(1, refused.Status);
        Assert.Contains("revoked", refused.Error);

        async Task<int> ArrivedAsync() => (await Store.ListAsync(Keys.Recordings("site-north"), Token)).Count;
    }

    [Fact]
    public async Task Damaged_blobs_are_recomputed_or_named_and_a_result_that_cannot_be_stored_stops_the_run()
    {
        Clinic.Record();
        await _cluster.AddSiloAsync();
        var study = Clinic.Study("forest: { weights: [none, resampled] }", "select: none");
        await _cluster.RunAsync("upload", Clinic.Folder["north/recordings.csv"], "--dataset", "arms", "--site", "north");
        var expected = (await Command.RunAsync(Clinic.Folder.Path, "run", study, "--json")).Tasks;
        await _cluster.RunAsync("run", study);
        foreach (var prefix in (string[])[Keys.Features, Keys.Tables, Keys.Units])
        {
            await SpoilFirstAsync(prefix);
        }

        Assert.Equal(expected, (await _cluster.RunAsync("results", "last", "--json")).Tasks);

        // A leased blob cannot be written, and a fault of the machine must not cost a trial.
        var unit = await SpoilFirstAsync(Keys.Units);
        var platform = _cluster.Account.Blobs.GetBlobContainerClient(Keys.Platform);
        var lease = platform.GetBlobClient(unit.Split('/', 2)[1]).GetBlobLeaseClient();
        await lease.AcquireAsync(BlobLeaseClient.InfiniteLeaseDuration, cancellationToken: Token);
        var stopped = await _cluster.RunAsync("run", study, "--json");
        await lease.ReleaseAsync(cancellationToken: Token);
        Assert.Equal((1, true), (stopped.Status, stopped.Error.Contains("LeaseIdMissing", StringComparison.Ordinal)));
        Assert.Equal(expected, (await _cluster.RunAsync("resume", "last", "--json")).Tasks);

        await SpoilFirstAsync(Keys.Recordings("site-north"));
        var notched = Clinic.Study(more: "signal: { notch: 50 }", data: "{ dataset: arms }");
        var excluded = (await _cluster.RunAsync("run", notched, "--json")).Json["excluded"]!;
        Assert.Matches(@"p\d\d\.hea.*does not match its hash", Assert.Single(excluded.AsArray())!.ToJsonString());
    }

    public void Dispose() => _cluster.Dispose();

    // A contributor has the URL and nothing else.
    private Task<CommandResult> UploadAsync(string manifest, string url) =>
        Command.RunAsync(Clinic.Folder.Path, "upload", manifest, "--dataset", "arms", "--to", url, "--json");

    private async Task<string> SpoilFirstAsync(string prefix)
    {
        var key = (await Store.ListAsync(prefix, Token))[0].Key;
        var bytes = await Store.RequireAsync(key, Token);
        bytes[bytes.Length / 2] ^= 1;
        await Store.WriteAsync(key, bytes, Durability.Flushed, Token);
        return key;
    }
}
