using System.Runtime.CompilerServices;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>The training rows with each value replaced by its rank among its column's distinct values.</summary>
internal sealed class RankedTable
{
    private readonly int[][] _ranks;
    private readonly double[][] _values;

    public RankedTable(Matrix rows, Workers workers)
    {
        (_ranks, _values) = (new int[rows.Columns][], new double[rows.Columns][]);
        workers.InBatches(rows.Columns, 30.0 * rows.Rows, (from, to) => Rank(rows, from, to));
    }

    public int Columns => _ranks.Length;

    /// <summary>Each row's rank in a column.</summary>
    public int[] Ranks(int column) => _ranks[column];

    /// <summary>The value halfway between two ranks, or the lower one if no double lies between.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(int column, int lower, int upper)
    {
        var values = _values[column];
        var middle = (values[lower] + values[upper]) / 2;
        return middle < values[upper] ? middle : values[lower];
    }

    private void Rank(Matrix rows, int from, int to)
    {
        var sort = new ColumnSorter(rows.Rows);
        for (var column = from; column < to; column++)
        {
            var order = Indexes.UpTo(rows.Rows);
            sort.Sort(order, rows, column);
            var (ranks, values) = (_ranks[column], _values[column]) = (new int[rows.Rows], new double[rows.Rows]);
            var rank = -1;
            foreach (var row in order)
            {
                var value = rows.Values[row * rows.Columns + column];
                if (rank < 0 || value != values[rank])
                {
                    values[++rank] = value;
                }

                ranks[row] = rank;
            }
        }
    }
}
