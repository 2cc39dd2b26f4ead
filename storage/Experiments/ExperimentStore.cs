using System.Text.Json;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;

namespace Biosweep.Storage.Experiments;

/// <summary>Experiments' submissions, states and plans in the store, for grains and clients alike.</summary>
internal sealed class ExperimentStore(IStore store)
{
    private static readonly ParsedCache<Submission> Submissions = new();
    private static readonly ParsedCache<SweepPlan> Plans = new();

    public Task WriteSubmissionAsync(Submission submission, CancellationToken cancellation) => store.WriteAsync(
        Keys.Submission(submission.Id),
        Document.Write(submission, ExperimentJson.Default.Submission, StoredFormat.Version),
        Durability.Flushed,
        cancellation);

    public async Task<Submission> ReadSubmissionAsync(string id, CancellationToken cancellation) => Submissions.Of(
        await store.RequireAsync(Keys.Submission(id), cancellation),
        bytes => Document.Read(Keys.Submission(id), bytes, ExperimentJson.Default.Submission));

    public Task<ExperimentState> ReadStateAsync(string id, CancellationToken cancellation) =>
        store.RequireAsync(Keys.State(id), ExperimentJson.Default.ExperimentState, cancellation);

    /// <summary>The ids of all the experiments that were ever started.</summary>
    public Task<IReadOnlyList<string>> ListAsync(CancellationToken cancellation) => IdsAsync(Keys.States, ".json", cancellation);

    public Task<IReadOnlyList<string>> ListUnfinishedAsync(CancellationToken cancellation) =>
        IdsAsync(Keys.Unfinished, "", cancellation);

    public Task MarkUnfinishedAsync(string id, CancellationToken cancellation) =>
        store.WriteAsync(Keys.Unfinished + id, ReadOnlyMemory<byte>.Empty, Durability.Cached, cancellation);

    public Task MarkEndedAsync(string id, CancellationToken cancellation) =>
        store.DeleteAsync(Keys.Unfinished + id, cancellation);

    /// <summary>Stores the plan under its hash, and gives that.</summary>
    public async Task<string> WritePlanAsync(SweepPlan plan, CancellationToken cancellation)
    {
        plan.Rows.ReleaseWorkingMemory();
        var json = JsonSerializer.SerializeToUtf8Bytes(plan, ExperimentJson.Default.SweepPlan);
        var envelope = new BinaryEnvelopeWriter(
            json.Length + 28L * plan.Variants.Sum(variant => variant.Rows.Length), StoredFormat.Version);
        envelope.WriteArray<byte>(json);
        foreach (var rows in plan.Variants.Select(variant => variant.Rows))
        {
            envelope.WriteColumn(rows.Length, row => rows[row].Recording);
            envelope.WriteColumn(rows.Length, row => rows[row].Class);
            RowOrigins.Write(envelope, rows.Length, row => rows[row].Origin);
        }

        var bytes = envelope.Seal();
        var hash = Keys.Hash(bytes.Span);
        await store.EnsureAsync(Keys.Plans + hash, bytes, Durability.Cached, cancellation);
        return hash;
    }

    public Task<SweepPlan> ReadPlanAsync(string hash, CancellationToken cancellation) => store.UseAsync(
        Keys.Plans + hash, bytes => Plans.Of(bytes.Span, _ => ReadPlan(new(Keys.Plans + hash, bytes))), cancellation);

    public FitContext ContextOf(Submission submission, SweepPlan plan) =>
        new(submission, plan, new TableLoader(store, submission, plan, CancellationToken.None).OpenAsync);

    private static SweepPlan ReadPlan(BinaryEnvelopeReader envelope)
    {
        var plan = envelope.ReadJson(ExperimentJson.Default.SweepPlan);
        return plan with { Rows = ReadRows(), Others = plan.Others?.Select(other => other with { Rows = ReadRows() }).ToList() };

        SweepRows ReadRows()
        {
            ReadOnlySpan<int> recordings = envelope.ReadSpan<int>(), classes = envelope.ReadSpan<int>();
            var origins = new RowOrigins(envelope);
            var rows = new SweepRows.Builder(origins.Length);
            for (var i = 0; i < origins.Length; i++)
            {
                rows.Add(new(recordings[i], classes[i], origins[i]));
            }

            return rows.Build();
        }
    }

    private async Task<IReadOnlyList<string>> IdsAsync(string prefix, string extension, CancellationToken cancellation) =>
    [
        .. from blob in await store.ListAsync(prefix, cancellation)
           where Keys.IsOfExperiment(blob.Key, prefix, extension)
           select Keys.NameOf(blob.Key),
    ];
}
