using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Datasets;

namespace Biosweep.Storage.Datasets;

/// <summary>
/// The versions of every site's datasets, less what was withdrawn. A manifest is validated when it is read.
/// </summary>
internal sealed class DatasetRepository(IStore store)
{
    private const int MaxManifestBytes = 512 << 20;

    public static byte[] Encode(DatasetManifest manifest) =>
        Document.Write(
            manifest, DatasetJson.Default.DatasetManifest, manifest.HasEvents ? StoredFormat.Version : StoredFormat.First);

    /// <summary>Adds a version, unless the latest one says the same. Its recordings must be stored already.</summary>
    /// <exception cref="StoreException">It lists a subject who was withdrawn.</exception>
    public async Task<(int Version, bool IsNew)> PublishAsync(
        string name, DatasetManifest manifest, CancellationToken cancellation)
    {
        var bytes = Encode(manifest);
        while (true)
        {
            var history = await HistoryAsync(name, manifest.Site, cancellation);
            if (manifest.Entries.FirstOrDefault(entry => history.HasWithdrawn(entry.Subject)) is { } withdrawn)
            {
                throw new StoreException(history.Refusal(withdrawn.Subject));
            }

            if (history.Latest is { } latest && await store.HoldsAsync(latest.Key, bytes, cancellation))
            {
                return (latest.Version, false);
            }

            if (await TryAppendAsync(history, bytes, cancellation))
            {
                return (history.LastNumber + 1, true);
            }
        }
    }

    /// <summary>Adds the version after those of <paramref name="history"/>. False if someone else did first.</summary>
    public async Task<bool> TryAppendAsync(DatasetHistory history, byte[] manifest, CancellationToken cancellation)
    {
        var key = Keys.Dataset(history.Container, history.Name, history.LastNumber + 1);
        return await store.TryReplaceAsync(key, manifest, tag: null, cancellation) is not null;
    }

    /// <summary>The versions at one site, or at all, of one dataset or of all: by container, name and version.</summary>
    public async Task<IReadOnlyList<StoredVersion>> FindAsync(string? name, string? site, CancellationToken cancellation) =>
        [.. (await HistoriesAsync(name, site, cancellation)).SelectMany(history => history.Current)];

    /// <summary>Of <see cref="FindAsync"/>, each site's latest version of each dataset.</summary>
    public async Task<IReadOnlyList<StoredVersion>> FindLatestAsync(string? name, string? site, CancellationToken cancellation) =>
        [.. (await HistoriesAsync(name, site, cancellation)).Select(history => history.Latest).OfType<StoredVersion>()];

    /// <summary>Everything stored of one dataset or of all, at one site or at all, what was withdrawn included.</summary>
    public async Task<IReadOnlyList<DatasetHistory>> HistoriesAsync(string? name, string? site, CancellationToken cancellation)
    {
        IReadOnlyList<string> containers = site is null
            ? [.. (await store.ListContainersAsync(cancellation)).Where(Keys.IsSite)]
            : [Keys.Container(site)];
        var found = await Concurrently.MapAsync(
            containers,
            StoreExtensions.Concurrency,
            container => store.ListAsync(name is null ? Keys.Datasets(container) : Keys.Versions(container, name), cancellation),
            cancellation);
        return [.. found.SelectMany(DatasetHistory.In)];
    }

    /// <summary>One site's history of a dataset, which is empty if the site never had it.</summary>
    public async Task<DatasetHistory> HistoryAsync(string name, string site, CancellationToken cancellation) =>
        await HistoriesAsync(name, site, cancellation) is [var history] ? history : new(Keys.Container(site), name, []);

    /// <summary>A version without its withdrawn subjects.</summary>
    /// <exception cref="DamagedBlobException">It is damaged, or names another site.</exception>
    public async Task<DatasetVersion> ReadAsync(StoredVersion stored, CancellationToken cancellation)
    {
        var blob = await store.ReadAsync(stored.Key, MaxManifestBytes, cancellation)
            ?? throw new DamagedBlobException(stored.Key, "is missing");
        var manifest = Document.Read(stored.Key, blob.Bytes, DatasetJson.Default.DatasetManifest);
        if (Keys.Container(manifest.Site) != stored.History.Container)
        {
            throw new DamagedBlobException(stored.Key, "claims to come from another site");
        }

        if (!manifest.Entries.All(IsWhole))
        {
            throw new DamagedBlobException(stored.Key, "lists a recording that cannot exist");
        }

        DatasetEntry[] withdrawn = [.. manifest.Entries.Where(entry => stored.History.HasWithdrawn(entry.Subject))];
        if (withdrawn.Length > 0)
        {
            manifest =
                manifest with { Entries = [.. manifest.Entries.Where(entry => !stored.History.HasWithdrawn(entry.Subject))] };
        }

        var hash = Keys.Hash(withdrawn.Length > 0 ? Encode(manifest) : blob.Bytes);
        return new(stored.Name, stored.Version, hash, stored.Written, manifest) { Withdrawn = withdrawn };
    }

    // The serialiser does not look for nulls inside lists and maps.
    private static bool IsWhole(DatasetEntry? entry) =>
        entry is not null && entry.Columns.Values.All(value => value is not null) && (entry.Content is { } content
            ? Keys.IsHash(content.Hash) && content.Bytes > 0 && content.Bytes <= Array.MaxLength
                && content.Channels.All(channel =>
                    channel is { Samples: >= 0, Rate: null or > 0 } && channel.Samples <= content.Bytes)
                && content.Channels.Select(channel => channel.Runs).Append(content.Events).SelectMany(events => events ?? [])
                    .All(item => item is { Duration: >= 0 } && double.IsFinite(item.Seconds + item.Duration.Value))
                && content.Beats.All(beats => beats is { Count: > 0 })
                && content.Beats.Sum(beats => (long)beats.Count) <= content.Bytes
            : entry.Fault is not null);
}
