using System.Numerics;
using System.Runtime.CompilerServices;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>Rows go left if their rank in the column is at most this one, or their value at most the threshold.</summary>
internal readonly record struct Cut(int Column, int Rank, double Threshold, float Cost);

/// <summary>Chooses each node's cut, by whichever search suits the node's size.</summary>
internal sealed unsafe class CutFinder
{
    private readonly ForestPlan _plan;
    private readonly NodeSearch _node;
    private readonly PairwiseSearch _pairwise;
    private readonly int[] _columns;
    private readonly int[] _noDraws;
    private BucketSearch? _buckets;
    private Rng _rng;

    public CutFinder(ForestPlan plan)
    {
        (_plan, _node) = (plan, new(plan.Weights, plan.MinLeaf));
        (_pairwise, _columns, _noDraws) = (new(_node), new int[plan.Table.Columns], new int[plan.Weights.Length]);
    }

    /// <summary>Forgets the last tree's order of columns, so that no tree depends on another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StartTree(Rng rng)
    {
        _rng = rng;
        for (var column = 0; column < _columns.Length; column++)
        {
            _columns[column] = column;
        }
    }

    /// <summary>Starts a node's search; gives its heaviest class and its cost as a leaf.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Label, float Cost) Enter(int* totals)
    {
        var (weights, copy, draws) = (_plan.Weights, _node.Totals, 0);
        var (heaviest, most, weight, pairs) = (0, 0f, 0f, 0f);
        for (var label = 0; label < weights.Length; label++)
        {
            var own = totals[label] * weights[label];
            heaviest += label - heaviest & -(own > most ? 1 : 0);
            (most, pairs, weight) = (float.MaxNative(most, own), pairs + own * weight, weight + own);
            draws += copy[label] = totals[label];
        }

        (_node.MaxLeft, _node.BestCost) = (draws - _plan.MinLeaf, float.PositiveInfinity);
        return (heaviest, pairs / weight);
    }

    /// <summary>Finds the entered node's best cut, and leaves the rows' ranks in its column.</summary>
    public bool TryFind(SampledRow* rows, nint count, int* ranks, out Cut cut)
    {
        cut = default;
        if (_node.MaxLeft < _plan.MinLeaf || !Search(rows, count, ranks))
        {
            return false;
        }

        var column = _node.BestColumn;
        if (column != _node.Column)
        {
            Gather(_plan.Table.Ranks(column), rows, count, ranks);
        }

        var (lower, upper) = Around(ranks, count, _node.BestRank);
        cut = new(column, lower, _plan.Table.Between(column, lower, upper), _node.BestCost);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(int[] column, SampledRow* rows, nint count, int* ranks)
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

    /// <summary>The ranks nearest to a cut on either side.</summary>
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

    /// <summary>Searches columns in a random order: as many as the plan says, and more while none of them can be cut.</summary>
    private bool Search(SampledRow* rows, nint count, int* ranks)
    {
        var (columns, node) = (_columns, _node);
        var few = _pairwise.TryLoad(new(rows, (int)count));
        fixed (int* below = _noDraws)
        {
            // Nothing beats a cut that leaves both sides pure.
            for (var i = 0; i < columns.Length && node.BestCost > 0; i++)
            {
                if (i >= _plan.Tried && float.IsFinite(node.BestCost))
                {
                    break;
                }

                var pick = i + _rng.Next(columns.Length - i);
                (columns[i], columns[pick]) = (columns[pick], columns[i]);
                node.Column = columns[i];
                Gather(_plan.Table.Ranks(node.Column), rows, count, ranks);
                if (few)
                {
                    _pairwise.Search(ranks, count, below);
                }
                else
                {
                    (_buckets ??= new(node, _pairwise)).Search(new(rows, (int)count), ranks, below);
                }
            }
        }

        return float.IsFinite(node.BestCost);
    }
}
