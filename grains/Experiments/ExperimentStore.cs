using Biosweep.Grains.Recordings;
using Biosweep.Signals.Features;
using Biosweep.Storage;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Grains.Experiments;

/// <summary>Experiments' submissions, states and plans in the store, for grains and clients alike.</summary>
internal sealed class ExperimentStore(IStore store)
{
    public Task WriteSubmissionAsync(Submission submission, CancellationToken cancellation) => store.WriteAsync(
        Keys.Submission(submission.Id),
        Document.Write(submission, GrainJson.Default.Submission),
        Durability.Flushed,
        cancellation);

    public Task<Submission> ReadSubmissionAsync(string id, CancellationToken cancellation) =>
        store.RequireAsync(Keys.Submission(id), GrainJson.Default.Submission, cancellation);

    public Task<ExperimentState> ReadStateAsync(string id, CancellationToken cancellation) =>
        store.RequireAsync(Keys.State(id), GrainJson.Default.ExperimentState, cancellation);

    /// <summary>The ids of all the experiments that were ever started.</summary>
    public Task<IReadOnlyList<string>> ListAsync(CancellationToken cancellation) => IdsAsync(Keys.States, cancellation);

    public Task<IReadOnlyList<string>> ListUnfinishedAsync(CancellationToken cancellation) =>
        IdsAsync(Keys.Unfinished, cancellation);

    public Task MarkUnfinishedAsync(string id, CancellationToken cancellation) =>
        store.WriteAsync(Keys.Unfinished + id, ReadOnlyMemory<byte>.Empty, Durability.Cached, cancellation);

    public Task MarkEndedAsync(string id, CancellationToken cancellation) =>
        store.DeleteAsync(Keys.Unfinished + id, cancellation);

    /// <summary>Stores the plan under its hash, and gives that.</summary>
    public async Task<string> WritePlanAsync(SweepPlan plan, CancellationToken cancellation)
    {
        var rows = plan.Rows;
        var (recordings, classes, origins) = (new int[rows.Length], new int[rows.Length], new RowOrigin[rows.Length]);
        for (var i = 0; i < rows.Length; i++)
        {
            (recordings[i], classes[i], origins[i]) = rows[i];
        }

        var parcel = new ParcelWriter(24L * rows.Length);
        parcel.WriteJson(plan, GrainJson.Default.SweepPlan);
        parcel.WriteArray<int>(recordings);
        parcel.WriteArray<int>(classes);
        RowOrigins.Write(parcel, origins);
        var bytes = parcel.Seal();
        var hash = Keys.Hash(bytes.Span);
        await store.EnsureAsync(Keys.Plans + hash, bytes, Durability.Cached, cancellation);
        return hash;
    }

    public async Task<SweepPlan> ReadPlanAsync(string hash, CancellationToken cancellation)
    {
        var parcel = new ParcelReader(Keys.Plans + hash, await store.RequireAsync(Keys.Plans + hash, cancellation));
        var plan = parcel.ReadJson(GrainJson.Default.SweepPlan);
        var (recordings, classes, origins) = (parcel.ReadArray<int>(), parcel.ReadArray<int>(), RowOrigins.Read(parcel));
        var rows = new SweepRow[origins.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = new(recordings[i], classes[i], origins[i]);
        }

        return plan with { Rows = rows };
    }

    private async Task<IReadOnlyList<string>> IdsAsync(string prefix, CancellationToken cancellation) =>
        [.. (await store.ListAsync(prefix, cancellation)).Select(blob => Keys.NameOf(blob.Key))];
}
