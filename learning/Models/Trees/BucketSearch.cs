using System.Numerics;
using System.Runtime.CompilerServices;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>
/// Finds the best cut among many rows by branch and bound. The ranks are counted into buckets and the cuts between buckets
/// are tried. Then only the buckets that could hide a better cut are opened, so the result is that of trying every cut.
/// </summary>
internal sealed unsafe class BucketSearch(NodeSearch node, PairwiseSearch pairwise)
{
    /// <summary>Room after a list of ranks for the widest vector.</summary>
    public const int Padding = 16;

    private const int MostBuckets = 256;
    private const int Stride = MostBuckets + 2 * Padding;
    private const int MostClassesForCorners = 6;

    /// <summary>For each class, its draws below the first bucket and then up to the end of each.</summary>
    private readonly int[] _counts = new int[node.Weights.Length * Stride];
    private readonly float[] _leftCosts = new float[Stride];
    private readonly float[] _rightCosts = new float[Stride];
    private readonly float[] _costs = new float[Stride];
    private readonly int[] _innerBelow = new int[node.Weights.Length];
    private SampledRow[] _innerRows = [];
    private int[] _innerRanks = [];
    private BucketSearch? _inner;

    /// <summary>Fills a vector's worth after the ranks with copies of the first, which changes no search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pad(int* ranks, nint count) => Vector.Create(ranks[0]).Store(ranks + count);

    /// <summary>Tries every cut among the rows, as <see cref="PairwiseSearch.Search"/> does.</summary>
    public void Search(ReadOnlySpan<SampledRow> rows, int* ranks, int* below)
    {
        var (lowest, highest) = Range(ranks, rows.Length);
        var wanted = Math.Clamp(rows.Length / 8, 32, MostBuckets);
        var shift = Math.Max(0, BitOperations.Log2((uint)(highest - lowest)) + 1 - BitOperations.Log2((uint)wanted));
        var buckets = (highest - lowest >> shift) + 1;
        fixed (int* counts = _counts)
        {
            Count(rows, ranks, lowest, shift, buckets, below, counts);
            if (TryEdges(counts, buckets) is > 0 and var edge)
            {
                node.Accept(_costs[edge], lowest + (edge << shift) - 1);
            }

            for (var bucket = 0; shift > 0 && (bucket = NextPromising(counts, bucket, buckets)) < buckets; bucket++)
            {
                Open(rows, ranks, lowest + (bucket << shift), 1 << shift, counts + bucket);
            }
        }
    }

    private static (int Lowest, int Highest) Range(int* ranks, nint count)
    {
        Vector<int> low = Vector.Load(ranks), high = low;
        for (nint i = Vector<int>.Count; i < count; i += Vector<int>.Count)
        {
            low = Vector.Min(low, Vector.Load(ranks + i));
            high = Vector.Max(high, Vector.Load(ranks + i));
        }

        return (AcrossLanes.Least(low), -AcrossLanes.Least(-high));
    }

    private void Count(ReadOnlySpan<SampledRow> rows, int* ranks, int lowest, int shift, int buckets, int* below, int* counts)
    {
        var classes = node.Totals.Length;
        for (var label = 0; label < classes; label++)
        {
            new Span<int>(counts + label * Stride, buckets + 1 + Padding).Clear();
        }

        for (var i = 0; i < rows.Length; i++)
        {
            counts[(nuint)rows[i].Label * Stride + 1 + (uint)(ranks[i] - lowest >> shift)] += rows[i].Times;
        }

        for (var label = 0; label < classes; label++, counts += Stride)
        {
            var sum = below[label];
            for (nint edge = 0; edge <= buckets + Vector<int>.Count; edge++)
            {
                counts[edge] = sum += counts[edge];
            }
        }
    }

    /// <summary>Costs the cut at each edge; gives the first of the best if it beats the best so far, or else 0.</summary>
    private int TryEdges(int* counts, int buckets)
    {
        var (totals, weights) = (node.Totals, node.Weights);
        var least = Vector.Create(float.PositiveInfinity);
        for (var edge = 0; edge <= buckets; edge += Vector<int>.Count)
        {
            CutCosts cuts = default;
            for (var label = 0; label < totals.Length; label++)
            {
                cuts.AddClass(Vector.Load(counts + label * Stride + edge), totals[label], weights[label]);
            }

            var cost = cuts.Cost(node);
            cuts.LeftCost.StoreUnsafe(ref _leftCosts[edge]);
            cuts.RightCost.StoreUnsafe(ref _rightCosts[edge]);
            cost.StoreUnsafe(ref _costs[edge]);
            least = Vector.MinNative(least, cost);
        }

        var best = AcrossLanes.Least(least);
        fixed (float* costs = _costs)
        {
            return best < node.BestCost ? CutCosts.IndexOf(best, costs, buckets + 1) : 0;
        }
    }

    /// <summary>The next bucket that passes three tests, each stricter and slower than the last.</summary>
    private int NextPromising(int* counts, int bucket, int buckets)
    {
        // The cost is concave in the counts, so within a bucket of one class it is least at an edge, if both edges are allowed.
        var fewestClasses = Vector.Create(node.MinLeaf == 1 ? 2 : 1);
        for (; bucket < buckets; bucket += Vector<int>.Count)
        {
            var present = Vector<int>.Zero;
            for (int* own = counts + bucket, end = own + node.Totals.Length * Stride; own < end; own += Stride)
            {
                present -= Vector.GreaterThan(Vector.Load(own + 1), Vector.Load(own));
            }

            // Rows never lower a side's cost, so no cut in a bucket costs less than its two sides do without it.
            var floor = Vector.LoadUnsafe(ref _leftCosts[bucket]) + Vector.LoadUnsafe(ref _rightCosts[bucket + 1]);
            var promising = Vector.LessThan(floor, Vector.Create(node.BestCost))
                & Vector.GreaterThanOrEqual(present, fewestClasses);
            for (var lanes = AcrossLanes.Bits(promising); lanes != 0; lanes &= lanes - 1)
            {
                var lane = BitOperations.TrailingZeroCount(lanes);
                if (present[lane] > MostClassesForCorners || CornerBeatsBest(counts + bucket + lane, present[lane]))
                {
                    return bucket + lane;
                }
            }
        }

        return buckets;
    }

    /// <summary>By concavity again, no cut in a bucket beats the best way of sending each class wholly to one side.</summary>
    private bool CornerBeatsBest(int* counts, int present)
    {
        var (totals, weights) = (node.Totals, node.Weights);
        for (var first = 0; first < 1 << present; first += Vector<int>.Count)
        {
            CutCosts cuts = default;
            var corners = Vector<int>.Indices + Vector.Create(first);
            for (var label = 0; label < totals.Length; label++)
            {
                var (before, after) = (counts[label * Stride], counts[label * Stride + 1]);
                var sentLeft = (corners & Vector<int>.One) * (after - before);
                cuts.AddClass(Vector.Create(before) + sentLeft, totals[label], weights[label]);
                corners >>= after > before ? 1 : 0;
            }

            if (Vector.LessThanAny(cuts.LeftCost + cuts.RightCost, Vector.Create(node.BestCost)))
            {
                return true;
            }
        }

        return false;
    }

    private void Open(ReadOnlySpan<SampledRow> rows, int* ranks, int start, int width, int* counts)
    {
        var draws = 0;
        for (var label = 0; label < _innerBelow.Length; label++)
        {
            _innerBelow[label] = counts[label * Stride];
            draws += counts[label * Stride + 1] - counts[label * Stride];
        }

        if (_innerRows.Length < draws + Padding)
        {
            (_innerRows, _innerRanks) = (new SampledRow[2 * draws + Padding], new int[2 * draws + Padding]);
        }

        fixed (int* innerRanks = _innerRanks, below = _innerBelow)
        {
            var inner = _innerRows.AsSpan(0, Collect(rows, ranks, start, width, innerRanks));
            Pad(innerRanks, inner.Length);
            if (pairwise.TryLoad(inner))
            {
                pairwise.Search(innerRanks, inner.Length, below);
            }
            else
            {
                (_inner ??= new(node, pairwise)).Search(inner, innerRanks, below);
            }
        }
    }

    private int Collect(ReadOnlySpan<SampledRow> rows, int* ranks, int start, int width, int* innerRanks)
    {
        var (innerRows, count) = (_innerRows, 0);
        for (var first = 0; first < rows.Length; first += Vector<int>.Count)
        {
            var offsets = Vector.AsVectorUInt32(Vector.Load(ranks + first) - Vector.Create(start));
            var inside = AcrossLanes.Bits(Vector.LessThan(offsets, Vector.Create((uint)width)));
            for (; inside != 0; inside &= inside - 1)
            {
                var i = first + BitOperations.TrailingZeroCount(inside);
                if (i < rows.Length)
                {
                    innerRanks[count] = ranks[i];
                    innerRows[count++] = rows[i];
                }
            }
        }

        return count;
    }
}
