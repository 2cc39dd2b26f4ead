using System.Collections.Concurrent;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>Grows a forest's trees in batches, on many cores, and adds up the columns' importance.</summary>
internal sealed class ForestBuilder(ForestPlan plan, Workers workers)
{
    private readonly ConcurrentStack<TreeGrower> _idle = new();
    private readonly long[] _importance = new long[plan.Table.Columns];

    public int Grown { get; private set; }

    /// <summary>Each column's share of the fall in impurity, averaged over the trees so far; all 0 if none has a fork.</summary>
    public double[] Importance()
    {
        var shares = Array.ConvertAll(_importance, sum => (double)sum);
        RowMath.Divide(shares, Math.Max(1, RowMath.Sum(shares)));
        return shares;
    }

    /// <summary>The next so many trees.</summary>
    public TreeEnsemble[] Grow(int trees)
    {
        var (first, size) = (Grown, Batches.Size(plan.TreeCost));
        var ensembles = new TreeEnsemble[(trees - 1) / size + 1];
        workers.InBatches(trees, plan.TreeCost, (from, to) =>
        {
            var grower = _idle.TryPop(out var idle) ? idle : new(plan);
            var importance = new long[_importance.Length];
            ensembles[from / size] = grower.Grow(first + from, first + to, importance);
            _idle.Push(grower);
            for (var i = 0; i < importance.Length; i++)
            {
                Interlocked.Add(ref _importance[i], importance[i]);
            }
        });
        Grown += trees;
        return ensembles;
    }
}
