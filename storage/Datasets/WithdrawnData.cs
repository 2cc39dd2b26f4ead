using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Text;

namespace Biosweep.Storage.Datasets;

/// <summary>All that was withdrawn from a store. Where nothing was, reading it costs one listing for each site.</summary>
internal sealed class WithdrawnData(DatasetRepository repository, IReadOnlyList<DatasetHistory> histories)
{
    private Task<HashSet<string>>? _ofWithdrawnDatasets;

    public bool IsEmpty { get; } = !histories.Any(history => history.HasWithdrawals);

    /// <summary>The hashes of the withdrawn subjects' recordings, at any site.</summary>
    public HashSet<string> Recordings { get; } = [.. histories.SelectMany(history => history.WithdrawnRecordings)];

    /// <summary>The datasets whose subjects' codes the reader may know. Of the others only the recordings count.</summary>
    public Func<string, bool> ShowsCodesOf { get; init; } = _ => true;

    /// <summary>Two readings with the same stamp give the same answers.</summary>
    public string Stamp => field ??= string.Join('\n', histories.Select(history =>
        $"{history.Container} {history.Name} {ShowsCodesOf(history.Name)} {history.Withdrawals} {history.Stored.Count} "
        + history.Stored.Max(stored => (long?)stored.Written.UtcTicks)));

    /// <summary>
    /// Whether a site has withdrawn this code from any dataset. Where there is no recording, the code is all that tells.
    /// </summary>
    public bool HasSubject(string site, string subject) => !IsEmpty && histories.Any(history =>
        history.Container == Keys.Container(site) && ShowsCodesOf(history.Name) && history.HasWithdrawn(subject));

    /// <summary>Whether an experiment holds a withdrawn recording or column, or names a withdrawn file as excluded.</summary>
    public async Task<bool> WasUsedByAsync(Submission submission, CancellationToken cancellation)
    {
        foreach (var (index, source) in IsEmpty ? [] : submission.Sources.Index())
        {
            var recordings = submission.Recordings.Where(recording => recording.Source == index);
            if (source.Dataset is null
                ? await InLocalManifestAsync(recordings, cancellation)
                : await InDatasetAsync(source, recordings, submission.Excluded, cancellation))
            {
                return true;
            }
        }

        return false;
    }

    private async Task<bool> InLocalManifestAsync(IEnumerable<PinnedRecording> recordings, CancellationToken cancellation)
    {
        var keys = await (_ofWithdrawnDatasets ??= OfWithdrawnDatasetsAsync(cancellation));
        return recordings.Any(one => one.Hash.Length == 0
            ? HasSubject(one.Site, one.Subject) || keys.Contains(KeyOf(one.Site, one.Subject))
            : Recordings.Contains(one.Hash) || keys.Contains(Keys.Recording(one.Site, one.Hash)));
    }

    private async Task<bool> InDatasetAsync(
        PinnedSource source, IEnumerable<PinnedRecording> recordings, IReadOnlyList<Exclusion> excluded,
        CancellationToken cancellation)
    {
        var history = histories.FirstOrDefault(one => one.Name == source.Dataset && one.Container == Keys.Container(source.Site));
        if (history is not { HasWithdrawals: true })
        {
            return false;
        }

        if (source.Version <= history.WithdrawnThrough
            || recordings.Any(recording => history.HasWithdrawn(recording.Subject, recording.Hash))
            || recordings.SelectMany(recording => recording.Columns.Keys).Distinct().Any(history.HasWithdrawnColumn))
        {
            return true;
        }

        var files = excluded.Where(gone => gone.Site == source.Site).Select(gone => gone.File).ToHashSet();
        var pinned = history.Stored.FirstOrDefault(stored => files.Count > 0 && stored.Version == source.Version);
        return (await TryReadAsync(pinned, cancellation))?.Withdrawn.Any(entry => files.Contains(entry.File)) == true;
    }

    private static string KeyOf(string site, string subject) => $"{Keys.Container(site)} {Spelling.Fold(subject)}";

    /// <summary>
    /// The keys of the recordings and subjects that only withdrawn versions list. Pruning removes those versions.
    /// </summary>
    private async Task<HashSet<string>> OfWithdrawnDatasetsAsync(CancellationToken cancellation)
    {
        var versions = histories.SelectMany(history => history.Stored)
            .ToLookup(stored => stored.Version <= stored.History.WithdrawnThrough);
        var keys = await KeysAsync(versions[true]);
        var containers = versions[true].Select(stored => stored.History.Container).ToHashSet();
        keys.ExceptWith(await KeysAsync(versions[false].Where(stored => containers.Contains(stored.History.Container))));
        return keys;

        async Task<HashSet<string>> KeysAsync(IEnumerable<StoredVersion> stored) =>
        [
            .. (await Concurrently.MapAsync([.. stored], atOnce: 4, one => TryReadAsync(one, cancellation), cancellation))
                .OfType<DatasetVersion>()
                .Select(version => version.Manifest)
                .SelectMany(manifest => manifest.Entries.Hashes().Select(hash => Keys.Recording(manifest.Site, hash))
                    .Concat(manifest.Entries.Select(entry => KeyOf(manifest.Site, entry.Subject)))),
        ];
    }

    // A version that a newer biosweep wrote must not keep other sites' results from being read.
    private async Task<DatasetVersion?> TryReadAsync(StoredVersion? stored, CancellationToken cancellation)
    {
        try
        {
            return await repository.TryReadAsync(stored, cancellation);
        }
        catch (NewerFormatException)
        {
            return null;
        }
    }
}
