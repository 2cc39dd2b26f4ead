using Biosweep.Signals.Formats;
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
    private const int MaxWithdrawalBytes = 64 << 20;

    public static byte[] Encode(DatasetManifest manifest) =>
        Document.Write(
            manifest, DatasetJson.Default.DatasetManifest, manifest.HasEvents ? StoredFormat.Version : StoredFormat.First);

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
        var containers = site is null ? await store.ListSitesAsync(cancellation) : [Keys.Container(site)];
        var found = await Concurrently.MapAsync(
            containers, StoreExtensions.Concurrency, container => HistoriesInAsync(container, cancellation), cancellation);
        return [.. found.SelectMany(histories => histories).Where(history => name is null || history.Name == name)];
    }

    /// <summary>One site's history of a dataset, which is empty if the site never had it.</summary>
    public Task<DatasetHistory> HistoryAsync(string name, string site, CancellationToken cancellation) =>
        RefreshAsync(new(Keys.Container(site), name, []), cancellation);

    public async Task<DatasetHistory> RefreshAsync(DatasetHistory history, CancellationToken cancellation) =>
        (await HistoriesInAsync(history.Container, cancellation)).Find(found => found.Name == history.Name) ?? history;

    /// <summary>A version without its withdrawn subjects, recordings and columns.</summary>
    /// <exception cref="DamagedBlobException">It is damaged, or names another site.</exception>
    public async Task<DatasetVersion> ReadAsync(StoredVersion stored, CancellationToken cancellation)
    {
        if (stored.History.NewerWithdrawal is { } newer)
        {
            throw newer;
        }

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

        var history = stored.History;
        if (!history.HasWithdrawals)
        {
            return new(stored.Name, stored.Version, Keys.Hash(blob.Bytes), stored.Written, manifest);
        }

        var isWithdrawn = manifest.Entries.ToLookup(entry => history.HasWithdrawn(entry.Subject, entry.Content?.Hash));
        var remaining = new DatasetManifest(manifest.Site, [.. isWithdrawn[false]]).Without(history.HasWithdrawnColumn);
        var hash = Keys.Hash(remaining.Entries.SequenceEqual(manifest.Entries) ? blob.Bytes : Encode(remaining));
        return new(stored.Name, stored.Version, hash, stored.Written, remaining)
        {
            Stored = manifest,
            Withdrawn = [.. isWithdrawn[true]],
        };
    }

    /// <summary>The same, or null if it is damaged or gone.</summary>
    public async Task<DatasetVersion?> TryReadAsync(StoredVersion? stored, CancellationToken cancellation)
    {
        try
        {
            return stored is null ? null : await ReadAsync(stored, cancellation);
        }
        catch (DamagedBlobException)
        {
            return null;
        }
    }

    /// <summary>The histories of one container, with the recordings that each may not list.</summary>
    public async Task<List<DatasetHistory>> HistoriesInAsync(string container, CancellationToken cancellation)
    {
        List<DatasetHistory> histories = [.. DatasetHistory.In(await store.ListAsync(Keys.Datasets(container), cancellation))];
        await Concurrently.ForEachAsync(
            [.. histories.SelectMany(history => history.SubjectWithdrawals.Select(key => (Owner: history, Key: key)))],
            StoreExtensions.Concurrency,
            async record =>
            {
                var withdrawal = await ReadWithdrawalAsync(record.Owner, record.Key, cancellation);
                lock (histories)
                {
                    histories.FindAll(history => history == record.Owner || withdrawal.KeptIn?.Contains(history.Name) == false)
                        .ForEach(history => history.WithdrawnRecordings.UnionWith(withdrawal.Recordings.Where(Keys.IsHash)));
                }
            },
            cancellation);
        return histories;
    }

    private async Task<Withdrawal> ReadWithdrawalAsync(DatasetHistory owner, string key, CancellationToken cancellation)
    {
        try
        {
            var blob = await store.ReadAsync(key, MaxWithdrawalBytes, cancellation);
            return blob is null ? new([]) : Document.Read(key, blob.Bytes, DatasetJson.Default.Withdrawal);
        }
        catch (StoreException fault) when (fault is DamagedBlobException or NewerFormatException)
        {
            // Its key still withdraws the code, and one site's fault must not hide the other sites' datasets.
            owner.NewerWithdrawal ??= fault as NewerFormatException;
            return new([]);
        }
    }

    // The serialiser does not look for nulls inside lists and maps.
    private static bool IsWhole(DatasetEntry? entry) =>
        entry is not null && entry.Columns.Values.All(value => value is not null) && (entry.Content is { } content
            ? Keys.IsHash(content.Hash) && content.Bytes > 0 && content.Bytes <= Limits.RecordingBytes
                && content.Channels.All(channel =>
                    channel is { Samples: >= 0, Rate: null or > 0 } && channel.Samples <= content.Bytes)
                && content.Channels.Select(channel => channel.Runs).Append(content.Events).SelectMany(events => events ?? [])
                    .All(item => item is { Duration: >= 0 } && double.IsFinite(item.Seconds + item.Duration.Value))
                && content.Beats.All(beats => beats is { Count: > 0 })
                && content.Beats.Sum(beats => (long)beats.Count) <= content.Bytes
            : entry.Fault is not null);
}
