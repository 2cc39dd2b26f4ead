using System.Collections.Concurrent;
using System.IO.Hashing;
using Biosweep.Learning;
using Biosweep.Learning.Steps;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Experiments;

/// <summary>Joins the recordings' cached features into a plan and its tables, as they are stored.</summary>
internal static class PlanAssembler
{
    // Joining saves workers a request for each recording and costs a copy, which pays where files are small or very many.
    private const int MostJoinedBytes = 128 << 10;
    private const int MostParts = 10_000;

    /// <summary>The recordings' rows, from the cache.</summary>
    /// <param name="store">The store.</param>
    /// <param name="submission">The study and its recordings.</param>
    /// <param name="faults">For each of the submission's requests, why it has no cached features, or null.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="DamagedBlobException">Some features are not in the cache.</exception>
    public static async Task<GatheredRows> GatherAsync(
        IStore store, Submission submission, string?[] faults, CancellationToken cancellation)
    {
        var keys = submission.FeatureKeys();
        var cached = await Concurrently.MapAsync(
            [.. keys.Select((key, i) => faults[i] is null ? key : null)],
            StoreExtensions.Concurrency,
            async key => key is null ? null : await store.UseAsync(key, bytes => Read(key, bytes), cancellation),
            cancellation);

        var gathered = new GatheredRows(submission);
        for (int i = 0, count = submission.Recordings.Count; i < count; i++)
        {
            var own = Enumerable.Range(0, submission.Study.Variants).Select(variant => variant * count + i).ToList();
            if (keys[i] is null)
            {
                gathered.Drop();
            }
            else
            {
                gathered.Add(
                    i, [.. own.Select(at => keys[at]!)], [.. own.Select(at => cached[at] ?? new() { Fault = faults[at] })]);
            }
        }

        return gathered;

        RecordingRows Read(string key, ReadOnlyMemory<byte> bytes)
        {
            var (rows, blocks) = FeatureFile.Decode(key, bytes);
            return rows with
            {
                Digests = Array.ConvertAll(blocks, block => XxHash128.HashToUInt128(block.Bytes.Span)),
                Blocks = bytes.Length <= MostJoinedBytes || keys.Count > MostParts
                    ? Array.ConvertAll(blocks, block => block.ToMatrix())
                    : [],
            };
        }
    }

    /// <summary>Plans the sweep, and gives its tables and jobs their keys.</summary>
    public static AssembledPlan Assemble(Submission submission, GatheredRows gathered, Workers workers)
    {
        var (plan, contents) = (Planner.Plan(submission, gathered), new ConcurrentDictionary<string, ReadOnlyMemory<byte>>());
        var variants = plan.Variants.Select((own, variant) =>
        {
            var (parts, groups) = (gathered.Parts(variant), TableLoader.NormalisingGroups(submission, own));
            if (parts.Exists(part => part.Blocks.Count == 0))
            {
                return [.. own.Tables.Select((table, set) => table with { Key = KeyOf(parts, set, groups), InParts = true })];
            }

            var tables = own.Tables.ToArray();
            workers.For(tables.Length, set =>
            {
                var content = TableFile.Encode(Normalised(parts.ConvertAll(part => part.Blocks[set]), groups, workers));
                tables[set] = tables[set] with { Key = Keys.Tables + Keys.Hash(content.Span) };
                contents[tables[set].Key] = content;
            });
            return tables;
        }).ToList();
        plan = plan with
        {
            Tables = variants[0],
            Others = plan.Others?.Select((other, i) => other with { Tables = variants[i + 1] }).ToList(),
        };
        return new(plan with { Jobs = JobKeys.Assign(submission, plan) }, contents);
    }

    private static string KeyOf(List<RecordingRows> parts, int set, int[]? groups)
    {
        var content = new BinaryEnvelopeWriter(4L * groups?.Length ?? 0);
        content.WriteArray<UInt128>([.. parts.Select(part => part.Digests[set])]);
        content.WriteArray<int>([.. parts.Select(part => part.Origins.Length)]);
        content.WriteArray<int>(groups);
        return Keys.Tables + Keys.Hash(content.Seal().Span);
    }

    private static IReadOnlyList<Matrix> Normalised(IReadOnlyList<Matrix> blocks, int[]? groups, Workers workers)
    {
        if (groups is null)
        {
            return blocks;
        }

        var table = Matrix.Stack(blocks);
        Standardiser.WithinGroups(table, groups, workers);
        return [table];
    }
}

/// <summary>A plan, and the content of its tables by key.</summary>
internal sealed record AssembledPlan(SweepPlan Plan, IReadOnlyDictionary<string, ReadOnlyMemory<byte>> Tables);
