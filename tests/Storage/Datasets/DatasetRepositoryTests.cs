using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Datasets;

namespace Biosweep.Tests.Storage.Datasets;

public sealed class DatasetShelfTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private DatasetRepository Shelf => new(new FolderStore(_folder.Path));

    [Fact]
    public async Task A_new_version_is_made_only_when_something_changed()
    {
        Assert.Equal((1, true), await Shelf.PublishAsync("set", Manifest("north", "a"), Token));
        Assert.Equal((1, false), await Shelf.PublishAsync("set", Manifest("north", "a"), Token));
        Assert.Equal((2, true), await Shelf.PublishAsync("set", Manifest("north", "b"), Token));
        Assert.Equal((1, true), await Shelf.PublishAsync("set", Manifest("Київ / №1", "c"), Token));

        var places = await Shelf.FindLatestAsync("set", null, Token);
        var latest = await Task.WhenAll(places.Select(place => Shelf.ReadAsync(place, Token)));
        Assert.Equal(
            [("north", "b"), ("Київ / №1", "c")],
            latest.Select(version => (version.Manifest.Site, version.Manifest.Entries[0].Subject))
                .OrderBy(pair => pair.Subject));
    }

    [Fact]
    public async Task Uploads_at_the_same_time_each_get_a_version()
    {
        var versions = await Task.WhenAll(
            Enumerable.Range(0, 6).Select(i => Task.Run(() => Shelf.PublishAsync("set", Manifest("north", $"s{i}"), Token))));

        Assert.Equal([1, 2, 3, 4, 5, 6], versions.Select(made => made.Version).Order());
    }

    [Theory]
    [InlineData("south", null, "another site")]
    [InlineData("north", "../../site-south/recordings/x", "cannot exist")]
    public async Task A_site_is_not_believed(string claimedSite, string? hash, string fault)
    {
        _folder.Write(Keys.Dataset("site-north", "set", 1), DatasetRepository.Encode(Manifest(claimedSite, "a", hash)));
        _folder.Write("site-north/datasets/set/notes.txt", "no version");

        var place = Assert.Single(await Shelf.FindAsync("set", null, Token));
        var damage = await Assert.ThrowsAsync<DamagedBlobException>(() => Shelf.ReadAsync(place, Token));
        Assert.Contains(fault, damage.Message, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private static DatasetManifest Manifest(string site, string subject, string? hash = null) =>
        new(site, [new("a.wav", subject, "x", new Dictionary<string, string>(), new(hash ?? Keys.Hash([]), 100, [], []), null)]);
}
