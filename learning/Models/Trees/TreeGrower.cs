using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>Grows trees one after another, in buffers that it keeps. One thread at a time may use it.</summary>
internal sealed unsafe class TreeGrower
{
    /// <summary>Each call takes the smaller side of a fork, so calls nest no deeper than a count has bits.</summary>
    private const int MostNestedCalls = 33;

    private readonly ForestPlan _plan;
    private readonly CutFinder _finder;
    private readonly ushort[] _times;
    private readonly SampledRow[] _rows;
    private readonly int[] _ranks;
    private readonly int[] _totals;
    private readonly double[] _gains;
    private readonly int* _shuffles = VectorPartition.Shuffles;
    private readonly List<(int Node, Cut Cut)> _cuts = [];
    private Node[] _nodes = new Node[256];
    private int _nodeCount;

    public TreeGrower(ForestPlan plan)
    {
        var (rows, classes) = (plan.Labels.Length, plan.Weights.Length);
        (_plan, _finder) = (plan, new(plan));
        (_times, _rows) = (new ushort[rows], new SampledRow[2 * rows + RankList.Padding]);
        _ranks = new int[2 * (rows + RankList.Padding)];
        (_totals, _gains) = (new int[MostNestedCalls * classes], new double[plan.Table.Columns]);
    }

    /// <summary>Grows the trees with these numbers, and adds each one's shares of importance.</summary>
    public TreeEnsemble Grow(int from, int to, Span<long> importance)
    {
        var roots = new int[to - from];
        _nodeCount = 0;
        fixed (SampledRow* rows = _rows)
        fixed (int* totals = _totals, ranks = _ranks)
        {
            for (var tree = from; tree < to; tree++)
            {
                var rng = new Rng(Rng.SeedFor(_plan.Seed, tree));
                var count = Sample(rows, totals, ref rng);
                _finder.StartTree(rng);
                Array.Clear(_gains);
                Grow(roots[tree - from] = Reserve(1), 0, rows, rows + count, count, totals, ranks);
                SetThresholds();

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

    // Each is two misses of the cache, which overlap when nothing waits for them.
    private void SetThresholds()
    {
        foreach (var (node, cut) in _cuts)
        {
            _nodes[node] = _nodes[node] with { Value = _plan.Table.Between(cut.Column, cut.LowerRow, cut.UpperRow) };
        }

        _cuts.Clear();
    }

    /// <summary>Keeps the rows that rank at most <paramref name="cut"/>, and moves the others, all in order.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private nint Partition(SampledRow* rows, SampledRow* right, int* ranks, nint count, int cut)
    {
        nint lefts = 0, i = 0;
        var shuffles = _shuffles;
        for (; Vector256.IsHardwareAccelerated && i <= count - 4; i += 4)
        {
            // A row takes two lanes.
            var goesRight = Vector128.GreaterThan(Vector128.Load(ranks + i), Vector128.Create(cut));
            var left = Vector256.WidenLower(goesRight.ToVector256Unsafe()).AsInt32().ExtractMostSignificantBits() ^ 0xFF;
            var some = Vector256.Load((int*)(rows + i));
            VectorPartition.Pack(some, left, shuffles, rows + lefts);
            VectorPartition.Pack(some, left ^ 0xFF, shuffles, right + (i - lefts));
            lefts += BitOperations.PopCount(left) >> 1;
        }

        for (; i < count; i++)
        {
            var row = ((long*)rows)[i];
            ((long*)rows)[lefts] = row;
            ((long*)right)[i - lefts] = row;
            lefts += ranks[i] <= cut ? 1 : 0;
        }

        return lefts;
    }

    /// <summary>Draws the tree's sample, and lists each drawn row once.</summary>
    private int Sample(SampledRow* rows, int* totals, ref Rng rng)
    {
        var local = rng;
        nint count = 0;
        fixed (ushort* times = _times)
        fixed (int* labels = _plan.Labels)
        {
            foreach (var stratum in _plan.Strata)
            {
                // A stratum of all the rows lists them in order, and needs no looking up.
                var isWhole = stratum.Length == _times.Length;
                for (var i = _plan.DrawsPerStratum; i > 0; i--)
                {
                    var drawn = local.Next(stratum.Length);
                    times[isWhole ? drawn : stratum[drawn]]++;
                }
            }

            for (nint row = 0, end = _times.Length; row < end; row++)
            {
                ((long*)rows)[count] = (long)times[row] << 48 | (long)labels[row] << 32 | row;
                count += times[row] > 0 ? 1 : 0;
            }
        }

        rng = local;
        Array.Clear(_times);
        CountClasses(rows, count, totals);
        return (int)count;
    }

    private void Grow(int node, int depth, SampledRow* rows, SampledRow* spare, nint count, int* totals, int* room)
    {
        while (true)
        {
            var (label, cost) = _finder.Enter(totals);
            Cut cut = default;
            var ranks = cost == 0 || depth++ == _plan.MaxDepth ? null : _finder.Find(rows, count, room, out cut);
            if (ranks is null)
            {
                _nodes[node] = Node.Leaf(label, 1);
                return;
            }

            var left = Reserve(2);
            _nodes[node] = new(0, cut.Column, left);
            _cuts.Add((node, cut));
            _gains[cut.Column] += Math.Max(0, cost - cut.Cost);

            var lefts = Partition(rows, spare, ranks, count, cut.Rank);
            var rights = count - lefts;
            if (lefts < rights)
            {
                Grow(left, depth, rows, spare + rights, lefts, MoveTotals(rows, lefts, totals), room);
                var freed = rows + lefts;
                rows = spare;
                spare = freed;
                (node, count) = (left + 1, rights);
            }
            else
            {
                Grow(left + 1, depth, spare, rows + lefts, rights, MoveTotals(spare, rights, totals), room);
                spare += rights;
                (node, count) = (left, lefts);
            }
        }
    }

    /// <summary>Counts one side's classes into the next set of totals, which leaves the other side's in this one.</summary>
    private int* MoveTotals(SampledRow* rows, nint count, int* totals)
    {
        var classes = _plan.Weights.Length;
        var moved = totals + classes;
        CountClasses(rows, count, moved);
        for (var label = 0; label < classes; label++)
        {
            totals[label] -= moved[label];
        }

        return moved;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountClasses(SampledRow* rows, nint count, int* totals)
    {
        for (var label = 0; label < _plan.Weights.Length; label++)
        {
            totals[label] = 0;
        }

        for (nint i = 0; i < count; i++)
        {
            totals[rows[i].Label] += rows[i].Times;
        }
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
