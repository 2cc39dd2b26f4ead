using Biosweep.Application.Backends;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Housekeeping;

/// <summary>What pruning would remove. Making one changes nothing.</summary>
/// <param name="Experiments">The experiments that go.</param>
/// <param name="Heaps">The blobs, in an order of removal that may be broken off anywhere.</param>
/// <param name="Leftovers">A workspace's own files that go.</param>
/// <param name="ToRenew">The datasets that need a version without their withdrawn subjects first.</param>
/// <param name="Spared">How many recordings nothing uses yet, but an upload or a run under way may be about to.</param>
/// <param name="StillUsed">How many withdrawn recordings stay, because a dataset still lists them.</param>
internal sealed record PrunePlan(
    IReadOnlyList<Forgotten> Experiments,
    IReadOnlyList<Heap> Heaps,
    IReadOnlyList<FileInfo> Leftovers,
    IReadOnlyList<DatasetHistory> ToRenew,
    int Spared,
    int StillUsed)
{
    private const string ExperimentsKind = "experiments";
    private const string LeftoversKind = "leftovers";

    private static readonly TimeSpan Grace = TimeSpan.FromDays(1);

    public IEnumerable<BlobEntry> Blobs => Heaps.SelectMany(heap => heap.Blobs);

    public bool IsEmpty => Leftovers.Count == 0 && !Blobs.Any();

    /// <summary>How much goes of each kind.</summary>
    public IEnumerable<Tally> Tallies => Heaps.GroupBy(heap => heap.Kind, heap => heap.Blobs).Select(kind =>
    {
        var blobs = kind.SelectMany(heap => heap).ToList();
        var files = kind.Key == LeftoversKind ? Leftovers : [];
        return new Tally(
            kind.Key,
            kind.Key == ExperimentsKind ? Experiments.Count : blobs.Count + files.Count,
            blobs.Sum(blob => blob.Bytes) + files.Sum(file => file.Length));
    }).OrderBy(tally => tally.Kind == LeftoversKind);

    /// <param name="backend">The store to look through.</param>
    /// <param name="forget">The id of an experiment that goes in any case.</param>
    /// <param name="cancellation">Stops the looking.</param>
    public static async Task<PrunePlan> MakeAsync(Backend backend, string? forget, CancellationToken cancellation)
    {
        // Blobs are listed before their users are read, so that nothing written meanwhile can be taken for unused.
        var (store, now) = (backend.Store, DateTimeOffset.UtcNow);
        var recordings = new List<BlobEntry>();
        foreach (var container in (await store.ListContainersAsync(cancellation)).Where(Keys.IsSite))
        {
            recordings.AddRange(await HashedAsync(Keys.Recordings(container)));
        }

        Heap[] derived =
        [
            new("plans", await HashedAsync(Keys.Plans), MayBeNewer: true),
            new("tables", await HashedAsync(Keys.Tables), MayBeNewer: true),
            new("units", await HashedAsync(Keys.Units), MayBeNewer: true),
            new("features", await HashedAsync(Keys.Features), MayBeNewer: true),
        ];
        List<BlobEntry> marks = [.. await NamedAsync(Keys.Unfinished, ""), .. await NamedAsync(Keys.Cancellations, "")];
        var states = await NamedAsync(Keys.States, ".json");
        var submissions = await NamedAsync(Keys.Submissions, ".json");

        var datasets = await DatasetCensus.TakeAsync(store, cancellation);
        var experiments = new ExperimentCensus(backend, datasets, forget);
        await experiments.TakeAsync(states, submissions, now - Grace, cancellation);

        recordings.RemoveAll(blob => datasets.Used.Contains(blob.Key) || experiments.Used.Contains(blob.Key));
        var spared = recordings.RemoveAll(blob => blob.Written > now - Grace && !datasets.Withdrawn.Contains(blob.Key));
        Heap[] heaps =
        [
            // A mark would have a silo wake the experiment. A state with no submission is known for half removed.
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
            experiments.Going,
            [.. heaps.Select(heap => heap with { Blobs = [.. heap.Blobs.Where(blob => !experiments.Used.Contains(blob.Key))] })],
            folder is null ? [] : [.. WorkspaceLitter.In(folder, id => experiments.Used.Contains(Keys.Submission(id)), now)],
            datasets.ToRenew,
            spared,
            datasets.StillUsed);

        // Whatever is not named as biosweep names things is someone else's, and stays.
        async Task<List<BlobEntry>> HashedAsync(string prefix) =>
            [.. (await store.ListAsync(prefix, cancellation)).Where(blob => Keys.IsHash(blob.Key[prefix.Length..]))];

        async Task<List<BlobEntry>> NamedAsync(string prefix, string extension) =>
        [
            .. (await store.ListAsync(prefix, cancellation))
                .Where(blob => Keys.NameOf(blob.Key) is var id && Keys.IsPlainName(id) && blob.Key == prefix + id + extension),
        ];
    }
}

/// <summary>
/// Blobs of one kind that may go in any order. They may be of a newer format if making the plan did not read them.
/// </summary>
internal sealed record Heap(string Kind, IReadOnlyList<BlobEntry> Blobs, bool MayBeNewer = false);

internal sealed record Tally(string Kind, int Count, long Bytes);
