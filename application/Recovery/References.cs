using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Recovery;

/// <summary>The blobs that a store's datasets and experiments cannot do without. What was withdrawn needs nothing.</summary>
internal sealed class References(IStore store)
{
    private readonly ExperimentStore _experiments = new(store);
    private readonly Dictionary<string, long> _recordingBytes = [];

    /// <summary>By key, the first dataset version or experiment that was found to need it.</summary>
    public Dictionary<string, string> Users { get; } = [];

    /// <summary>By key, the blobs whose checksums may hold, but which do not say what they should.</summary>
    public Dictionary<string, string> Unreadable { get; } = [];

    public async Task ReadAsync(CancellationToken cancellation)
    {
        var repository = new DatasetRepository(store);
        var histories = await repository.HistoriesAsync(null, null, cancellation);
        foreach (var stored in histories.SelectMany(history => history.Current))
        {
            await FollowAsync(stored.Key, async () => Add(stored, await repository.ReadAsync(stored, cancellation)));
        }

        var withdrawn = new WithdrawnData(repository, histories);
        foreach (var id in await _experiments.ListAsync(cancellation))
        {
            await FollowAsync(Keys.Submission(id), () => AddExperimentAsync(id, withdrawn, cancellation));
        }
    }

    /// <summary>Adds the chunks of the long recordings among these blobs.</summary>
    public async Task AddChunksAsync(IEnumerable<BlobEntry> blobs, CancellationToken cancellation)
    {
        foreach (var blob in blobs.Where(IsLongRecording))
        {
            await FollowAsync(blob.Key, async () =>
            {
                var index = ChunkIndex.Decode(
                    blob.Key, _recordingBytes[blob.Key], await store.RequireAsync(blob.Key, cancellation));
                Add(index.Chunks().Select(chunk => ChunkIndex.KeyOf(blob.Key, chunk.Checksum)), Users[blob.Key]);
            });
        }
    }

    /// <summary>Hashes the long recordings among these blobs. Sound chunks and a sound index may still be of another.</summary>
    public async Task CheckHashesAsync(IEnumerable<BlobEntry> blobs, CancellationToken cancellation)
    {
        foreach (var key in blobs.Where(IsLongRecording).Select(blob => blob.Key))
        {
            await FollowAsync(key, () => StoredRecording.VerifyAsync(store, key, _recordingBytes[key], cancellation));
        }
    }

    // Its blob is the index of its chunks, and so is not of the size declared.
    private bool IsLongRecording(BlobEntry blob) => _recordingBytes.GetValueOrDefault(blob.Key, blob.Bytes) != blob.Bytes;

    private void Add(IEnumerable<string> keys, string user)
    {
        foreach (var key in keys)
        {
            Users.TryAdd(key, user);
        }
    }

    private void AddRecording(string key, long bytes, string user)
    {
        Users.TryAdd(key, user);
        _recordingBytes.TryAdd(key, bytes);
    }

    private void Add(StoredVersion stored, DatasetVersion version)
    {
        // A version that lists a withdrawn subject waits to be pruned, unless no later one has replaced it.
        var isObsolete = version.Withdrawn.Count > 0 && stored != stored.History.Latest;
        var user = Sentence.Of($"version {stored.Version} of {stored.Name} at {stored.History.Site}");
        foreach (var entry in isObsolete ? [] : version.Manifest.Entries)
        {
            if (entry.Content is { IsKept: false } content)
            {
                AddRecording(Keys.Recordings(stored.History.Container) + content.Hash, content.Bytes, user);
            }
        }
    }

    private async Task AddExperimentAsync(string id, WithdrawnData withdrawn, CancellationToken cancellation)
    {
        var user = $"experiment {id}";
        Add([Keys.Submission(id)], user);
        var submission = await _experiments.ReadSubmissionAsync(id, cancellation);
        if (await withdrawn.WasUsedByAsync(submission, cancellation))
        {
            return;
        }

        Add((submission.Inputs ?? []).Select(hash => Keys.Inputs + hash), user);
        foreach (var recording in submission.Study.ReadsSignals ? submission.Recordings.Where(one => !one.IsKept) : [])
        {
            AddRecording(recording.Key, recording.Bytes, user);
        }

        // One that is unfinished computes whatever it lacks.
        await FollowAsync(Keys.State(id), async () =>
        {
            if (await _experiments.ReadStateAsync(id, cancellation) is { Phase: Phase.Done, Plan: { } hash } state)
            {
                Add([Keys.Plans + hash], user);
                await FollowAsync(Keys.Plans + hash, async () =>
                {
                    var plan = await _experiments.ReadPlanAsync(hash, cancellation);
                    var failed = state.FailedJobs.Select(failure => failure.Job).ToHashSet();
                    Add(plan.Jobs.Where((_, job) => !failed.Contains(job)).Select(job => job.Key), user);
                    Add(plan.Variants.SelectMany(variant => variant.TableSources()), user);
                });
            }
        });
    }

    private async Task FollowAsync(string key, Func<Task> read)
    {
        try
        {
            await read();
        }
        catch (StoreException fault) when (fault is DamagedBlobException or NewerFormatException)
        {
            Unreadable.TryAdd(key, fault.Message);
        }
    }
}
