using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Datasets;

namespace Biosweep.Application.Housekeeping;

/// <summary>Which recordings the datasets and the uploads under way use, and what has been withdrawn from them.</summary>
internal sealed class DatasetUsage(IReadOnlyList<DatasetHistory> histories, WithdrawnData withdrawn)
{
    private readonly HashSet<string> _inWithdrawnLines = [];

    public IReadOnlyList<DatasetHistory> Histories => histories;

    public WithdrawnData Withdrawn => withdrawn;

    /// <summary>The keys of the recordings that some remaining version lists.</summary>
    public HashSet<string> Used { get; } = [];

    /// <summary>The keys of those that an upload is about to publish.</summary>
    public HashSet<string> Claimed { get; } = [];

    /// <summary>The versions that were withdrawn or list a withdrawn subject.</summary>
    public List<BlobEntry> Obsolete { get; } = [];

    public List<BlobEntry> EndedClaims { get; } = [];

    /// <summary>The datasets that still list something withdrawn, after an interruption or an older client's upload.</summary>
    public HashSet<DatasetHistory> Unapplied { get; } = [];

    /// <summary>The latest version of each dataset, with the keys of its recordings.</summary>
    public List<(StoredVersion Version, string[] Keys)> Latest { get; } = [];

    /// <param name="store">The store.</param>
    /// <param name="claims">Listed before this call, since a claim goes only once its version is there.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="StoreException">A version cannot be read, so nobody knows what it uses.</exception>
    public static async Task<DatasetUsage> ReadAsync(IStore store, IEnumerable<BlobEntry> claims, CancellationToken cancellation)
    {
        var repository = new DatasetRepository(store);
        var histories = await repository.HistoriesAsync(null, null, cancellation);
        var usage = new DatasetUsage(histories, new(repository, histories));
        foreach (var stored in histories.SelectMany(history => history.Stored))
        {
            try
            {
                usage.Add(stored, await repository.ReadAsync(stored, cancellation));
            }
            catch (DamagedBlobException) when (stored.Version <= stored.History.WithdrawnThrough)
            {
                usage.Obsolete.Add(stored.Blob);
            }
        }

        foreach (var blob in claims)
        {
            usage.Add(blob, await new UploadClaims(store).ReadAsync(blob, cancellation));
        }

        return usage;
    }

    public bool IsWithdrawn(string key) => _inWithdrawnLines.Contains(key) || withdrawn.Recordings.Contains(Keys.NameOf(key));

    private void Add(StoredVersion stored, DatasetVersion version)
    {
        var history = stored.History;
        var gone = stored.Version <= history.WithdrawnThrough ? version.Stored.Entries : version.Withdrawn;
        _inWithdrawnLines.UnionWith(KeysOf(gone));
        if (gone.Count > 0)
        {
            Obsolete.Add(stored.Blob);
        }

        if (gone.Count == 0 || stored == history.Latest)
        {
            Used.UnionWith(KeysOf(version.Manifest.Entries));
            if (gone.Count > 0 || version.Stored.ColumnNames().Any(history.HasWithdrawnColumn))
            {
                Unapplied.Add(history);
            }
        }

        if (stored == history.Latest)
        {
            Latest.Add((stored, [.. KeysOf(version.Manifest.Entries)]));
        }

        IEnumerable<string> KeysOf(IEnumerable<DatasetEntry> entries) =>
            entries.StoredHashes().Select(hash => Keys.Recordings(history.Container) + hash);
    }

    private void Add(BlobEntry blob, UploadClaim? claim)
    {
        var container = Keys.ContainerOf(blob.Key);
        if (claim is null
            || histories.Any(one => one.Container == container && one.Name == claim.Dataset && one.LastNumber >= claim.Version))
        {
            EndedClaims.Add(blob);
        }
        else
        {
            Claimed.UnionWith(claim.Recordings.Except(withdrawn.Recordings).Select(hash => Keys.Recordings(container) + hash));
        }
    }
}
