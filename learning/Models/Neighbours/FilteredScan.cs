using System.Buffers;
using System.Numerics;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Neighbours;

/// <summary>
/// Filter and refine, for many columns: a matrix product in floats rules out nearly every row, and the rest are measured in
/// doubles. The filter's rounding varies between machines, but it never drops a true neighbour, so the result does not.
/// </summary>
/// <remarks>
/// With p columns and u = 2^−24, rounding the inputs and summing in any order, fused or not, moves an affinity by less than
/// (p + 4) u (|q|² + |t|²) × 2, which is below ε (|q|² + |t|²) / 2 for ε = 4 (p + 8) u. Each |t|² is packed as (1 − ε) |t|².
/// So a row at squared distance d has a computed affinity of at least ((1 − ε) |q|² − d) / 2.
/// </remarks>
internal sealed class FilteredScan : NeighbourSearch
{
    /// <summary>Covers products too small for a float, whose error is not relative.</summary>
    private const double UnderflowSlack = 1e-30;

    private readonly Matrix _rows;
    private readonly PackedRows<float> _packed;
    private readonly double _oneLessEpsilon;

    public FilteredScan(Matrix rows)
    {
        _oneLessEpsilon = 1 - (rows.Columns + 8.0) / (1 << 22);
        (_rows, _packed) = (rows, new(rows, _oneLessEpsilon));
    }

    protected override double QueryCost => 500 + _rows.Values.Length / 80.0;

    protected override void Search(Matrix queries, int from, int count, Span<Neighbour> lists, int k)
    {
        Span<float> tile = stackalloc float[Tile.Queries * Tile.Rows];
        Span<double> reach = stackalloc double[Tile.Block];
        var packed = ArrayPool<float>.Shared.Rent(Tile.Block * queries.Columns);
        PackedRows<float>.PackQueries(queries, from, count, packed);
        for (var i = 0; i < count; i++)
        {
            reach[i] = _oneLessEpsilon * RowMath.Dot(queries.Row(from + i), queries.Row(from + i)) - UnderflowSlack;
        }

        for (var firstRow = 0; firstRow < _rows.Rows; firstRow += Tile.Rows)
        {
            for (var first = 0; first < count; first += Tile.Queries)
            {
                var rows = _packed.Affinities(packed.AsSpan(first * queries.Columns), firstRow, tile);
                for (var i = first; i < Math.Min(first + Tile.Queries, count); i++)
                {
                    var affinities = tile.Slice((i - first) * Tile.Rows, rows);
                    Refine(queries.Row(from + i), reach[i], affinities, firstRow, lists.Slice(i * k, k));
                }
            }
        }

        ArrayPool<float>.Shared.Return(packed);
    }

    private void Refine(
        ReadOnlySpan<double> query, double reach, ReadOnlySpan<float> affinities, int firstRow, Span<Neighbour> nearest)
    {
        var least = (float)((reach - nearest[^1].SquaredDistance) / 2);
        for (var i = 0; i < affinities.Length;)
        {
            var bar = Vector.Create(least);
            while (i <= affinities.Length - Vector<float>.Count
                && !Vector.GreaterThanOrEqualAny(Vector.LoadUnsafe(in affinities[i]), bar))
            {
                i += Vector<float>.Count;
            }

            for (var end = Math.Min(i + Vector<float>.Count, affinities.Length); i < end; i++)
            {
                if (affinities[i] >= least)
                {
                    Offer(nearest, RowMath.SquaredDistance(query, _rows.Row(firstRow + i)), firstRow + i);
                    least = (float)((reach - nearest[^1].SquaredDistance) / 2);
                }
            }
        }
    }
}
