using System.Numerics;
using System.Runtime.CompilerServices;

namespace Biosweep.Learning.Models.Trees;

/// <summary>Some rows' draws of each class, counted into buckets of their ranks and summed from the left.</summary>
internal sealed unsafe class RankHistogram(int classes)
{
    /// <summary>The distance between two classes' counts. It leaves room after the last bucket for the widest vector.</summary>
    public const int Stride = MostBuckets + 2 * RankList.Padding;

    private const int MostBuckets = 256;
    private const int Strip = 1024;

    /// <summary>For each class, its draws below the first bucket and then up to the end of each.</summary>
    public int[] Counts { get; } = new int[classes * Stride];

    public int Buckets { get; private set; }

    /// <summary>A bucket spans two to this power of ranks.</summary>
    public int Shift { get; private set; }

    private int Lowest { get; set; }

    /// <summary>The least rank of a bucket.</summary>
    public int Start(int bucket) => Lowest + (bucket << Shift);

    /// <summary>The draws in the buckets from one up to, but not including, another.</summary>
    public int Draws(int from, int to)
    {
        var draws = 0;
        for (var own = 0; own < Counts.Length; own += Stride)
        {
            draws += Counts[own + to] - Counts[own + from];
        }

        return draws;
    }

    /// <summary>Counts the rows, on top of each class's draws that rank below them all.</summary>
    public void Count(RankList list, int* below)
    {
        (Lowest, var highest) = list.Range();
        var wanted = (int)Math.Clamp(list.Count / 8, 32, MostBuckets);
        Shift = Math.Max(0, BitOperations.Log2((uint)(highest - Lowest)) + 1 - BitOperations.Log2((uint)wanted));
        Buckets = (highest - Lowest >> Shift) + 1;
        fixed (int* counts = Counts)
        {
            for (var label = 0; label < classes; label++)
            {
                new Span<int>(counts + label * Stride, Buckets + 1 + RankList.Padding).Clear();
            }

            for (nint first = 0; first < list.Count; first += Strip)
            {
                Add(list.Rows + first, list.Ranks + first, Math.Min(Strip, list.Count - first), counts + 1);
            }

            for (var label = 0; label < classes; label++)
            {
                var own = counts + label * Stride;
                var sum = below[label];
                for (nint edge = 0, last = Buckets + Vector<int>.Count; edge <= last; edge++)
                {
                    own[edge] = sum += own[edge];
                }
            }
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Add(SampledRow* rows, int* ranks, nint count, int* counts)
    {
        var places = stackalloc uint[Strip];
        var (lowest, shift) = (Vector.Create(Lowest), Shift);
        for (nint i = 0; i < count; i += Vector<int>.Count)
        {
            var buckets = Vector.Load(ranks + i) - lowest >>> shift;
            (SampledRow.Labels(rows + i) * Stride + buckets).Store((int*)places + i);
        }

        // Neighbouring rows are often alike, and adding to a count that has just changed stalls. So four stretches take turns.
        var quarter = count >> 2;
        for (nint a = 0, b = quarter, c = 2 * quarter, d = 3 * quarter; a < quarter; a++, b++, c++, d++)
        {
            counts[places[a]] += rows[a].Times;
            counts[places[b]] += rows[b].Times;
            counts[places[c]] += rows[c].Times;
            counts[places[d]] += rows[d].Times;
        }

        for (var i = 4 * quarter; i < count; i++)
        {
            counts[places[i]] += rows[i].Times;
        }
    }
}
