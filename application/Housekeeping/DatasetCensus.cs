using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Housekeeping;

/// <summary>Which recordings the datasets use, and what has been withdrawn from them.</summary>
internal sealed class DatasetCensus
{
    private readonly Dictionary<string, DatasetHistory> _histories = [];
    private readonly HashSet<string> _withdrawnFiles = [];

    /// <summary>The keys of the recordings that some remaining version lists.</summary>
    public HashSet<string> Used { get; } = [];

    /// <summary>The keys of the withdrawn recordings that none lists.</summary>
    public HashSet<string> Withdrawn { get; } = [];

    /// <summary>How many withdrawn recordings stay, because a remaining version lists them too.</summary>
    public int StillUsed { get; private set; }

    /// <summary>The versions that were withdrawn or name a withdrawn subject.</summary>
    public List<BlobEntry> Obsolete { get; } = [];

    /// <summary>
    /// The datasets whose latest version is among those, because a withdrawal was interrupted or raced an upload.
    /// </summary>
    public List<DatasetHistory> ToRenew { get; } = [];

    /// <exception cref="StoreException">A version cannot be read, so nobody knows what it uses.</exception>
    public static async Task<DatasetCensus> TakeAsync(IStore store, CancellationToken cancellation)
    {
        var (census, repository) = (new DatasetCensus(), new DatasetRepository(store));
        var histories = await repository.HistoriesAsync(null, null, cancellation);
        census.Withdrawn.UnionWith(await new Withdrawals(store).RecordingsAsync(histories, cancellation));
        foreach (var history in histories)
        {
            census._histories[Keys.Versions(history.Container, history.Name)] = history;
            foreach (var place in history.Stored)
            {
                try
                {
                    census.Add(place, await repository.ReadAsync(place, cancellation));
                }
                catch (DamagedBlobException) when (place.Version <= history.WithdrawnThrough)
                {
                    census.Obsolete.Add(place.Blob);
                }
            }
        }

        census.StillUsed = census.Withdrawn.RemoveWhere(census.Used.Contains);
        return census;
    }

    /// <summary>Whether an experiment has rows of something withdrawn, or names it among its exclusions.</summary>
    public bool Taints(Submission submission)
    {
        var histories = submission.Sources.Select(HistoryOf).ToList();
        return submission.Recordings.Any(IsWithdrawn) || submission.Sources.Any(ExcludesWithdrawn);

        bool IsWithdrawn(PinnedRecording recording) =>
            Withdrawn.Contains(recording.Key)
            || (histories[recording.Source] is { } history
                && (submission.Sources[recording.Source].Version <= history.WithdrawnThrough
                    || history.HasWithdrawn(recording.Subject)));

        bool ExcludesWithdrawn(PinnedSource source) =>
            source is { Dataset: { } name, Version: { } version } && submission.Excluded.Any(gone =>
                _withdrawnFiles.Contains(FileIn(Keys.Dataset(Keys.Container(gone.Site), name, version), gone.File)));
    }

    private static string FileIn(string version, string file) => $"{version}/{file}";

    private static IEnumerable<string> KeysOf(string site, IEnumerable<DatasetEntry> entries) =>
        entries.Where(entry => entry.Content is not null).Select(entry => Keys.Recording(site, entry.Content!.Hash));

    private DatasetHistory? HistoryOf(PinnedSource source) =>
        source.Dataset is { } name ? _histories.GetValueOrDefault(Keys.Versions(Keys.Container(source.Site), name)) : null;

    private void Add(DatasetPlace place, DatasetVersion version)
    {
        var (site, entries) = version.Manifest;
        var withdrawn = place.Version <= place.History.WithdrawnThrough ? [.. entries, .. version.Withdrawn] : version.Withdrawn;
        Withdrawn.UnionWith(KeysOf(site, withdrawn));
        _withdrawnFiles.UnionWith(withdrawn.Select(entry => FileIn(place.Key, entry.File)));
        if (withdrawn.Count == 0 || place == place.History.Latest)
        {
            Used.UnionWith(KeysOf(site, entries));
        }

        if (withdrawn.Count > 0)
        {
            Obsolete.Add(place.Blob);
            if (place == place.History.Latest)
            {
                ToRenew.Add(place.History);
            }
        }
    }
}
