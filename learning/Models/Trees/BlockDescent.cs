using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.Trees;

/// <summary>
/// Batched prediction: a block of rows goes down a tree together, and is partitioned at each fork. That reads one column
/// at a time and has no branch on the data, where a walk for each row would mispredict at every other step. While a node has
/// many of the rows they are a set of bits, and the whole column is compared; after that they are a list.
/// </summary>
internal sealed unsafe class BlockDescent : IDisposable
{
    /// <summary>Below this many rows for each word of bits, a list is quicker.</summary>
    private const int FewestRowsInWord = 12;

    private readonly double[] _byColumn;
    private readonly int[] _lists;
    private readonly Matrix _scores;
    private readonly int _from;
    private readonly int _count;
    private readonly int _words;
    private readonly int* _shuffles = VectorPartition.Shuffles;

    public BlockDescent(Matrix rows, int from, int count, Matrix scores)
    {
        (_from, _count, _words, _scores) = (from, count, (count + 63) / 64, scores);
        (_byColumn, _lists) = (ArrayPool<double>.Shared.Rent(count * rows.Columns + 64), new int[2 * count]);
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
        var all = stackalloc ulong[_words];
        fixed (int* lists = _lists)
        fixed (double* values = _byColumn, scores = _scores.Row(_from))
        {
            foreach (var root in ensemble.Roots)
            {
                new Span<ulong>(all, _words).Fill(ulong.MaxValue);
                all[_words - 1] >>= -_count & 63;
                DescendSet(ensemble.Nodes, root, all, _count, lists, values, scores);
            }
        }
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(_byColumn);

    // Leaves the rows that go left in their set, and puts the others in a second; gives the number on the left.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int PartitionSet(ulong* rows, ulong* right, double* column, double threshold)
    {
        var (lefts, limit) = (0, Vector256.Create(threshold));
        for (nint word = 0; word < _words; word++)
        {
            var left = 0UL;
            for (var bit = 0; bit < 64; bit += 16, column += 16)
            {
                left |= (ulong)(AtMost(column, limit) | AtMost(column + 4, limit) << 4
                    | AtMost(column + 8, limit) << 8 | AtMost(column + 12, limit) << 12) << bit;
            }

            right[word] = rows[word] & ~left;
            lefts += BitOperations.PopCount(rows[word] &= left);
        }

        return lefts;
    }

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint AtMost(double* values, Vector256<double> limit) =>
        Vector256.LessThanOrEqual(Vector256.Load(values), limit).ExtractMostSignificantBits();

    private void DescendSet(ReadOnlySpan<Node> nodes, int at, ulong* rows, int count, int* lists, double* values, double* scores)
    {
        var right = stackalloc ulong[_words];
        while (count >= FewestRowsInWord * _words && nodes[at] is { IsLeaf: false } node)
        {
            var lefts = PartitionSet(rows, right, values + node.Column * _count, node.Value);
            if (lefts < count - lefts)
            {
                DescendSet(nodes, node.Target, rows, lefts, lists, values, scores);
                new Span<ulong>(right, _words).CopyTo(new(rows, _words));
                (at, count) = (node.Target + 1, count - lefts);
            }
            else
            {
                DescendSet(nodes, node.Target + 1, right, count - lefts, lists, values, scores);
                (at, count) = (node.Target, lefts);
            }
        }

        var next = lists;
        for (var word = 0; next < lists + count; word++)
        {
            for (var bits = rows[word]; bits != 0; bits &= bits - 1)
            {
                *next++ = 64 * word + BitOperations.TrailingZeroCount(bits);
            }
        }

        Descend(nodes, at, lists, lists + _count, count, values, scores);
    }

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
