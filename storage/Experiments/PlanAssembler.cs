using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;

namespace Biosweep.Storage.Experiments;

/// <summary>Joins the recordings' cached features into a plan and its tables, as they are stored.</summary>
internal static class PlanAssembler
{
    /// <summary>The recordings' rows, from the cache.</summary>
    /// <param name="store">The store.</param>
    /// <param name="submission">The study and its recordings.</param>
    /// <param name="faults">For each recording, why it has no cached features, or null.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="DamagedBlobException">Some features are not in the cache.</exception>
    public static async Task<GatheredRows> GatherAsync(
        IStore store, Submission submission, string?[] faults, CancellationToken cancellation)
    {
        var keys = submission.Recordings.Select(recording => recording.FeaturesKeyFor(submission.Study)).ToArray();
        var cached = await Concurrently.MapAsync(
            [.. keys.Select((key, i) => faults[i] is null ? key : null)],
            StoreExtensions.Concurrency,
            async key => key is null ? null : FeatureFile.Decode(key, await store.RequireAsync(key, cancellation)),
            cancellation);

        var gathered = new GatheredRows(submission);
        for (var i = 0; i < keys.Length; i++)
        {
            if (keys[i] is { } key)
            {
                gathered.Add(i, key, cached[i] ?? new() { Fault = faults[i] });
            }
            else
            {
                gathered.Drop();
            }
        }

        return gathered;
    }

    /// <summary>Plans the sweep, and gives its tables and jobs their keys.</summary>
    public static AssembledPlan Assemble(Submission submission, GatheredRows gathered)
    {
        var plan = Planner.Plan(submission, gathered);
        var contents = plan.Tables.Select((_, set) => TableFile.Encode(gathered.Blocks(set))).ToList();
        plan = plan with
        {
            Tables = [.. plan.Tables.Select((table, i) => table with { Key = Keys.Tables + Keys.Hash(contents[i].Span) })],
        };
        return new(plan with { Jobs = JobKeys.Assign(submission, plan) }, contents);
    }
}

/// <summary>A plan, and the content of each of its tables.</summary>
internal sealed record AssembledPlan(SweepPlan Plan, IReadOnlyList<ReadOnlyMemory<byte>> Tables);
