using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Datasets;

namespace Biosweep.Tests.Storage.Datasets;

public sealed class DatasetRepositoryTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private DatasetRepository Datasets => new(new FolderStore(_folder.Path));

    [Fact]
    public async Task A_version_number_is_taken_once_at_a_site_of_any_name()
    {
        const string Site = "Київ / №1";
        var history = await Datasets.HistoryAsync("set", Site, Token);

        Assert.True(await Datasets.TryAppendAsync(history, DatasetRepository.Encode(Manifest(Site, "a")), Token));
        Assert.False(await Datasets.TryAppendAsync(history, DatasetRepository.Encode(Manifest(Site, "b")), Token));

        var latest = await Datasets.ReadAsync(Assert.Single(await Datasets.FindLatestAsync("set", null, Token)), Token);
        Assert.Equal((Site, 1, "a"), (latest.Manifest.Site, latest.Version, latest.Manifest.Entries[0].Subject));
    }

    [Theory]
    [InlineData("south", null, "another site")]
    [InlineData("north", "../../site-south/recordings/x", "cannot exist")]
    public async Task A_site_is_not_believed(string claimedSite, string? hash, string fault)
    {
        _folder.Write(Keys.Dataset("site-north", "set", 1), DatasetRepository.Encode(Manifest(claimedSite, "a", hash)));
        _folder.Write("site-north/datasets/set/notes.txt", "no version");

        var place = Assert.Single(await Datasets.FindAsync("set", null, Token));
        var damage = await Assert.ThrowsAsync<DamagedBlobException>(() => Datasets.ReadAsync(place, Token));
        Assert.Contains(fault, damage.Message, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private static DatasetManifest Manifest(string site, string subject, string? hash = null) =>
        new(site, [new("a.wav", subject, "x", new Dictionary<string, string>(), new(hash ?? Keys.Hash([]), 100, [], []), null)]);
}
