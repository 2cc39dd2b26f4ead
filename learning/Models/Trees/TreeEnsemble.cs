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
                using var block = new BlockDescent(rows, from, Math.Min(size, rows.Rows - from), scores);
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
}
