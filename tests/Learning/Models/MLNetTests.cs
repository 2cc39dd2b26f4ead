using System.Reflection;
using System.Runtime.Loader;
using Biosweep.Learning;
using Biosweep.Learning.Models;
using Biosweep.Learning.Models.MLNet;
using Biosweep.Learning.Models.Trees;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Models;

public sealed class MLNetTests
{
    [Theory]
    [InlineData("fastforest trees=25 leaves=8")]
    [InlineData("fasttree trees=15 leaves=4")]
    [InlineData("logistic")]
    public void Weights_move_recall(string trial)
    {
        var (training, test) = (Blobs([380, 30], columns: 2, gap: 1.1), Blobs([200, 200], columns: 2, gap: 1.1, seed: 2));
        var (model, point) = Parse(trial);

        var plain = Fit(trial, training).Recall(test, 1);

        Assert.InRange(Fit($"{trial} weights=balanced", training).Recall(test, 1), plain + 0.15, 1);
        Assert.InRange(Fit($"{trial} weights=resampled", training).Recall(test, 1), plain + 0.15, 1);
        Assert.InRange(model.Fit(training, point.WithWeights(new() { ["b"] = 30 }), new()).Recall(test, 1), plain + 0.15, 1);
    }

    [Theory]
    [InlineData("fastforest")]
    [InlineData("fasttree")]
    [InlineData("logistic")]
    public void The_defaults_suit_a_few_rows(string name)
    {
        var classifier = Fit(name, Blobs([12, 6], columns: 2, gap: 4));

        Assert.InRange(classifier.Recall(Blobs([50, 50], columns: 2, gap: 4, seed: 2), 1), 0.8, 1);
    }

    [Fact]
    public void Trees_that_ML_NET_drops_are_not_made_up_from_a_larger_forest_in_the_grid()
    {
        var blobs = Blobs([10, 10], columns: 1, gap: 1);
        var training = blobs with { Rows = Matrix.Join([blobs.Rows, Noise(20, 1, seed: 2)]) };
        GridPoint[] grid = [Point("trees=25 leaves=3"), Point("trees=50 leaves=3")];

        var shared = new FastForestModel().Sweep(training, training.Rows, grid, new());

        Assert.Equal(Predict("fastforest trees=25 leaves=3", training, training.Rows).Scores.Values, shared[0].Scores.Values);
    }

    [Fact]
    public void Copied_trees_give_the_probability_that_ML_NET_gives()
    {
        var training = Blobs([60, 40], columns: 3, gap: 1);
        var examples = new WeightedExamples(training, Point(""));
        var rows = training.Rows;
        var logOdds = new Matrix(rows.Rows, 2);
        var context = new MLContext(seed: 1);
        var data = context.Data.LoadFromEnumerable(
            examples.Draw(0).Select(example => new Row(example.Features, example.Label == 1)));
        var theirs = context.BinaryClassification.Trainers.FastTree(new FastTreeBinaryTrainer.Options
        {
            NumberOfTrees = 6,
            NumberOfLeaves = 5,
            MinimumExampleCountPerLeaf = 3,
            LearningRate = 0.3,
            NumberOfThreads = 1,
        }).Fit(data).Transform(data).GetColumn<float>("Probability");

        var copied = Trainers.FastTree(examples.Draw(0), 1, new(6, 5, 3), 0.3, seed: 1);
        TreeEnsemble.AddLeaves([copied], rows, logOdds, Workers.Serial);

        var ours = logOdds.TakeColumns([1]).Select(odds => 1 / (1 + Math.Exp(-odds)));
        AssertClose(theirs.Select(share => (double)share), ours.Values.ToArray(), 1e-6);
    }

    [Fact]
    public void Logistic_without_a_penalty_gives_each_class_s_frequency()
    {
        var training = Labelled(new Matrix(10, 1, [0, 0, 0, 0, 0, 1, 1, 1, 1, 1]), 0, 0, 0, 1, 2, 0, 1, 1, 2, 2);

        AssertClose([0.6, 0.2, 0.2, 0.2, 0.4, 0.4], Fit("logistic l2=0", training).Score(Rows([0], [1])).Values.ToArray(), 2e-3);
    }

    [Fact]
    public void ML_NET_loads_only_when_one_of_its_models_is_fitted()
    {
        var fresh = new WatchedContext();
        var tests = fresh.LoadFromAssemblyPath(typeof(MLNetTests).Assembly.Location).GetType(typeof(Trips).FullName!)!;

        tests.GetMethod(nameof(Trips.Around))!.Invoke(null, [Fit("fasttree trees=2", Trips.Training).Saved()]);
        Assert.DoesNotContain(fresh.Asked, name => name.StartsWith("Microsoft.ML", StringComparison.Ordinal));

        tests.GetMethod(nameof(Trips.Through))!.Invoke(null, []);
        Assert.Contains("Microsoft.ML.Data", fresh.Asked);
    }

    private sealed record Row([property: VectorType(3)] float[] Features, bool Label);

    private static class Trips
    {
        public static TrainingSet Training => Blobs([9, 9], columns: 2, gap: 3);

        public static void Around(byte[] savedFastTree)
        {
            Assert.All(ModelCatalogue.All, model => Assert.Empty(model.Check(Point(""))));
            Fit("forest trees=2", Training);
            Load(savedFastTree).Score(Training.Rows);
        }

        public static void Through() => Fit("logistic", Training);
    }

    /// <summary>Has a copy of the library to itself, and notes each assembly that is asked for.</summary>
    private sealed class WatchedContext : AssemblyLoadContext
    {
        public List<string> Asked { get; } = [];

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            Asked.Add(assemblyName.Name!);
            var library = typeof(Model).Assembly;
            return assemblyName.Name == library.GetName().Name ? LoadFromAssemblyPath(library.Location) : null;
        }
    }
}
