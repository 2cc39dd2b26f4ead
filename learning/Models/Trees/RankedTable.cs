using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>The training rows with each value replaced by its rank among its column's distinct values.</summary>
internal sealed class RankedTable
{
    private const int ManyRows = 1 << 20;

    private readonly int[][] _ranks;
    private readonly Matrix _rows;

    public RankedTable(Matrix rows, Workers workers)
    {
        (_rows, _ranks) = (rows, new int[rows.Columns][]);
        var idle = new ConcurrentStack<Ranker>();
        workers.InBatches(rows.Columns, 30.0 * rows.Rows, (from, to) =>
        {
            var ranker = idle.TryPop(out var spare) ? spare : new(rows);
            for (var column = from; column < to; column++)
            {
                _ranks[column] = ranker.Rank(column);
            }

            idle.Push(ranker);
        });
        if (rows.Rows >= ManyRows)
        {
            // The trees' buffers then take the place of the sorters'.
            idle.Clear();
            GC.Collect();
        }
    }

    public int Columns => _ranks.Length;

    /// <summary>Each row's rank in a column.</summary>
    public int[] Ranks(int column) => _ranks[column];

    /// <summary>The value halfway between those of two rows, or the lower one if no double lies between.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(int column, int lowerRow, int upperRow)
    {
        var (low, high) = (_rows[lowerRow, column], _rows[upperRow, column]);
        var middle = (low + high) / 2;
        return middle < high ? middle : low;
    }

    private sealed class Ranker(Matrix rows)
    {
        private readonly ColumnSorter _sorter = new(rows.Rows);
        private readonly int[] _order = new int[rows.Rows];

        public int[] Rank(int column)
        {
            Indexes.CountFrom(0, _order);
            _sorter.Sort(_order, rows, column);
            var (ranks, rank, last) = (new int[rows.Rows], -1, double.NaN);
            var values = rows.Values;
            foreach (var row in _order)
            {
                var value = values[row * rows.Columns + column];
                ranks[row] = rank += value != last ? 1 : 0;
                last = value;
            }

            return ranks;
        }
    }
}
