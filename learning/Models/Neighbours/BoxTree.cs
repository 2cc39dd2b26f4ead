using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>
/// A k-d tree made wide for vectors, for few columns: a leaf holds 32 rows and a node the bounding boxes of its 8 children, one
/// to a lane. A box's distance is summed as a row's is, so even after rounding it is never above that of a row inside.
/// </summary>
internal sealed unsafe class BoxTree : NeighbourSearch
{
    private const int LeafRows = 32;
    private const int Children = 8;

    private readonly int _columns;
    private readonly int[] _order;
    private readonly double[] _leaves;

    /// <summary>By level, from the leaves' own boxes up: for each node and column, its children's lows and then their highs.</summary>
    private readonly double[][] _boxes;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BoxTree(Matrix rows)
    {
        (_columns, _order) = (rows.Columns, Indexes.UpTo(rows.Rows));
        Arrange(rows, _order, new KeySort(rows.Rows));

        var nodes = (rows.Rows + LeafRows - 1) / LeafRows;
        _leaves = new double[nodes * LeafRows * _columns];
        Array.Fill(_leaves, double.PositiveInfinity);
        var levels = new List<double[]>();
        do
        {
            nodes = (nodes + Children - 1) / Children;
            levels.Add(EmptyBoxes(nodes * _columns));
        }
        while (nodes > 1);

        _boxes = [.. levels];
        for (var i = 0; i < _order.Length; i++)
        {
            Place(rows.Row(_order[i]), i);
        }
    }

    protected override double QueryCost => 20 * Math.Sqrt(_order.Length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Search(Matrix queries, int from, int count, Span<Neighbour> lists, int k)
    {
        for (var i = 0; i < count; i++)
        {
            fixed (double* query = queries.Row(from + i)[.._columns])
            {
                if (Vector512.IsHardwareAccelerated)
                {
                    VisitNode<WideLanes<double>>(query, _boxes.Length - 1, 0, lists.Slice(i * k, k));
                }
                else
                {
                    VisitNode<UsualLanes<double>>(query, _boxes.Length - 1, 0, lists.Slice(i * k, k));
                }
            }
        }
    }

    /// <summary>Halves the rows along their most varied column, at powers of two, so that every node is one run of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Arrange(Matrix rows, Span<int> order, KeySort sort)
    {
        if (order.Length <= LeafRows)
        {
            return;
        }

        // A sample of the rows is enough to choose by.
        var (widest, widestSpread, stride) = (0, 0.0, order.Length / LeafRows);
        for (var column = 0; column < rows.Columns; column++)
        {
            double sum = 0, squares = 0;
            for (var i = 0; i < LeafRows; i++)
            {
                var value = rows[order[i * stride], column];
                (sum, squares) = (sum + value, squares + value * value);
            }

            if (squares - sum * sum / LeafRows > widestSpread)
            {
                (widest, widestSpread) = (column, squares - sum * sum / LeafRows);
            }
        }

        sort.Sort(order, rows, widest);
        var half = 1 << BitOperations.Log2((uint)order.Length - 1);
        Arrange(rows, order[..half], sort);
        Arrange(rows, order[half..], sort);
    }

    private static double[] EmptyBoxes(int count)
    {
        var boxes = new double[count * 2 * Children];
        for (var i = 0; i < 2 * count; i++)
        {
            boxes.AsSpan(i * Children, Children).Fill(i % 2 == 0 ? double.PositiveInfinity : double.NegativeInfinity);
        }

        return boxes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(ReadOnlySpan<double> row, int position)
    {
        var child = position / LeafRows;
        for (var column = 0; column < row.Length; column++)
        {
            _leaves[(child * _columns + column) * LeafRows + position % LeafRows] = row[column];
        }

        foreach (var boxes in _boxes)
        {
            for (var column = 0; column < row.Length; column++)
            {
                var low = (child / Children * _columns + column) * 2 * Children + child % Children;
                boxes[low] = double.MinNative(boxes[low], row[column]);
                boxes[low + Children] = double.MaxNative(boxes[low + Children], row[column]);
            }

            child /= Children;
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitNode<TLanes>(double* query, int level, int node, Span<Neighbour> nearest)
        where TLanes : struct, ILanes<TLanes, double>
    {
        var gaps = stackalloc double[Children];
        fixed (double* boxes = &_boxes[level][node * _columns * 2 * Children])
        {
            for (var lane = 0; lane < Children; lane += TLanes.Count)
            {
                TLanes sum = default;
                var low = boxes + lane;
                for (var column = 0; column < _columns; column++, low += 2 * Children)
                {
                    var value = TLanes.All(query[column]);
                    var gap = TLanes.Max(TLanes.Max(TLanes.Load(low) - value, value - TLanes.Load(low + Children)), default);
                    sum = sum.AddProduct(gap, gap);
                }

                sum.Store(gaps + lane);
            }
        }

        // Nearest child first. With its number in the lowest bits of its distance, the least key names it without a branch.
        var keys = (long*)gaps;
        for (var child = 0; child < Children; child++)
        {
            keys[child] = keys[child] & -Children | (long)child;
        }

        while (true)
        {
            var key = Math.Min(
                Math.Min(Math.Min(keys[0], keys[1]), Math.Min(keys[2], keys[3])),
                Math.Min(Math.Min(keys[4], keys[5]), Math.Min(keys[6], keys[7])));
            var gap = BitConverter.Int64BitsToDouble(key & -Children);
            if (!double.IsFinite(gap) || gap > nearest[^1].SquaredDistance)
            {
                return;
            }

            var child = (int)key & Children - 1;
            keys[child] = long.MaxValue;
            if (level == 0)
            {
                VisitLeaf<TLanes>(query, node * Children + child, nearest);
            }
            else
            {
                VisitNode<TLanes>(query, level - 1, node * Children + child, nearest);
            }
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitLeaf<TLanes>(double* query, int leaf, Span<Neighbour> nearest)
        where TLanes : struct, ILanes<TLanes, double>
    {
        var distances = stackalloc double[LeafRows];
        fixed (double* rows = &_leaves[leaf * _columns * LeafRows])
        {
            for (var lane = 0; lane < LeafRows; lane += 2 * TLanes.Count)
            {
                TLanes first = default, second = default;
                var values = rows + lane;
                for (var column = 0; column < _columns; column++, values += LeafRows)
                {
                    var value = TLanes.All(query[column]);
                    TLanes a = value - TLanes.Load(values), b = value - TLanes.Load(values + TLanes.Count);
                    first = first.AddProduct(a, a);
                    second = second.AddProduct(b, b);
                }

                var worst = TLanes.All(nearest[^1].SquaredDistance);
                if (TLanes.AnyAtMost(first, worst) || TLanes.AnyAtMost(second, worst))
                {
                    first.Store(distances);
                    second.Store(distances + TLanes.Count);
                    var start = leaf * LeafRows + lane;
                    for (var i = 0; i < Math.Min(2 * TLanes.Count, _order.Length - start); i++)
                    {
                        if (distances[i] <= nearest[^1].SquaredDistance)
                        {
                            Offer(nearest, distances[i], _order[start + i]);
                        }
                    }
                }
            }
        }
    }
}
