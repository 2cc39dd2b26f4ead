using Biosweep.Learning.Models.Networks;
using Biosweep.Learning.Models.Trees;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers;
using Microsoft.ML.Trainers.FastTree;

namespace Biosweep.Learning.Models.MLNet;

/// <summary>
/// The only class that names ML.NET's types, so its assemblies load only when one of its models is fitted. What a trainer
/// learns is copied into our own plain structures. Each uses one thread: the count is one static for the whole process,
/// and sums over several would not repeat.
/// </summary>
internal static class Trainers
{
    /// <summary>Random trees whose leaves lie from −1 to 1 for one class against the rest.</summary>
    public static TreeEnsemble FastForest(List<Example> examples, int label, TreeShape shape, ulong seed)
    {
        var context = new MLContext(Narrow(seed));
        var options = new FastForestBinaryTrainer.Options
        {
            BaggingSize = 1,
            BaggingExampleFraction = 1 - 1 / Math.E,
            FeatureFraction = 1,
            FeatureFractionPerSplit = 1 / Math.Sqrt(examples[0].Features.Length),
        };
        var trainer = context.BinaryClassification.Trainers.FastForest(Configure(options, shape, seed));
        var trees = OnThePool(() => trainer.Fit(AgainstTheRest(context, examples, label))).Model.TrainedTreeEnsemble;
        return Copy(trees.Trees, label, _ => 1);
    }

    /// <summary>Boosted trees whose leaves add up to the log odds of one class against the rest.</summary>
    public static TreeEnsemble FastTree(List<Example> examples, int label, TreeShape shape, double rate, ulong seed)
    {
        var context = new MLContext(Narrow(seed));
        var options = new FastTreeBinaryTrainer.Options { LearningRate = rate };
        var trainer = context.BinaryClassification.Trainers.FastTree(Configure(options, shape, seed));
        var model = OnThePool(() => trainer.Fit(AgainstTheRest(context, examples, label))).Model;
        var trees = model.SubModel.TrainedTreeEnsemble;
        return Copy(trees.Trees, label, tree => -model.Calibrator.Slope * trees.TreeWeights[tree]);
    }

    /// <summary>The weights of a softmax over every class.</summary>
    public static Layer MaximumEntropy(List<Example> examples, int classes, double l2)
    {
        var context = new MLContext(seed: 0);
        var columns = examples[0].Features.Length;
        var data = Load(context, examples, label => (uint)label, new KeyDataViewType(typeof(uint), classes));
        var model = context.MulticlassClassification.Trainers.LbfgsMaximumEntropy(new LbfgsMaximumEntropyMulticlassTrainer.Options
        {
            ExampleWeightColumnName = nameof(Row<>.Weight),
            L1Regularization = 0,
            L2Regularization = (float)l2,
            MaximumNumberOfIterations = 1000,
            NumberOfThreads = 1,
        }).Fit(data).Model;

        VBuffer<float>[] slopes = [];
        model.GetWeights(ref slopes, out _);
        double[] values = [.. model.GetBiases().SelectMany((bias, label) => slopes[label].DenseValues().Append(bias))];
        return new(new(classes, columns + 1, values));
    }

    private static int Narrow(ulong seed) => (int)(seed >> 33);

    // The trees have seeds of their own, which the context's seed does not reach.
    private static T Configure<T>(T options, TreeShape shape, ulong seed)
        where T : TreeOptions
    {
        (options.NumberOfTrees, options.NumberOfLeaves, options.MinimumExampleCountPerLeaf) = shape;
        (options.Seed, options.FeatureSelectionSeed) = (Narrow(seed), Narrow(seed) ^ 0x2545F491);
        (options.NumberOfThreads, options.DiskTranspose) = (1, false);
        options.ExampleWeightColumnName = nameof(Row<>.Weight);
        return options;
    }

    // With one thread, the trees queue a task for each column of each split and wait for it. A thread of the pool runs such
    // a task itself; any other thread would sleep and be woken each time.
    private static T OnThePool<T>(Func<T> fit) =>
        Thread.CurrentThread.IsThreadPoolThread ? fit() : Task.Run(fit).GetAwaiter().GetResult();

    private static IDataView AgainstTheRest(MLContext context, List<Example> examples, int positive) =>
        Load(context, examples, label => label == positive, BooleanDataViewType.Instance);

    private static IDataView Load<TLabel>(
        MLContext context, List<Example> examples, Func<int, TLabel> encode, DataViewType labelType)
    {
        var schema = SchemaDefinition.Create(typeof(Row<TLabel>));
        schema[nameof(Row<>.Features)].ColumnType =
            new VectorDataViewType(NumberDataViewType.Single, examples[0].Features.Length);
        schema[nameof(Row<>.Label)].ColumnType = labelType;
        return context.Data.LoadFromEnumerable(
            examples.ConvertAll(example => new Row<TLabel>(example.Features, encode(example.Label), example.Weight)), schema);
    }

    private static TreeEnsemble Copy(IReadOnlyList<RegressionTreeBase> trees, int label, Func<int, double> scaleOf)
    {
        var (nodes, roots) = (new List<Node>(), new int[trees.Count]);
        for (var i = 0; i < trees.Count; i++)
        {
            // Breadth first, so that siblings lie together. ML.NET numbers forks from 0, and leaves by their complement.
            var (tree, scale) = (trees[i], scaleOf(i));
            var waiting = new Queue<int>([tree.NumberOfNodes > 0 ? 0 : ~0]);
            roots[i] = nodes.Count;
            while (waiting.TryDequeue(out var at))
            {
                if (at < 0)
                {
                    nodes.Add(Node.Leaf(label, scale * tree.LeafValues[~at]));
                    continue;
                }

                var left = nodes.Count + 1 + waiting.Count;
                nodes.Add(new(tree.NumericalSplitThresholds[at], tree.NumericalSplitFeatureIndexes[at], left));
                waiting.Enqueue(tree.LeftChild[at]);
                waiting.Enqueue(tree.RightChild[at]);
            }
        }

        return new([.. nodes], roots);
    }

    private sealed record Row<TLabel>(float[] Features, TLabel Label, float Weight);
}

/// <summary>How many trees to grow, and how large.</summary>
internal readonly record struct TreeShape(int Trees, int Leaves, int MinLeaf);
