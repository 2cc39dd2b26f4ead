using System.Runtime.CompilerServices;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>The training rows with each value replaced by its rank among its column's distinct values.</summary>
internal sealed class RankedTable
{
    private readonly int[][] _ranks;
    private readonly Matrix _rows;

    // For each column and rank, a row that has it. That takes half the memory of the values themselves.
    private readonly int[][] _examples;

    public RankedTable(Matrix rows, Workers workers)
    {
        (_rows, _ranks, _examples) = (rows, new int[rows.Columns][], new int[rows.Columns][]);
        workers.InBatches(rows.Columns, 30.0 * rows.Rows, (from, to) => Rank(rows, from, to));
    }

    public int Columns => _ranks.Length;

    /// <summary>Each row's rank in a column.</summary>
    public int[] Ranks(int column) => _ranks[column];

    /// <summary>The value halfway between two ranks, or the lower one if no double lies between.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Between(int column, int lower, int upper)
    {
        var (low, high) = (ValueAt(_examples[column][lower], column), ValueAt(_examples[column][upper], column));
        var middle = (low + high) / 2;
        return middle < high ? middle : low;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ValueAt(int row, int column) => _rows.Values[row * _rows.Columns + column];

    private void Rank(Matrix rows, int from, int to)
    {
        var sort = new ColumnSorter(rows.Rows);
        for (var column = from; column < to; column++)
        {
            var order = Indexes.UpTo(rows.Rows);
            sort.Sort(order, rows, column);
            var (ranks, examples) = (_ranks[column], _examples[column]) = (new int[rows.Rows], order);
            var (rank, last) = (-1, 0.0);
            foreach (var row in order)
            {
                // The examples take the place of the part of the order that has been passed.
                if (ValueAt(row, column) is var value && (rank < 0 || value != last))
                {
                    (examples[++rank], last) = (row, value);
                }

                ranks[row] = rank;
            }
        }
    }
}
