using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Application.Uploading;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Client.Housekeeping;

/// <summary>An upload was interrupted two days ago, with its recordings stored and no version.</summary>
public sealed class PruneDuringUploadTests : IAsyncLifetime, IProgress<ProgressUpdate>
{
    private const string Recordings = "site-north/recordings";

    private TwoSiteWorkspace _sites = null!;
    private Action<StageProgress> _onStage = _ => { };

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private FolderStore Store => new(_sites.Clinic.Workspace);

    public async ValueTask InitializeAsync()
    {
        _sites = await TwoSiteWorkspace.MakeAsync();
        Directory.Delete(_sites.PathOf("site-north/datasets"), recursive: true);
        _sites.LetTwoDaysPass();
    }

    [Fact]
    public async Task A_prune_in_the_middle_leaves_what_the_upload_found_stored()
    {
        var prune = new Lazy<int>(() => (int)Task.Run(() => _sites.JsonAsync("prune", "--yes")).Result["spared_recordings"]!);
        _onStage = stage => _ = stage is { Stage: "Sending", Done: 5 } ? prune.Value : 0;

        var upload = await UploadAsync();

        Assert.Equal((true, 10, 0, 10), (prune.IsValueCreated, prune.Value, upload.Sent, _sites.Count(Recordings)));
    }

    [Fact]
    public async Task An_upload_waits_for_a_prune_that_is_already_deleting()
    {
        var waiting = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _onStage = stage => _ = stage.Stage == "Waiting for prune" && waiting.TrySetResult();

        var upload = await PruneLock.HoldAsync(
            Store,
            ["site-north"],
            async _ =>
            {
                var started = UploadAsync();
                Assert.Same(waiting.Task, await Task.WhenAny(waiting.Task, started));
                Directory.Delete(_sites.PathOf(Recordings), recursive: true);
                return started;
            },
            Token);

        Assert.Equal((10, 10), ((await upload).Sent, _sites.Count(Recordings)));
    }

    [Fact]
    public async Task What_an_older_prune_deletes_in_spite_of_the_claim_is_sent_again_before_the_version_is_published()
    {
        var deleted = new Lazy<bool>(() =>
        {
            Directory.Delete(_sites.PathOf(Recordings), recursive: true);
            return true;
        });
        _onStage = stage => _ = stage is { Stage: "Sending", Done: 10 } && deleted.Value;

        Assert.Equal((10, 10), ((await UploadAsync()).Sent, _sites.Count(Recordings)));
    }

    [Fact]
    public async Task An_older_client_that_makes_no_claim_is_known_by_one_new_recording()
    {
        File.SetLastWriteTimeUtc(Directory.GetFiles(_sites.PathOf(Recordings))[0], DateTime.UtcNow);
        await _sites.JsonAsync("prune", "--yes");
        Assert.Equal(10, _sites.Count(Recordings));

        _sites.LetTwoDaysPass();
        await _sites.JsonAsync("prune", "--yes");
        Assert.Equal(0, _sites.Count(Recordings));
    }

    void IProgress<ProgressUpdate>.Report(ProgressUpdate value) => _onStage((StageProgress)value);

    public ValueTask DisposeAsync()
    {
        _sites.Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task<SiteUpload> UploadAsync()
    {
        var north = new Destination(Store, "north", IsLimited: true);
        var plan = await new UploadPlanner(north, this).PlanAsync(new(_sites.Manifest("north"), "arms"), Token);
        return (await new Uploader(north, this).SendAsync(plan, Token)).Sites[0];
    }
}
