using Biosweep.Application.Backends;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Housekeeping;

/// <summary>What pruning would remove. Making one changes nothing.</summary>
/// <param name="Experiments">The experiments that go.</param>
/// <param name="Batches">The blobs, in an order of removal that may be broken off anywhere.</param>
/// <param name="Leftovers">A workspace's own files that go.</param>
/// <param name="ToRepublish">The datasets that need a version without their withdrawn subjects first.</param>
/// <param name="Spared">How many recordings nothing uses yet, but an upload or a run under way may be about to.</param>
/// <param name="StillUsed">How many withdrawn recordings stay, because a dataset still lists them.</param>
internal sealed record PrunePlan(
    IReadOnlyList<RemovedExperiment> Experiments,
    IReadOnlyList<BlobBatch> Batches,
    IReadOnlyList<FileInfo> Leftovers,
    IReadOnlyList<DatasetHistory> ToRepublish,
    int Spared,
    int StillUsed)
{
    private const string ExperimentsKind = "experiments";
    private const string LeftoversKind = "leftovers";

    private static readonly TimeSpan Grace = TimeSpan.FromDays(1);

    /// <summary>The id of the experiment that the user asked to remove.</summary>
    public string? AlsoRemove { get; init; }

    public IEnumerable<BlobEntry> Blobs => Batches.SelectMany(batch => batch.Blobs);

    public bool IsEmpty => Leftovers.Count == 0 && !Blobs.Any();

    public PruneResult Result(bool removed)
    {
        var kinds = Batches.GroupBy(batch => batch.Kind, batch => batch.Blobs).OrderBy(kind => kind.Key == LeftoversKind);
        return new(removed, new(kinds.Select(Total)), Experiments, Spared, StillUsed);

        KeyValuePair<string, KindTotal> Total(IGrouping<string, IReadOnlyList<BlobEntry>> kind)
        {
            var files = kind.Key == LeftoversKind ? Leftovers : [];
            long[] sizes = [.. kind.SelectMany(blobs => blobs).Select(blob => blob.Bytes), .. files.Select(file => file.Length)];
            return new(kind.Key, new(kind.Key == ExperimentsKind ? Experiments.Count : sizes.Length, sizes.Sum()));
        }
    }

    /// <param name="backend">The store to look through.</param>
    /// <param name="alsoRemove">The id of an experiment that goes in any case.</param>
    /// <param name="cancellation">Stops the looking.</param>
    public static async Task<PrunePlan> MakeAsync(Backend backend, string? alsoRemove, CancellationToken cancellation)
    {
        // Blobs are listed before their users are read, so that nothing written meanwhile can be taken for unused.
        var (store, now) = (backend.Store, DateTimeOffset.UtcNow);
        var recordings = new List<BlobEntry>();
        foreach (var container in (await store.ListContainersAsync(cancellation)).Where(Keys.IsSite))
        {
            recordings.AddRange(await HashedAsync(Keys.Recordings(container)));
        }

        BlobBatch[] derived =
        [
            new("plans", await HashedAsync(Keys.Plans), MayBeNewer: true),
            new("tables", await HashedAsync(Keys.Tables), MayBeNewer: true),
            new("units", await HashedAsync(Keys.Units), MayBeNewer: true),
            new("features", await HashedAsync(Keys.Features), MayBeNewer: true),
        ];
        List<BlobEntry> marks = [.. await NamedAsync(Keys.Unfinished, ""), .. await NamedAsync(Keys.Cancellations, "")];
        var states = await NamedAsync(Keys.States, ".json");
        var submissions = await NamedAsync(Keys.Submissions, ".json");

        var datasets = await DatasetUsage.ReadAsync(store, cancellation);
        var experiments = new ExperimentUsage(backend, datasets, alsoRemove);
        await experiments.ReadAsync(states, submissions, now - Grace, cancellation);

        recordings.RemoveAll(blob => datasets.Used.Contains(blob.Key) || experiments.Used.Contains(blob.Key));
        var spared = recordings.RemoveAll(blob => blob.Written > now - Grace && !datasets.Withdrawn.Contains(blob.Key));
        BlobBatch[] batches =
        [
            // Marks first, or a silo would wake the experiment. A state left without its submission counts as half removed.
            new(LeftoversKind, marks),
            new(ExperimentsKind, submissions),
            new(ExperimentsKind, states),
            .. derived,
            new("recordings", recordings, MayBeNewer: true),

            // Last, since they are how the next run would know which recordings were withdrawn.
            new("versions", datasets.Obsolete),
        ];
        var folder = (backend as Workspace)?.Folder;
        return new(
            experiments.Removed,
            [.. batches.Select(batch =>
                batch with { Blobs = [.. batch.Blobs.Where(blob => !experiments.Used.Contains(blob.Key))] })],
            folder is null ? [] : [.. LeftoverFiles.In(folder, id => experiments.Used.Contains(Keys.Submission(id)), now)],
            datasets.ToRepublish,
            spared,
            datasets.StillUsed);

        // Blobs whose names biosweep would not give are left alone.
        async Task<List<BlobEntry>> HashedAsync(string prefix) =>
            [.. (await store.ListAsync(prefix, cancellation)).Where(blob => Keys.IsHash(blob.Key[prefix.Length..]))];

        async Task<List<BlobEntry>> NamedAsync(string prefix, string extension) =>
        [
            .. (await store.ListAsync(prefix, cancellation))
                .Where(blob => Keys.IsOfExperiment(blob.Key, prefix, extension)),
        ];
    }
}

/// <summary>
/// Blobs of one kind that may be deleted in any order. <c>MayBeNewer</c> says that their format has not been checked yet.
/// </summary>
internal sealed record BlobBatch(string Kind, IReadOnlyList<BlobEntry> Blobs, bool MayBeNewer = false);

internal sealed record KindTotal(int Count, long Bytes);

internal sealed record PruneResult(
    bool Removed,
    OrderedDictionary<string, KindTotal> Kinds,
    IReadOnlyList<RemovedExperiment> Experiments,
    int SparedRecordings,
    int WithdrawnButUsed);
