using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Application.Housekeeping;
using Biosweep.Application.Uploading;
using Biosweep.Storage.Blobs;
using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Client.Housekeeping;

public sealed class UseCaseTests(AzuriteServer azurite) : IClassFixture<AzuriteServer>
{
    private static readonly Progress<ProgressUpdate> Silent = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Data_is_uploaded_listed_withdrawn_and_pruned_with_no_terminal()
    {
        using var clinic = new Clinic();
        await using var backend = new Workspace(new FolderStore(clinic.Workspace));
        var (north, pruner) = (new Destination(backend.Store, "north", IsLimited: false), new Pruner(backend, Silent));

        var plan = await new UploadPlanner(north, Silent).PlanAsync(new(clinic.Record(subjects: 3), "Arms"), Token);
        var upload = Assert.Single((await new Uploader(north, Silent).SendAsync(plan, Token)).Sites);
        Assert.Equal((1, 3), (upload.Version, upload.Sent));

        Assert.False((await new Withdrawer(north).WithdrawSubjectAsync("arms", "patient-01", Token)).AlreadyWithdrawn);
        await pruner.RemoveAsync(await pruner.PlanAsync(null, Token), Token);

        var listed = Assert.Single(await DatasetLister.ListAsync(backend.Store, "arms", Silent, Token));
        Assert.Equal((2, 2), (listed.Version, listed.Subjects));
        Assert.Equal(2, (await backend.Store.ListAsync("site-north/recordings/", Token)).Count);
    }

    [Fact]
    public async Task A_site_is_added_listed_and_revoked_with_no_terminal()
    {
        var sites = new SiteManager(StorageAccount.Parse(azurite.NewAccount())!);

        await sites.AddAsync("north", days: 2, Token);
        Assert.NotNull(Assert.Single(await sites.ListAsync(Token)).Expires);

        await sites.RevokeAsync("north", Token);
        Assert.Null(Assert.Single(await sites.ListAsync(Token)).Expires);
    }
}
