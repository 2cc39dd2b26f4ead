using System.Runtime.CompilerServices;

namespace Biosweep.Learning.Models.Trees;

/// <summary>Rows go left if their rank in the column is at most this one. The two rows are the nearest on each side.</summary>
internal readonly record struct Cut(int Column, int Rank, int LowerRow, int UpperRow, float Cost);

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

    /// <summary>Finds the entered node's best cut.</summary>
    /// <param name="rows">The node's rows.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="room">Space for two padded lists of ranks.</param>
    /// <param name="cut">The cut.</param>
    /// <returns>The rows' ranks in the cut's column, or null if there is no cut.</returns>
    public int* Find(SampledRow* rows, nint count, int* room, out Cut cut)
    {
        cut = default;
        if (_node.MaxLeft < _plan.MinLeaf)
        {
            return null;
        }

        var ranks = Search(rows, count, room, room + count + RankList.Padding);
        if (!float.IsFinite(_node.BestCost))
        {
            return null;
        }

        var list = new RankList(rows, ranks, count);
        var (lower, upper) = list.Around(_node.BestRank);
        cut = new(_node.BestColumn, lower, list.RowWith(lower), list.RowWith(upper), _node.BestCost);
        return ranks;
    }

    /// <summary>
    /// Searches columns in a random order: as many as the plan says, and more while none of them can be cut. Of the two lists of
    /// ranks, it gives the one that is left with the best column's.
    /// </summary>
    private int* Search(SampledRow* rows, nint count, int* ranks, int* best)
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
                var list = new RankList(rows, ranks, count);
                list.Gather(_plan.Table.Ranks(node.Column));
                if (few)
                {
                    _pairwise.Search(ranks, count, below);
                }
                else
                {
                    (_buckets ??= new(node, _pairwise)).Search(list, below);
                }

                // The lists change places without a branch, which would be mispredicted.
                var swap = best - ranks & -(node.BestColumn == node.Column ? 1 : 0);
                ranks += swap;
                best -= swap;
            }
        }

        return best;
    }
}
