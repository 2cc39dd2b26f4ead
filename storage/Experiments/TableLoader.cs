using System.Runtime.InteropServices;
using Biosweep.Learning.Kernels;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Experiments;

/// <summary>Opens a plan's tables. They share one cache of chunks.</summary>
internal sealed class TableLoader(IStore store, Submission submission, SweepPlan plan, CancellationToken cancellation)
{
    public ChunkCache Cache { get; init; } = new(store, ChunkCache.CapacityFor(store), cancellation);

    public static int[] NormalisingGroups(Submission submission, SweepPlan plan) =>
        new SweepDesign(submission.Study, submission.Recordings, plan.Rows).NormalisingGroups();

    /// <summary>A table whose rows are read as they are taken, which may then throw as this does.</summary>
    /// <exception cref="DamagedBlobException">A chunk is damaged or gone.</exception>
    public async Task<ValueTable> OpenAsync(int variant, string set)
    {
        var own = plan.For(variant);
        var table = await OpenStoredAsync(own, set);
        return submission.Study.IsNormalised(set) ? new NormalisedTable(table, NormalisingGroups(submission, own)) : table;
    }

    private async Task<ValueTable> OpenStoredAsync(SweepPlan own, string set)
    {
        var (index, stored) = own.Tables.Index().First(one => one.Item.Set == set);
        if (submission.Study.IsOwn(set))
        {
            return ValueTable.Of((await OwnTableFile.ReadAsync(store, submission, cancellation)).ValuesOf(set, own.Rows));
        }

        if (own.Chunks is not { } chunks)
        {
            // Format 1 stores each table whole, under its key.
            return ValueTable.Of(
                new BinaryEnvelopeReader(stored.Key, await store.RequireAsync(stored.Key, cancellation)).ReadMatrix());
        }

        if (8L * own.Rows.Length * own.Tables.Sum(table => table.Columns.Count) <= Cache.Capacity)
        {
            await Concurrently.ForEachAsync([.. own.TableSources()], StoreExtensions.Concurrency, Cache.LoadAsync, cancellation);
        }

        return new ChunkedTable(Cache, chunks, index, stored.Columns.Count);
    }

    private sealed class ChunkedTable : ValueTable
    {
        private readonly ChunkCache _cache;
        private readonly IReadOnlyList<TableChunk> _chunks;
        private readonly int _set;

        // The table's row at which each chunk begins.
        private readonly int[] _starts;

        public ChunkedTable(ChunkCache cache, IReadOnlyList<TableChunk> chunks, int set, int columns)
            : base(columns)
        {
            (_cache, _chunks, _set, _starts) = (cache, chunks, set, new int[chunks.Count]);
            for (var i = 1; i < chunks.Count; i++)
            {
                _starts[i] = _starts[i - 1] + chunks[i - 1].Rows;
            }
        }

        public override void CopyTo(ReadOnlySpan<int> rows, Span<double> target, int stride)
        {
            for (var i = 0; i < rows.Length;)
            {
                var found = _starts.AsSpan().BinarySearch(rows[i]);
                var number = found >= 0 ? found : ~found - 1;
                var (chunk, start) = (_chunks[number], _starts[number]);
                using var lease = _cache.Open(chunk.Key);
                var values = ValuesOf(chunk, lease.Blocks);
                do
                {
                    // Successive rows are one copy where no other set's columns lie between them.
                    var count = stride > Columns ? 1 : Math.Min(Indexes.SuccessiveLength(rows, i), start + chunk.Rows - rows[i]);
                    values.Slice((rows[i] - start) * Columns, count * Columns).CopyTo(target[(i * stride)..]);
                    i += count;
                }
                while (i < rows.Length && rows[i] >= start && rows[i] - start < chunk.Rows);
            }
        }

        private ReadOnlySpan<double> ValuesOf(TableChunk chunk, StoredBlock[] blocks) =>
            _set < blocks.Length && blocks[_set] is var block && block.Columns == Columns
                && chunk.First + chunk.Rows <= block.Rows
                ? MemoryMarshal.Cast<byte, double>(block.Bytes.Span).Slice(chunk.First * Columns, chunk.Rows * Columns)
                : throw new DamagedBlobException(chunk.Key, "does not hold the rows of the plan");
    }
}
