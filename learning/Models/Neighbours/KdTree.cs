using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>
/// A k-d tree made wide for vectors, for few columns: a leaf holds its rows, and a fork the bounding boxes of its children,
/// one to a lane. It works in floats along the rows' principal axes, and only makes a <see cref="Shortlist"/>, whose rows
/// are then measured exactly. So its rounding may vary between machines, but the result does not.
/// </summary>
internal sealed unsafe class KdTree : NeighbourSearch
{
    private const int Lanes = BoundingBox.Lanes;
    private const int Children = 2 * Lanes;
    private const int StripRows = 4 * Lanes;
    private const int MostLeafRows = 4 * StripRows;

    private readonly Matrix _rows;
    private readonly int _columns;
    private readonly PrincipalAxes _axes;
    private readonly Cell _root;

    public KdTree(Matrix rows)
    {
        (_rows, _columns, _axes) = (rows, rows.Columns, new(rows));
        var width = _axes.Width;
        var rotated = new float[checked(rows.Rows * width)];
        for (var row = 0; row < rows.Rows; row++)
        {
            _axes.Rotate(rows.Row(row), rotated.AsSpan(row * width));
        }

        _root = Build(new(rotated, width, Indexes.UpTo(rows.Rows)));
    }

    protected override double QueryCost => 10 * Math.Sqrt(_rows.Rows);

    protected override void Search(Matrix queries, int from, int count, Span<Neighbour> lists, int k)
    {
        var rotated = stackalloc float[_axes.Width];
        var shortlist = new Shortlist(k);
        for (var i = 0; i < count; i++)
        {
            var query = queries.Row(from + i);
            _axes.Rotate(query, new(rotated, _axes.Width));
            shortlist.Start(RowMath.Dot(query, query));
            Visit(rotated, _root, shortlist);
            foreach (var (estimate, row) in shortlist.Entries)
            {
                if (estimate <= shortlist.Limit)
                {
                    Offer(lists.Slice(i * k, k), RowMath.SquaredDistance(query, _rows.Row(row)), row);
                }
            }
        }
    }

    // Unused lanes are infinitely far away.
    private static float[] Infinities(int count)
    {
        var values = new float[count];
        Array.Fill(values, float.PositiveInfinity);
        return values;
    }

    /// <summary>The portable <c>MultiplyAddEstimate</c> is precompiled as a call for each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> AddSquare(Vector256<float> sum, Vector256<float> gap) =>
        Fma.IsSupported ? Fma.MultiplyAdd(gap, gap, sum) : sum + gap * gap;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> GapTo(float* low, Vector256<float> value) =>
        Vector256.MinNative(Vector256.MaxNative(value, Vector256.Load(low)), Vector256.Load(low + Children)) - value;

    private Cell Build(BoundingBox box)
    {
        if (box.Rows.Length <= MostLeafRows)
        {
            return BuildLeaf(box);
        }

        List<BoundingBox> parts = [box];
        while (parts.Count < Children && parts[0].Rows.Length > MostLeafRows)
        {
            (parts[0], var upper) = parts[0].Halve();
            parts.Add(upper);
            parts.Sort((first, second) => second.Rows.Length - first.Rows.Length);
        }

        var (bounds, children) = (Infinities(2 * Children * _columns), new Cell[parts.Count]);
        for (var child = 0; child < parts.Count; child++)
        {
            children[child] = Build(parts[child]);
            for (var column = 0; column < _columns; column++)
            {
                bounds[2 * column * Children + child] = parts[child].Low[column];
                bounds[(2 * column + 1) * Children + child] = parts[child].High[column];
            }
        }

        return new(bounds, children, []);
    }

    private Cell BuildLeaf(BoundingBox box)
    {
        var strips = Infinities((box.Rows.Length + StripRows - 1) / StripRows * StripRows * _columns);
        for (var i = 0; i < box.Rows.Length; i++)
        {
            var row = box[i];
            for (var column = 0; column < _columns; column++)
            {
                strips[(i / StripRows * _columns + column) * StripRows + i % StripRows] = row[column];
            }
        }

        return new(strips, [], box.Rows.ToArray());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Visit(float* query, in Cell cell, Shortlist shortlist)
    {
        if (cell.Rows.Length > 0)
        {
            VisitLeaf(query, cell, shortlist);
        }
        else
        {
            VisitFork(query, cell, shortlist);
        }
    }

    private void VisitFork(float* query, in Cell fork, Shortlist shortlist)
    {
        Vector256<float> front = default, back = default;
        fixed (float* bounds = fork.Values)
        {
            for (float* at = query, end = query + _columns, low = bounds; at < end; at++, low += 2 * Children)
            {
                var value = Vector256.Create(*at);
                (front, back) = (AddSquare(front, GapTo(low, value)), AddSquare(back, GapTo(low + Lanes, value)));
            }
        }

        // Nearest child first. A key is a child's distance with its number in the last bits, so the least key names it.
        var frontKeys = front.AsInt32() & Vector256.Create(-Children) | Vector256<int>.Indices;
        var backKeys = back.AsInt32() & Vector256.Create(-Children) | Vector256<int>.Indices + Vector256.Create(Lanes);
        for (var left = fork.Children.Length; left > 0; left--)
        {
            var key = AcrossLanes.Least(Vector256.Min(frontKeys, backKeys));
            if (BitConverter.Int32BitsToSingle(key & -Children) > shortlist.Limit)
            {
                return;
            }

            frontKeys |= Vector256.Equals(frontKeys, Vector256.Create(key)) >>> 1;
            backKeys |= Vector256.Equals(backKeys, Vector256.Create(key)) >>> 1;
            Visit(query, fork.Children[key & Children - 1], shortlist);
        }
    }

    [SkipLocalsInit]
    private void VisitLeaf(float* query, in Cell leaf, Shortlist shortlist)
    {
        var distances = stackalloc float[StripRows];
        var rows = leaf.Rows;
        fixed (float* strips = leaf.Values)
        {
            for (var first = 0; first < rows.Length; first += StripRows)
            {
                Vector256<float> a = default, b = default, c = default, d = default;
                var values = strips + first * _columns;
                for (float* at = query, end = query + _columns; at < end; at++, values += StripRows)
                {
                    var value = Vector256.Create(*at);
                    a = AddSquare(a, value - Vector256.Load(values));
                    b = AddSquare(b, value - Vector256.Load(values + Lanes));
                    c = AddSquare(c, value - Vector256.Load(values + 2 * Lanes));
                    d = AddSquare(d, value - Vector256.Load(values + 3 * Lanes));
                }

                var limit = Vector256.Create(float.MinNative(shortlist.Limit, float.MaxValue));
                var near = Within(a, limit, distances, 0) | Within(b, limit, distances, Lanes)
                    | Within(c, limit, distances, 2 * Lanes) | Within(d, limit, distances, 3 * Lanes);
                for (; near != 0; near &= near - 1)
                {
                    var lane = BitOperations.TrailingZeroCount(near);
                    shortlist.Add(distances[lane], rows[first + lane]);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static uint Within(Vector256<float> some, Vector256<float> limit, float* distances, int lane)
        {
            some.Store(distances + lane);
            return Vector256.LessThanOrEqual(some, limit).ExtractMostSignificantBits() << lane;
        }
    }

    /// <summary>A fork or a leaf.</summary>
    /// <param name="Values">Column by column, a fork's children's lows and highs, or each strip of a leaf's rows.</param>
    /// <param name="Children">None in a leaf.</param>
    /// <param name="Rows">None in a fork.</param>
    private readonly record struct Cell(float[] Values, Cell[] Children, int[] Rows);
}
