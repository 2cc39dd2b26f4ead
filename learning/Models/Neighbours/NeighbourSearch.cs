using System.Runtime.CompilerServices;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>A row, and its squared distance from a query.</summary>
internal readonly record struct Neighbour(double SquaredDistance, int Row);

/// <summary>Takes a query's neighbours, nearest first. Different queries may arrive at once.</summary>
internal delegate void NeighbourVisitor(int query, ReadOnlySpan<Neighbour> nearest);

/// <summary>Finds exactly the nearest rows; equal distances go to the earlier row. Values must lie within ±1e15.</summary>
internal abstract class NeighbourSearch
{
    private const int MostCellsToScan = 4096;
    private const int MostQueriesToScan = 16;
    private const int MostColumnsForTree = 16;

    /// <summary>Roughly the nanoseconds that one query takes.</summary>
    protected abstract double QueryCost { get; }

    /// <summary>The search that suits the table's shape, and the number of queries if that is known.</summary>
    public static NeighbourSearch Over(Matrix rows, int queries = int.MaxValue) =>
        rows.Values.Length <= MostCellsToScan || queries <= MostQueriesToScan ? new PlainScan(rows)
        : rows.Columns <= MostColumnsForTree ? new KdTree(rows)
        : new FilteredScan(rows);

    /// <summary>Roughly the nanoseconds that building a search and finding the test rows' neighbours take.</summary>
    public static double Cost(FitSize size) =>
        size.Train * size.Columns <= MostCellsToScan ? size.Test * size.Train * (5 + size.Columns / 10)
        : size.Columns <= MostColumnsForTree ? 400 * size.Train + size.Test * 2 * size.Columns * Math.Sqrt(size.Train)
        : size.Test * size.Train * (0.2 + size.Columns / 50);

    public void Find(Matrix queries, int k, Workers workers, NeighbourVisitor visit)
    {
        var blockCost = Math.Min(queries.Rows, Tile.Block) * (QueryCost + 50.0 * k);
        workers.InBatches((queries.Rows + Tile.Block - 1) / Tile.Block, blockCost, FindBlocks);

        void FindBlocks(int firstBlock, int endBlock)
        {
            var lists = new Neighbour[Math.Min(queries.Rows, Tile.Block) * k];
            for (var from = firstBlock * Tile.Block; from < Math.Min(endBlock * Tile.Block, queries.Rows); from += Tile.Block)
            {
                var count = Math.Min(Tile.Block, queries.Rows - from);
                for (var i = 0; i < lists.Length; i++)
                {
                    lists[i] = new(double.PositiveInfinity, int.MaxValue);
                }

                Search(queries, from, count, lists, k);
                for (var i = 0; i < count; i++)
                {
                    visit(from + i, lists.AsSpan(i * k, k));
                }
            }
        }
    }

    /// <summary>Puts a row into a sorted list of the nearest, if it belongs there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static void Offer(Span<Neighbour> nearest, double squaredDistance, int row)
    {
        var at = nearest.Length;
        for (; at > 0; at--)
        {
            var other = nearest[at - 1];
            if (other.SquaredDistance < squaredDistance || (other.SquaredDistance == squaredDistance && other.Row < row))
            {
                break;
            }

            if (at < nearest.Length)
            {
                nearest[at] = other;
            }
        }

        if (at < nearest.Length)
        {
            nearest[at] = new(squaredDistance, row);
        }
    }

    /// <summary>Offers each query of a block, to its list of <paramref name="k"/>, every row that could belong there.</summary>
    protected abstract void Search(Matrix queries, int from, int count, Span<Neighbour> lists, int k);

    /// <summary>Measures every row, which is the quickest way for a small table.</summary>
    private sealed class PlainScan(Matrix rows) : NeighbourSearch
    {
        protected override double QueryCost => rows.Rows * (5 + rows.Columns / 10.0);

        protected override void Search(Matrix queries, int from, int count, Span<Neighbour> lists, int k)
        {
            Span<double> room = stackalloc double[Tile.Rows];
            for (var first = 0; first < rows.Rows; first += Tile.Rows)
            {
                var distances = room[..Math.Min(Tile.Rows, rows.Rows - first)];
                for (var i = 0; i < count; i++)
                {
                    RowMath.SquaredDistances(queries.Row(from + i), rows.Values[(first * rows.Columns)..], distances);
                    var nearest = lists.Slice(i * k, k);
                    for (var row = 0; row < distances.Length; row++)
                    {
                        Offer(nearest, distances[row], first + row);
                    }
                }
            }
        }
    }
}
