using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>
/// Batched prediction: a block of rows goes down a tree together, and is partitioned at each fork. That reads one column
/// at a time and has no branch on the data, where a walk for each row would mispredict at every other step.
/// </summary>
internal sealed unsafe class BlockDescent : IDisposable
{
    private readonly double[] _byColumn;
    private readonly int[] _lists;
    private readonly Matrix _scores;
    private readonly int _from;
    private readonly int _count;
    private readonly int* _shuffles = VectorPartition.Shuffles;

    public BlockDescent(Matrix rows, int from, int count, Matrix scores)
    {
        (_from, _count, _scores) = (from, count, scores);
        (_byColumn, _lists) = (ArrayPool<double>.Shared.Rent(count * rows.Columns), new int[2 * count]);
        for (var i = 0; i < count; i++)
        {
            var row = rows.Row(from + i);
            for (var column = 0; column < row.Length; column++)
            {
                _byColumn[column * count + i] = row[column];
            }
        }
    }

    public void Descend(TreeEnsemble ensemble)
    {
        fixed (int* lists = _lists)
        fixed (double* values = _byColumn, scores = _scores.Row(_from))
        {
            foreach (var root in ensemble.Roots)
            {
                for (var i = 0; i < _count; i++)
                {
                    lists[i] = i;
                }

                Descend(ensemble.Nodes, root, lists, lists + _count, _count, values, scores);
            }
        }
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(_byColumn);

    // Moves the rows that go left to the front of their list, and the others to a second list; gives the number on the left.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private nint Partition(int* rows, int* right, nint count, double* column, double threshold)
    {
        nint lefts = 0, i = 0;
        var shuffles = _shuffles;
        for (; Vector256.IsHardwareAccelerated && i <= count - 8; i += 8)
        {
            var left = AtMost(column, (uint*)rows + i, threshold) | AtMost(column, (uint*)rows + i + 4, threshold) << 4;
            var some = Vector256.Load(rows + i);
            VectorPartition.Pack(some, left, shuffles, rows + lefts);
            VectorPartition.Pack(some, left ^ 0xFF, shuffles, right + (i - lefts));
            lefts += BitOperations.PopCount(left);
        }

        for (; i < count; i++)
        {
            var row = rows[i];
            rows[lefts] = row;
            right[i - lefts] = row;
            lefts += threshold >= column[row] ? 1 : 0;
        }

        return lefts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint AtMost(double* column, uint* rows, double threshold) => Vector256.LessThanOrEqual(
        Vector256.Create(column[rows[0]], column[rows[1]], column[rows[2]], column[rows[3]]),
        Vector256.Create(threshold)).ExtractMostSignificantBits();

    // Only the smaller side is a call, so the stack stays shallow however deep the tree is.
    private void Descend(ReadOnlySpan<Node> nodes, int at, int* rows, int* spare, nint count, double* values, double* scores)
    {
        while (count > 0)
        {
            var node = nodes[at];
            if (node.IsLeaf)
            {
                for (nint i = 0, classes = _scores.Columns; i < count; i++)
                {
                    scores[rows[i] * classes + node.Target] += node.Value;
                }

                return;
            }

            var lefts = Partition(rows, spare, count, values + node.Column * _count, node.Value);
            var rights = count - lefts;
            if (lefts < rights)
            {
                Descend(nodes, node.Target, rows, spare + rights, lefts, values, scores);
                var freed = rows + lefts;
                rows = spare;
                spare = freed;
                (at, count) = (node.Target + 1, rights);
            }
            else
            {
                Descend(nodes, node.Target + 1, spare, rows + lefts, rights, values, scores);
                spare += rights;
                (at, count) = (node.Target, lefts);
            }
        }
    }
}
