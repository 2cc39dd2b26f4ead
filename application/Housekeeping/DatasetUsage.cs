using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Housekeeping;

/// <summary>Which recordings the datasets use, and what has been withdrawn from them.</summary>
internal sealed class DatasetUsage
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
    public List<DatasetHistory> ToRepublish { get; } = [];

    /// <exception cref="StoreException">A version cannot be read, so nobody knows what it uses.</exception>
    public static async Task<DatasetUsage> ReadAsync(IStore store, CancellationToken cancellation)
    {
        var (usage, repository) = (new DatasetUsage(), new DatasetRepository(store));
        var histories = await repository.HistoriesAsync(null, null, cancellation);
        usage.Withdrawn.UnionWith(await new Withdrawals(store).RecordingsAsync(histories, cancellation));
        foreach (var history in histories)
        {
            usage._histories[Keys.Versions(history.Container, history.Name)] = history;
            foreach (var stored in history.Stored)
            {
                try
                {
                    usage.Add(stored, await repository.ReadAsync(stored, cancellation));
                }
                catch (DamagedBlobException) when (stored.Version <= history.WithdrawnThrough)
                {
                    usage.Obsolete.Add(stored.Blob);
                }
            }
        }

        usage.StillUsed = usage.Withdrawn.RemoveWhere(usage.Used.Contains);
        return usage;
    }

    /// <summary>Whether an experiment has rows of something withdrawn, or names it among its exclusions.</summary>
    public bool UsedWithdrawn(Submission submission)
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

    private void Add(StoredVersion stored, DatasetVersion version)
    {
        var (site, entries) = version.Manifest;
        var withdrawn =
            stored.Version <= stored.History.WithdrawnThrough ? [.. entries, .. version.Withdrawn] : version.Withdrawn;
        Withdrawn.UnionWith(KeysOf(site, withdrawn));
        _withdrawnFiles.UnionWith(withdrawn.Select(entry => FileIn(stored.Key, entry.File)));
        if (withdrawn.Count == 0 || stored == stored.History.Latest)
        {
            Used.UnionWith(KeysOf(site, entries));
        }

        if (withdrawn.Count > 0)
        {
            Obsolete.Add(stored.Blob);
            if (stored == stored.History.Latest)
            {
                ToRepublish.Add(stored.History);
            }
        }
    }
}
