using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Housekeeping;

/// <summary>Withdraws datasets and subjects. It only ever adds blobs to the site's container, as an upload URL can.</summary>
internal sealed class Withdrawals(IStore store)
{
    private const int MaxRecordBytes = 64 << 20;

    private readonly DatasetRepository _repository = new(store);

    /// <summary>Withdraws every version so far. False if there was none left to withdraw.</summary>
    public async Task<bool> WithdrawDatasetAsync(DatasetHistory history, CancellationToken cancellation)
    {
        if (history.Latest is { } latest)
        {
            await WriteAsync(Keys.WithdrawnDataset(history.Container, history.Name, latest.Version), [], cancellation);
        }

        return history.Latest is not null;
    }

    /// <summary>Withdraws a subject from every version, past and future. False if that was done before.</summary>
    /// <exception cref="InputException">No version has that subject.</exception>
    public async Task<bool> WithdrawSubjectAsync(DatasetHistory history, string code, CancellationToken cancellation)
    {
        var isNew = !history.HasWithdrawn(code);
        if (isNew)
        {
            await RecordSubjectAsync(history, code, cancellation);
        }

        await RepublishAsync(history, cancellation);
        return isNew;
    }

    /// <summary>
    /// If the latest version names a withdrawn subject, adds one that does not, so that the older can be pruned.
    /// </summary>
    public async Task RepublishAsync(DatasetHistory history, CancellationToken cancellation)
    {
        while (true)
        {
            var blobs = await store.ListAsync(Keys.Versions(history.Container, history.Name), cancellation);
            history = new(history.Container, history.Name, blobs);
            if (history.Latest is not { } latest
                || await _repository.ReadAsync(latest, cancellation) is not { Withdrawn.Count: > 0 } version)
            {
                return;
            }

            if (version.Manifest.Entries.Count == 0
                ? await WithdrawDatasetAsync(history, cancellation)
                : await _repository.TryAppendAsync(history, DatasetRepository.Encode(version.Manifest), cancellation))
            {
                return;
            }
        }
    }

    /// <summary>The site's other datasets whose latest version has a subject of this code.</summary>
    public async Task<IReadOnlyList<string>> OtherDatasetsWithAsync(
        DatasetHistory history, string code, CancellationToken cancellation)
    {
        var names = new List<string>();
        foreach (var other in DatasetHistory.In(await store.ListAsync(Keys.Datasets(history.Container), cancellation)))
        {
            if (other.Latest is { } latest && (await EntriesAsync(latest, cancellation)).Any(entry => Is(entry, code)))
            {
                names.Add(other.Name);
            }
        }

        return names;
    }

    /// <summary>The keys of the recordings of the subjects withdrawn from these datasets.</summary>
    public async Task<HashSet<string>> RecordingsAsync(IEnumerable<DatasetHistory> histories, CancellationToken cancellation)
    {
        var recordings = new HashSet<string>();
        foreach (var history in histories)
        {
            foreach (var key in history.Withdrawals)
            {
                var hashes = await ReadAsync(key, cancellation);
                recordings.UnionWith(hashes.Select(hash => Keys.Recordings(history.Container) + hash));
            }
        }

        return recordings;
    }

    private static bool Is(DatasetEntry entry, string code) => Spelling.Fold(entry.Subject) == Spelling.Fold(code);

    private static IEnumerable<string> HashesOf(IEnumerable<DatasetEntry> entries) =>
        entries.Select(entry => entry.Content?.Hash).OfType<string>();

    private async Task RecordSubjectAsync(DatasetHistory history, string code, CancellationToken cancellation)
    {
        var versions = await Concurrently.MapAsync(
            history.Stored, atOnce: 1, stored => EntriesAsync(stored, cancellation), cancellation);
        var all = versions.SelectMany(entries => entries).ToList();
        var own = all.FindAll(entry => Is(entry, code));
        if (own.Count == 0)
        {
            var hint = Spelling.Suggest(code, all.Select(entry => entry.Subject).Distinct());
            throw new InputException("--subject", $"{history.Name} at {history.Site} has no subject {code}.{hint}");
        }

        // A recording that a correction has since given to someone else is theirs.
        string[] recordings = [.. HashesOf(own).Except(HashesOf(versions[^1].Where(entry => !Is(entry, code))))];
        foreach (var key in own.Select(entry => Keys.WithdrawnSubject(history.Container, history.Name, entry.Subject)).Distinct())
        {
            await WriteAsync(key, recordings, cancellation);
        }
    }

    private async Task<IReadOnlyList<string>> ReadAsync(string key, CancellationToken cancellation)
    {
        try
        {
            return await store.ReadAsync(key, MaxRecordBytes, cancellation) is { } blob
                ? Document.Read(key, blob.Bytes, DatasetJson.Default.Withdrawal).Recordings
                : [];
        }
        catch (DamagedBlobException)
        {
            // Its key still withdraws, and the versions that are to be pruned name the same recordings.
            return [];
        }
    }

    private Task WriteAsync(string key, string[] recordings, CancellationToken cancellation) =>
        store.WriteAsync(
            key, Document.Write(new Withdrawal(recordings), DatasetJson.Default.Withdrawal), Durability.Flushed, cancellation);

    // Damage to one version must not stand in the way of a withdrawal.
    private async Task<IReadOnlyList<DatasetEntry>> EntriesAsync(StoredVersion stored, CancellationToken cancellation)
    {
        try
        {
            return (await _repository.ReadAsync(stored, cancellation)).Manifest.Entries;
        }
        catch (DamagedBlobException)
        {
            return [];
        }
    }
}
