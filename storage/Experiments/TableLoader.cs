using Biosweep.Learning;
using Biosweep.Learning.Steps;
using Biosweep.Signals.Numerics;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;

namespace Biosweep.Storage.Experiments;

/// <summary>Reads a plan's tables, whether they were stored whole or left in the recordings' feature files.</summary>
internal sealed class TableLoader(IStore store, Submission submission, SweepPlan plan, CancellationToken cancellation)
{
    // A feature file holds every set, so a variant's tables are joined together.
    private readonly Dictionary<int, Task<Matrix[]>> _joined = [];

    public static int[]? NormalisingGroups(Submission submission, SweepPlan plan) => submission.Study.Normalise is null
        ? null
        : new SweepDesign(submission.Study, submission.Recordings, plan.Rows).NormalisingGroups();

    /// <exception cref="DamagedBlobException">The table or one of its parts is damaged or gone.</exception>
    public async Task<Matrix> LoadAsync(int variant, string set)
    {
        var own = plan.For(variant);
        var (index, table) = own.Tables.Index().First(one => one.Item.Set == set);
        if (!table.InParts)
        {
            return await TableFile.ReadAsync(store, table.Key, cancellation);
        }

        Task<Matrix[]>? joined;
        lock (_joined)
        {
            if (!_joined.TryGetValue(variant, out joined) || joined.IsFaulted)
            {
                _joined[variant] = joined = Task.Run(() => JoinAsync(own), cancellation);
            }
        }

        return (await joined)[index];
    }

    private async Task<Matrix[]> JoinAsync(SweepPlan own)
    {
        var counts = own.Rows.CountBy(row => row.Recording).ToDictionary();
        var (parts, total) = (new List<(string Key, int First, int Count)>(), 0);
        foreach (var used in own.Recordings)
        {
            parts.Add((used.Features, total, counts[used.Index]));
            total += counts[used.Index];
        }

        Matrix[] tables = [.. own.Tables.Select(table => (long)total * table.Columns.Count <= Array.MaxLength
            ? new Matrix(total, table.Columns.Count, HugePages.Allocate<double>(total * table.Columns.Count))
            : throw new StoreException($"The table of '{table.Set}' would have more values than one array can hold."))];
        await Concurrently.MapAsync(
            parts,
            StoreExtensions.Concurrency,
            part => store.UseAsync(part.Key, bytes => Copy(part.Key, bytes, tables, part.First, part.Count), cancellation),
            cancellation);
        if (NormalisingGroups(submission, own) is { } groups)
        {
            Array.ForEach(tables, table => Standardiser.WithinGroups(table, groups, Workers.Serial));
        }

        return tables;
    }

    private static Matrix[] Copy(string key, ReadOnlyMemory<byte> bytes, Matrix[] tables, int first, int count)
    {
        var blocks = FeatureFile.Decode(key, bytes).Blocks;
        if (!blocks.Select(block => (block.Rows, block.Columns)).SequenceEqual(tables.Select(table => (count, table.Columns))))
        {
            throw new DamagedBlobException(key, "does not hold the rows of the plan");
        }

        foreach (var (block, table) in blocks.Zip(tables))
        {
            block.CopyTo(table.Values.AsSpan(first * table.Columns, count * table.Columns));
        }

        return tables;
    }
}
