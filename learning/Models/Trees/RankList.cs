using System.Numerics;
using System.Runtime.CompilerServices;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>A row of a tree's sample: its class, and how often it was drawn.</summary>
internal readonly record struct SampledRow(int Row, ushort Label, ushort Times)
{
    /// <summary>The classes of as many rows as a vector has lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Vector<int> Labels(SampledRow* rows) => Vector.Create((int)ushort.MaxValue)
        & Vector.Narrow(Vector.Load((long*)rows) >>> 32, Vector.Load((long*)rows + Vector<long>.Count) >>> 32);
}

/// <summary>Some sampled rows and their ranks in one column, in pinned buffers with <see cref="Padding"/> to spare.</summary>
internal readonly unsafe struct RankList(SampledRow* rows, int* ranks, nint count)
{
    /// <summary>Room after a list for the widest vector.</summary>
    public const int Padding = 16;

    public SampledRow* Rows { get; } = rows;

    public int* Ranks { get; } = ranks;

    public nint Count { get; } = count;

    /// <summary>Looks up each row's rank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Gather(int[] column)
    {
        fixed (int* all = column)
        {
            var rows = Rows;
            int* ranks = Ranks, end = ranks + Count;
            for (; ranks <= end - 4; ranks += 4, rows += 4)
            {
                ranks[0] = all[(uint)rows[0].Row];
                ranks[1] = all[(uint)rows[1].Row];
                ranks[2] = all[(uint)rows[2].Row];
                ranks[3] = all[(uint)rows[3].Row];
            }

            for (; ranks < end; ranks++, rows++)
            {
                *ranks = all[(uint)rows->Row];
            }
        }

        Pad();
    }

    public (int Lowest, int Highest) Range()
    {
        Vector<int> low = Vector.Load(Ranks), high = low;
        for (int* some = Ranks + Vector<int>.Count, end = Ranks + Count; some < end; some += Vector<int>.Count)
        {
            low = Vector.Min(low, Vector.Load(some));
            high = Vector.Max(high, Vector.Load(some));
        }

        return (AcrossLanes.Least(low), -AcrossLanes.Least(-high));
    }

    /// <summary>The ranks nearest to a cut on either side.</summary>
    public (int Lower, int Upper) Around(int cut)
    {
        // Without a sign, the gaps of the ranks on the other side are huge.
        Vector<uint> below = Vector<uint>.AllBitsSet, above = below;
        for (int* some = Ranks, end = some + Count; some < end; some += Vector<int>.Count)
        {
            var gaps = Vector.AsVectorUInt32(Vector.Create(cut) - Vector.Load(some));
            below = Vector.Min(below, gaps);
            above = Vector.Min(above, ~gaps);
        }

        return (cut - (int)AcrossLanes.Least(below), cut + 1 + (int)AcrossLanes.Least(above));
    }

    /// <summary>The first row that has a rank, as one must.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RowWith(int rank)
    {
        for (nint first = 0; ; first += Vector<int>.Count)
        {
            if (AcrossLanes.Bits(Vector.Equals(Vector.Load(Ranks + first), Vector.Create(rank))) is not 0 and var lanes)
            {
                return Rows[first + BitOperations.TrailingZeroCount(lanes)].Row;
            }
        }
    }

    /// <summary>Copies, in order, the rows whose ranks lie from a start to before an end.</summary>
    public RankList Between(int start, int end, SampledRow* rows, int* ranks)
    {
        // Moved so that one signed comparison tests both ends.
        var (offset, limit) = (Vector.Create(int.MinValue - start), Vector.Create(int.MinValue + (end - start)));
        var (all, count) = (this, (nint)0);
        for (nint first = 0; first < all.Count; first += 64)
        {
            // One branch for 64 rows is mispredicted less than one for each vector.
            var (inside, some) = (0UL, (int)Math.Min(64, all.Count - first));
            for (var lane = 0; lane < some; lane += Vector<int>.Count)
            {
                inside |= (ulong)AcrossLanes.Bits(Vector.LessThan(Vector.Load(all.Ranks + first + lane) + offset, limit)) << lane;
            }

            for (inside &= ulong.MaxValue >> 64 - some; inside != 0; inside &= inside - 1)
            {
                var i = first + BitOperations.TrailingZeroCount(inside);
                ranks[count] = all.Ranks[i];
                rows[count++] = all.Rows[i];
            }
        }

        var found = new RankList(rows, ranks, count);
        found.Pad();
        return found;
    }

    /// <summary>Fills a vector's worth after the ranks with copies of the first, which changes no search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pad() => Vector.Create(Ranks[0]).Store(Ranks + Count);
}
