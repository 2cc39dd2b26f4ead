using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Learning.Kernels;

/// <summary>The shape of the piece of a distance matrix that <see cref="PackedRows{T}"/> makes at a time.</summary>
internal static class Tile
{
    /// <summary>Six queries by two vectors of rows is as many sums as sixteen registers can hold.</summary>
    public const int Queries = 6;

    /// <summary>So many packed rows stay in the cache while a block of queries passes over them.</summary>
    public const int Rows = 256;

    /// <summary>The queries in such a block.</summary>
    public const int Block = 32 * Queries;
}

/// <summary>
/// Rows packed for a matrix product, one to a lane. The affinity of a query q to a row t is q·t − |t|² / 2, which is
/// (|q|² − |q − t|²) / 2: the nearer the row, the greater, at one product for each column.
/// </summary>
internal sealed unsafe class PackedRows<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly T[] _packed;
    private readonly int _columns;

    /// <summary>Packs the rows, taking <paramref name="lengthFactor"/> × |t|² for each |t|².</summary>
    public PackedRows(Matrix rows, double lengthFactor = 1)
    {
        (Count, _columns) = (rows.Rows, rows.Columns);
        _packed = new T[checked((Count + Width - 1) / Width * Width * (_columns + 1))];
        for (var i = 0; i < Count; i++)
        {
            var row = rows.Row(i);
            var lane = _packed.AsSpan(i / Width * Width * (_columns + 1) + i % Width);
            lane[0] = T.CreateTruncating(RowMath.Dot(row, row) * lengthFactor / -2);
            for (var j = 0; j < row.Length; j++)
            {
                lane[(j + 1) * Width] = T.CreateTruncating(row[j]);
            }
        }
    }

    public int Count { get; }

    private static int Width => 2 * (Vector512.IsHardwareAccelerated ? Vector512<T>.Count : Vector<T>.Count);

    /// <summary>Copies queries so that each tile's values for one column lie together.</summary>
    public static void PackQueries(Matrix queries, int from, int count, Span<T> packed)
    {
        for (var i = 0; i < count; i++)
        {
            var row = queries.Row(from + i);
            var lane = packed[(i / Tile.Queries * Tile.Queries * row.Length + i % Tile.Queries)..];
            for (var j = 0; j < row.Length; j++)
            {
                lane[j * Tile.Queries] = T.CreateTruncating(row[j]);
            }
        }
    }

    /// <summary>Fills a tile, query by query, with rows from a multiple of <see cref="Tile.Rows"/>; gives their count.</summary>
    public int Affinities(ReadOnlySpan<T> packedQueries, int firstRow, Span<T> tile)
    {
        var count = Math.Min(Tile.Rows, Count - firstRow);
        fixed (T* queries = packedQueries[..(Tile.Queries * _columns)], output = tile[..(Tile.Queries * Tile.Rows)])
        fixed (T* panels = &_packed[firstRow * (_columns + 1)])
        {
            for (var row = 0; row < count; row += Width)
            {
                if (Vector512.IsHardwareAccelerated)
                {
                    Multiply<WideVector<T>>(queries, panels + row * (_columns + 1), _columns, output + row);
                }
                else
                {
                    Multiply<NativeVector<T>>(queries, panels + row * (_columns + 1), _columns, output + row);
                }
            }
        }

        return count;
    }

    // Left to the JIT: precompiled, a fused product of floats becomes a call for each lane.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply<TVector>(T* queries, T* panel, int columns, T* output)
        where TVector : struct, IAnyWidthVector<TVector, T>
    {
        TVector a0 = TVector.Load(panel), a1 = a0, a2 = a0, a3 = a0, a4 = a0, a5 = a0;
        TVector b0 = TVector.Load(panel + TVector.Count), b1 = b0, b2 = b0, b3 = b0, b4 = b0, b5 = b0;
        for (var end = queries + columns * Tile.Queries; queries < end; queries += Tile.Queries)
        {
            panel += 2 * TVector.Count;
            TVector a = TVector.Load(panel), b = TVector.Load(panel + TVector.Count);
            Accumulate(TVector.All(queries[0]), a, b, ref a0, ref b0);
            Accumulate(TVector.All(queries[1]), a, b, ref a1, ref b1);
            Accumulate(TVector.All(queries[2]), a, b, ref a2, ref b2);
            Accumulate(TVector.All(queries[3]), a, b, ref a3, ref b3);
            Accumulate(TVector.All(queries[4]), a, b, ref a4, ref b4);
            Accumulate(TVector.All(queries[5]), a, b, ref a5, ref b5);
        }

        Store(a0, b0, output);
        Store(a1, b1, output + Tile.Rows);
        Store(a2, b2, output + 2 * Tile.Rows);
        Store(a3, b3, output + 3 * Tile.Rows);
        Store(a4, b4, output + 4 * Tile.Rows);
        Store(a5, b5, output + 5 * Tile.Rows);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Accumulate(TVector query, TVector a, TVector b, ref TVector sumA, ref TVector sumB)
        {
            sumA = sumA.AddProduct(query, a);
            sumB = sumB.AddProduct(query, b);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Store(TVector a, TVector b, T* output)
        {
            a.Store(output);
            b.Store(output + TVector.Count);
        }
    }
}
