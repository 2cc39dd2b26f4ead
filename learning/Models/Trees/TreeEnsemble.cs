using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.Trees;

/// <summary>
/// A fork sends rows whose value in <paramref name="Column"/> is at most <paramref name="Value"/> to node
/// <paramref name="Target"/>, and the others to the node after that. A leaf adds its value to the score of class Target.
/// </summary>
internal readonly record struct Node(double Value, int Column, int Target)
{
    public const int NoColumn = -1;

    public bool IsLeaf => Column == NoColumn;

    public static Node Leaf(int label, double amount) => new(amount, NoColumn, label);
}

/// <summary>Some trees in one array. Each tree's root comes first, and children come after their parent.</summary>
internal sealed class TreeEnsemble(Node[] nodes, int[] roots)
{
    private const int BlockRows = 4096;
    private const double LargestLeaf = 1e30;

    public ReadOnlySpan<Node> Nodes => nodes;

    public ReadOnlySpan<int> Roots => roots;

    /// <summary>Adds to each row's scores the leaves that it reaches, tree after tree.</summary>
    public static void AddLeaves(TreeEnsemble[] ensembles, Matrix rows, Matrix scores, Workers workers)
    {
        // Wide rows and large forests get smaller blocks, to stay in the cache and to keep the items short.
        var trees = ensembles.Sum(ensemble => ensemble.Roots.Length);
        var size = Math.Max(256, BlockRows / Math.Max(1, Math.Max(rows.Columns / 32, trees / 1000)));
        var blockCost = 15.0 * Math.Min(size, rows.Rows) * trees;
        workers.InBatches((rows.Rows + size - 1) / size, blockCost, (firstBlock, endBlock) =>
        {
            for (var from = firstBlock * size; from < Math.Min(endBlock * size, rows.Rows); from += size)
            {
                using var block = new Block(rows, from, Math.Min(size, rows.Rows - from), scores);
                foreach (var ensemble in ensembles)
                {
                    block.Descend(ensemble);
                }
            }
        });
    }

    public static TreeEnsemble[] Read(ModelReader reader, int columns, int classes)
    {
        var ensembles = new List<TreeEnsemble>();
        for (var count = reader.ReadInt(0, int.MaxValue); ensembles.Count < count;)
        {
            ensembles.Add(ReadOne(reader, columns, classes));
        }

        return [.. ensembles];
    }

    public static void Write(ModelWriter writer, TreeEnsemble[] ensembles)
    {
        writer.Write([ensembles.Length]);
        foreach (var ensemble in ensembles)
        {
            ensemble.Write(writer);
        }
    }

    /// <summary>At most so many of the first trees.</summary>
    public TreeEnsemble First(int trees) => trees >= roots.Length ? this : new(nodes[..roots[trees]], roots[..trees]);

    // A fork's children must come after it and within its own tree, so every descent ends.
    private static TreeEnsemble ReadOne(ModelReader reader, int columns, int classes)
    {
        var size = reader.ReadInt(1, int.MaxValue);
        var roots = reader.ReadInts(reader.ReadInt(1, size), 0, size - 1);
        var values = reader.ReadDoubles(size, double.MinValue, double.MaxValue);
        var (tested, targets) = (reader.ReadInts(size, Node.NoColumn, columns - 1), reader.ReadInts(size, 0, int.MaxValue));
        var nodes = new Node[size];
        for (var tree = 0; tree < roots.Length; tree++)
        {
            var end = tree + 1 < roots.Length ? roots[tree + 1] : size;
            ModelReader.Require(roots[0] == 0 && roots[tree] < end, "its trees are out of order");
            for (var i = roots[tree]; i < end; i++)
            {
                var node = nodes[i] = new(values[i], tested[i], targets[i]);
                var sound = node.IsLeaf
                    ? node.Target < classes && Math.Abs(node.Value) <= LargestLeaf
                    : node.Target > i && node.Target < end - 1;
                ModelReader.Require(sound, "a tree is malformed");
            }
        }

        return new(nodes, roots);
    }

    private void Write(ModelWriter writer)
    {
        writer.Write([nodes.Length, roots.Length]);
        writer.Write(roots);
        writer.Write(Array.ConvertAll(nodes, node => node.Value));
        writer.Write(Array.ConvertAll(nodes, node => node.Column));
        writer.Write(Array.ConvertAll(nodes, node => node.Target));
    }

    /// <summary>
    /// Batched prediction: a block of rows goes down a tree together, and is partitioned at each fork. That reads one column
    /// at a time and has no branch on the data, where a walk for each row would mispredict at every other step.
    /// </summary>
    private sealed unsafe class Block : IDisposable
    {
        private readonly double[] _byColumn;
        private readonly int[] _lists;
        private readonly Matrix _scores;
        private readonly int _from;
        private readonly int _count;
        private readonly int* _shuffles = VectorPartition.Shuffles;

        public Block(Matrix rows, int from, int count, Matrix scores)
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
}
