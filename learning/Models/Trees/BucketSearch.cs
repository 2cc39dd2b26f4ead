using System.Numerics;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>
/// Finds the best cut among many rows by branch and bound. The ranks are counted into buckets and the cuts between buckets
/// are tried. Then only the buckets that could hide a better cut are opened, so the result is that of trying every cut.
/// </summary>
internal sealed unsafe class BucketSearch(NodeSearch node, PairwiseSearch pairwise)
{
    private const int Stride = RankHistogram.Stride;
    private const int MostClassesForCorners = 6;

    private readonly RankHistogram _histogram = new(node.Weights.Length);
    private readonly float[] _leftCosts = new float[Stride];
    private readonly float[] _rightCosts = new float[Stride];
    private readonly float[] _costs = new float[Stride];
    private readonly int[] _innerBelow = new int[node.Weights.Length];
    private SampledRow[] _innerRows = [];
    private int[] _innerRanks = [];
    private BucketSearch? _inner;

    /// <summary>Tries every cut among the rows, as <see cref="PairwiseSearch.Search"/> does.</summary>
    public void Search(RankList list, int* below)
    {
        _histogram.Count(list, below);
        var buckets = _histogram.Buckets;
        fixed (int* counts = _histogram.Counts)
        {
            if (TryEdges(counts, buckets) is > 0 and var edge)
            {
                node.Accept(_costs[edge], _histogram.Start(edge) - 1);
            }

            for (var bucket = 0; _histogram.Shift > 0 && (bucket = NextPromising(counts, bucket, buckets)) < buckets; bucket++)
            {
                Open(list, bucket);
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

    private void Open(RankList list, int bucket)
    {
        for (var label = 0; label < _innerBelow.Length; label++)
        {
            _innerBelow[label] = _histogram.Counts[label * Stride + bucket];
        }

        if (_histogram.Draws(bucket, bucket + 1) + RankList.Padding is var room && room > _innerRows.Length)
        {
            (_innerRows, _innerRanks) = (new SampledRow[2 * room], new int[2 * room]);
        }

        fixed (SampledRow* rows = _innerRows)
        fixed (int* ranks = _innerRanks, below = _innerBelow)
        {
            var inner = list.Between(_histogram.Start(bucket), _histogram.Start(bucket + 1), rows, ranks);
            if (pairwise.TryLoad(new(rows, (int)inner.Count)))
            {
                pairwise.Search(ranks, inner.Count, below);
            }
            else
            {
                (_inner ??= new(node, pairwise)).Search(inner, below);
            }
        }
    }
}
