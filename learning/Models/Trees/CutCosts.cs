using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>The node being split, and the best cut found in it so far.</summary>
internal sealed class NodeSearch(float[] weights, int minLeaf)
{
    /// <summary>The weight of one draw of each class.</summary>
    public float[] Weights { get; } = weights;

    /// <summary>The node's draws of each class.</summary>
    public int[] Totals { get; } = new int[weights.Length];

    public int MinLeaf { get; } = minLeaf;

    /// <summary>The most draws that the left side may have.</summary>
    public int MaxLeft { get; set; }

    /// <summary>The column being searched.</summary>
    public int Column { get; set; }

    public float BestCost { get; set; }

    public int BestColumn { get; private set; }

    /// <summary>The greatest rank that goes left.</summary>
    public int BestRank { get; private set; }

    public void Accept(float cost, int rank) => (BestCost, BestColumn, BestRank) = (cost, Column, rank);
}

/// <summary>
/// The cost of one cut in each lane, built up class by class. A side's cost is half its weight times its Gini impurity: the sum
/// of the products of each pair of classes' weights, over their total. Nothing is subtracted, so floats are precise enough.
/// </summary>
internal struct CutCosts
{
    private Vector<float> _leftWeight;
    private Vector<float> _leftPairs;
    private Vector<float> _rightWeight;
    private Vector<float> _rightPairs;
    private Vector<int> _leftDraws;

    public readonly Vector<float> LeftCost => _leftPairs / Vector.MaxNative(_leftWeight, Vector.Create(1e-30f));

    public readonly Vector<float> RightCost => _rightPairs / Vector.MaxNative(_rightWeight, Vector.Create(1e-30f));

    /// <summary>Where a cost first occurs among so many, which are padded to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe int IndexOf(float cost, float* costs, nint count)
    {
        for (var first = 0; first < count; first += Vector<float>.Count)
        {
            if (AcrossLanes.Bits(Vector.Equals(Vector.Load(costs + first), Vector.Create(cost))) is not 0 and var lanes)
            {
                return first + BitOperations.TrailingZeroCount(lanes);
            }
        }

        throw new UnreachableException("The least cost is not among the costs.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddClass(Vector<int> leftDraws, int total, float weight)
    {
        var left = Vector.ConvertToSingle(leftDraws) * weight;
        var right = Vector.ConvertToSingle(Vector.Create(total) - leftDraws) * weight;
        _leftPairs += left * _leftWeight;
        _rightPairs += right * _rightWeight;
        _leftWeight += left;
        _rightWeight += right;
        _leftDraws += leftDraws;
    }

    /// <summary>Both sides' cost, or infinity where a side would have too few draws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector<float> Cost(NodeSearch node) => Vector.ConditionalSelect(
        Vector.LessThan(_leftDraws, Vector.Create(node.MinLeaf))
            | Vector.GreaterThan(_leftDraws, Vector.Create(node.MaxLeft)),
        Vector.Create(float.PositiveInfinity),
        LeftCost + RightCost);
}
