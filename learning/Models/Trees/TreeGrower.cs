using System.Numerics;
using System.Runtime.CompilerServices;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>Grows trees one after another, in buffers that it keeps. One thread at a time may use it.</summary>
internal sealed unsafe class TreeGrower
{
    /// <summary>Each call takes the smaller side of a fork, so calls nest no deeper than a count has bits.</summary>
    private const int MostNestedCalls = 33;

    private readonly ForestPlan _plan;
    private readonly Contest _contest;
    private readonly PairwiseSearch _pairwise;
    private readonly int[] _times;
    private readonly Drawn[] _rows;
    private readonly int[] _ranks;
    private readonly int[] _columns;
    private readonly int[] _totals;
    private readonly int[] _noDraws;
    private readonly double[] _gains;
    private BucketSearch? _buckets;
    private Node[] _nodes = new Node[256];
    private int _nodeCount;
    private Rng _rng;

    public TreeGrower(ForestPlan plan)
    {
        var (rows, classes) = (plan.Labels.Length, plan.Weights.Length);
        (_plan, _contest) = (plan, new(plan.Weights, plan.MinLeaf));
        _pairwise = new(_contest);
        (_times, _rows, _ranks) = (new int[rows], new Drawn[2 * rows], new int[rows + BucketSearch.Padding]);
        (_totals, _noDraws) = (new int[MostNestedCalls * classes], new int[classes]);
        (_columns, _gains) = (new int[plan.Table.Columns], new double[plan.Table.Columns]);
    }

    /// <summary>Grows the trees with these numbers, and adds each one's shares of importance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Grove Grow(int from, int to, Span<long> importance)
    {
        var roots = new int[to - from];
        _nodeCount = 0;
        fixed (Drawn* rows = _rows)
        fixed (int* totals = _totals, ranks = _ranks)
        {
            for (var tree = from; tree < to; tree++)
            {
                _rng = new(Rng.SeedFor(_plan.Seed, tree));
                for (var column = 0; column < _columns.Length; column++)
                {
                    (_columns[column], _gains[column]) = (column, 0);
                }

                var count = Sample(rows, totals);
                Grow(roots[tree - from] = Reserve(1), 0, rows, rows + count, count, totals, ranks);

                // Whole numbers add up the same in any order.
                var total = RowMath.Sum(_gains);
                for (var column = 0; total > 0 && column < _gains.Length; column++)
                {
                    importance[column] += (long)(_gains[column] / total * (1L << 40));
                }
            }
        }

        return new(_nodes.AsSpan(0, _nodeCount).ToArray(), roots);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(int[] column, Drawn* rows, nint count, int* ranks)
    {
        fixed (int* all = column)
        {
            for (nint i = 0; i < count; i++)
            {
                ranks[i] = all[rows[i].Row];
            }
        }

        BucketSearch.Pad(ranks, count);
    }

    /// <summary>Keeps the rows that rank at most <paramref name="cut"/>, and moves the others, all in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static nint Part(Drawn* rows, Drawn* right, int* ranks, nint count, int cut)
    {
        nint lefts = 0;
        for (nint i = 0; i < count; i++)
        {
            var row = ((long*)rows)[i];
            ((long*)rows)[lefts] = row;
            ((long*)right)[i - lefts] = row;
            lefts += ranks[i] <= cut ? 1 : 0;
        }

        return lefts;
    }

    /// <summary>The least and greatest ranks on either side of a cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Lower, int Upper) Around(int* ranks, nint count, int cut)
    {
        // Without a sign, the gaps of the ranks on the other side are huge.
        Vector<uint> below = Vector<uint>.AllBitsSet, above = below;
        for (nint i = 0; i < count; i += Vector<int>.Count)
        {
            var gaps = Vector.AsVectorUInt32(Vector.Create(cut) - Vector.Load(ranks + i));
            below = Vector.Min(below, gaps);
            above = Vector.Min(above, ~gaps);
        }

        return (cut - (int)AcrossLanes.Least(below), cut + 1 + (int)AcrossLanes.Least(above));
    }

    /// <summary>Draws the tree's sample, and lists each drawn row once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Sample(Drawn* rows, int* totals)
    {
        var (rng, times, labels) = (_rng, _times, _plan.Labels);
        foreach (var stratum in _plan.Strata)
        {
            for (var i = _plan.DrawsPerStratum; i > 0; i--)
            {
                times[stratum[rng.Next(stratum.Length)]]++;
            }
        }

        _rng = rng;
        new Span<int>(totals, _noDraws.Length).Clear();
        var count = 0;
        for (var row = 0; row < times.Length; row++)
        {
            rows[count] = new(row, (ushort)labels[row], (ushort)times[row]);
            totals[labels[row]] += times[row];
            count += times[row] > 0 ? 1 : 0;
            times[row] = 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(int node, int depth, Drawn* rows, Drawn* spare, nint count, int* totals, int* ranks)
    {
        while (true)
        {
            var (label, cost) = Enter(totals);
            if (cost == 0 || depth++ == _plan.MaxDepth || !FindCut(rows, count, ranks))
            {
                _nodes[node] = Node.Leaf(label, 1);
                return;
            }

            var (column, cut) = (_contest.BestColumn, _contest.BestRank);
            if (column != _contest.Column)
            {
                Gather(_plan.Table.Ranks(column), rows, count, ranks);
            }

            var (lower, upper) = Around(ranks, count, cut);
            var left = Reserve(2);
            _nodes[node] = new(_plan.Table.Between(column, lower, upper), column, left);
            _gains[column] += Math.Max(0, cost - _contest.BestCost);

            var lefts = Part(rows, spare, ranks, count, cut);
            var rights = count - lefts;
            if (lefts < rights)
            {
                Grow(left, depth, rows, spare + rights, lefts, MoveTotals(rows, lefts, totals), ranks);
                var freed = rows + lefts;
                rows = spare;
                spare = freed;
                (node, count) = (left + 1, rights);
            }
            else
            {
                Grow(left + 1, depth, spare, rows + lefts, rights, MoveTotals(spare, rights, totals), ranks);
                spare += rights;
                (node, count) = (left, lefts);
            }
        }
    }

    /// <summary>Counts one side's classes into the next set of totals, which leaves the other side's in this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int* MoveTotals(Drawn* rows, nint count, int* totals)
    {
        var classes = _noDraws.Length;
        var moved = totals + classes;
        for (var label = 0; label < classes; label++)
        {
            moved[label] = 0;
        }

        for (nint i = 0; i < count; i++)
        {
            moved[rows[i].Label] += rows[i].Times;
        }

        for (var label = 0; label < classes; label++)
        {
            totals[label] -= moved[label];
        }

        return moved;
    }

    /// <summary>Starts a node's contest; gives its heaviest class and its cost as a leaf.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Label, float Cost) Enter(int* totals)
    {
        var (weights, copy, draws) = (_plan.Weights, _contest.Totals, 0);
        var (heaviest, most, weight, pairs) = (0, 0f, 0f, 0f);
        for (var label = 0; label < weights.Length; label++)
        {
            var own = totals[label] * weights[label];
            heaviest += label - heaviest & -(own > most ? 1 : 0);
            (most, pairs, weight) = (float.MaxNative(most, own), pairs + own * weight, weight + own);
            draws += copy[label] = totals[label];
        }

        (_contest.MaxLeft, _contest.BestCost) = (draws - _plan.MinLeaf, float.PositiveInfinity);
        return (heaviest, pairs / weight);
    }

    /// <summary>Searches columns in a random order: as many as the plan says, and more while none of them can be cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindCut(Drawn* rows, nint count, int* ranks)
    {
        if (_contest.MaxLeft < _plan.MinLeaf)
        {
            return false;
        }

        var (columns, contest) = (_columns, _contest);
        var few = _pairwise.TryLoad(new(rows, (int)count));
        fixed (int* below = _noDraws)
        {
            // Nothing beats a cut that leaves both sides pure.
            for (var i = 0; i < columns.Length && contest.BestCost > 0 && (i < _plan.Tried || float.IsInfinity(contest.BestCost)); i++)
            {
                var pick = i + _rng.Next(columns.Length - i);
                (columns[i], columns[pick]) = (columns[pick], columns[i]);
                contest.Column = columns[i];
                Gather(_plan.Table.Ranks(contest.Column), rows, count, ranks);
                if (few)
                {
                    _pairwise.Search(ranks, count, below);
                }
                else
                {
                    (_buckets ??= new(contest, _pairwise)).Search(new(rows, (int)count), ranks, below);
                }
            }
        }

        return float.IsFinite(contest.BestCost);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Reserve(int count)
    {
        if (_nodeCount + count > _nodes.Length)
        {
            Array.Resize(ref _nodes, 2 * _nodes.Length);
        }

        return (_nodeCount += count) - count;
    }
}
