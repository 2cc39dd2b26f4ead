using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>
/// A k-d tree made wide for vectors, for few columns: a leaf holds its rows, and a fork the bounding boxes of eight children,
/// one to a lane. A box's distance is summed as a row's is, so even after rounding it is never above that of a row inside.
/// </summary>
internal sealed unsafe class BoxTree : NeighbourSearch
{
    private const int MostLeafRows = 64;
    private const int StripRows = 16;
    private const int Children = 8;

    private readonly int _columns;
    private readonly Cell _root;

    public BoxTree(Matrix rows)
    {
        (_columns, QueryCost) = (rows.Columns, 20 * Math.Sqrt(rows.Rows));
        _root = Build(rows, new(rows, Indexes.UpTo(rows.Rows)));
    }

    protected override double QueryCost { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Search(Matrix queries, int from, int count, Span<Neighbour> lists, int k)
    {
        for (var i = 0; i < count; i++)
        {
            fixed (double* query = queries.Row(from + i)[.._columns])
            {
                if (Vector512.IsHardwareAccelerated)
                {
                    Visit<WideLanes<double>>(query, _root, lists.Slice(i * k, k));
                }
                else
                {
                    Visit<UsualLanes<double>>(query, _root, lists.Slice(i * k, k));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Cell Build(Matrix table, Box box)
    {
        if (box.Rows.Length <= MostLeafRows)
        {
            return BuildLeaf(table, box.Rows.ToArray());
        }

        List<Box> parts = [box];
        while (parts.Count < Children && parts[0].Rows.Length > MostLeafRows)
        {
            (parts[0], var upper) = parts[0].Halve();
            parts.Add(upper);
            parts.Sort((first, second) => second.Rows.Length - first.Rows.Length);
        }

        var bounds = Infinities(2 * Children * table.Columns);
        for (var child = 0; child < parts.Count; child++)
        {
            for (var column = 0; column < table.Columns; column++)
            {
                bounds[2 * column * Children + child] = parts[child].Low[column];
                bounds[(2 * column + 1) * Children + child] = parts[child].High[column];
            }
        }

        return new(bounds, [.. parts.Select(part => Build(table, part))], []);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Cell BuildLeaf(Matrix table, int[] rows)
    {
        var strips = Infinities((rows.Length + StripRows - 1) / StripRows * StripRows * table.Columns);
        for (var i = 0; i < rows.Length; i++)
        {
            var row = table.Row(rows[i]);
            for (var column = 0; column < row.Length; column++)
            {
                strips[(i / StripRows * row.Length + column) * StripRows + i % StripRows] = row[column];
            }
        }

        return new(strips, [], rows);
    }

    // Unused lanes are infinitely far away.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Infinities(int count)
    {
        var values = GC.AllocateUninitializedArray<double>(count);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = double.PositiveInfinity;
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit<TLanes>(double* query, in Cell cell, Span<Neighbour> nearest)
        where TLanes : struct, ILanes<TLanes, double>
    {
        if (cell.Rows.Length > 0)
        {
            VisitLeaf<TLanes>(query, cell, nearest);
        }
        else
        {
            VisitFork<TLanes>(query, cell, nearest);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitFork<TLanes>(double* query, in Cell fork, Span<Neighbour> nearest)
        where TLanes : struct, ILanes<TLanes, double>
    {
        var gaps = stackalloc double[Children];
        fixed (double* bounds = fork.Values)
        {
            for (var lane = 0; lane < Children; lane += TLanes.Count)
            {
                TLanes sum = default;
                var low = bounds + lane;
                for (double* at = query, end = query + _columns; at < end; at++, low += 2 * Children)
                {
                    var value = TLanes.All(*at);
                    var gap = TLanes.Max(TLanes.Max(TLanes.Load(low) - value, value - TLanes.Load(low + Children)), default);
                    sum = sum.AddProduct(gap, gap);
                }

                sum.Store(gaps + lane);
            }
        }

        // Nearest child first. A key is the high bits of a child's distance and then its number, so the least key names it.
        var keys = Vector256.Narrow(Vector256.Load((long*)gaps) >>> 32, Vector256.Load((long*)gaps + 4) >>> 32);
        keys = keys & Vector256.Create(-Children) | Vector256<int>.Indices;
        for (var left = fork.Children.Length; left > 0; left--)
        {
            var key = AcrossLanes.Least(keys);
            if (BitConverter.Int64BitsToDouble((long)(key & -Children) << 32) > nearest[^1].SquaredDistance)
            {
                return;
            }

            keys |= Vector256.Equals(keys, Vector256.Create(key)) >>> 1;
            Visit<TLanes>(query, fork.Children[key & Children - 1], nearest);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitLeaf<TLanes>(double* query, in Cell leaf, Span<Neighbour> nearest)
        where TLanes : struct, ILanes<TLanes, double>
    {
        var distances = stackalloc double[StripRows];
        var rows = leaf.Rows;
        fixed (double* strips = leaf.Values)
        {
            for (var first = 0; first < rows.Length; first += 2 * TLanes.Count)
            {
                TLanes front = default, back = default;
                var values = strips + (first & -StripRows) * _columns + (first & StripRows - 1);
                for (double* at = query, end = query + _columns; at < end; at++, values += StripRows)
                {
                    TLanes a = TLanes.All(*at) - TLanes.Load(values), b = TLanes.All(*at) - TLanes.Load(values + TLanes.Count);
                    front = front.AddProduct(a, a);
                    back = back.AddProduct(b, b);
                }

                var worst = TLanes.All(nearest[^1].SquaredDistance);
                front.Store(distances);
                back.Store(distances + TLanes.Count);
                var near = TLanes.AtMost(front, worst) | TLanes.AtMost(back, worst) << TLanes.Count;
                for (near &= (1u << Math.Min(rows.Length - first, StripRows)) - 1; near != 0; near &= near - 1)
                {
                    var lane = BitOperations.TrailingZeroCount(near);
                    Offer(nearest, distances[lane], rows[first + lane]);
                }
            }
        }
    }

    /// <summary>A fork or a leaf.</summary>
    /// <param name="Values">Column by column, a fork's children's lows and highs, or each strip of a leaf's rows.</param>
    /// <param name="Children">None in a leaf.</param>
    /// <param name="Rows">None in a fork.</param>
    private readonly record struct Cell(double[] Values, Cell[] Children, int[] Rows);
}
