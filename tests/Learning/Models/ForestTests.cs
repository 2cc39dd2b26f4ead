using System.Diagnostics;
using Biosweep.Learning;
using Biosweep.Learning.Models.Trees;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Models;

public sealed class ForestTests
{
    /// <summary>The sizes reach the pairwise search alone, buckets, and buckets within buckets.</summary>
    [Theory]
    [InlineData(new[] { 30, 25, 20 }, "", 0)]
    [InlineData(new[] { 30, 25, 20 }, "weights=balanced min_leaf=3", 2)]
    [InlineData(new[] { 500, 60, 15 }, "", 0)]
    [InlineData(new[] { 500, 60, 15 }, "weights=balanced", 8)]
    [InlineData(new[] { 400, 200 }, "min_leaf=25", 0)]
    [InlineData(new[] { 300, 80, 100 }, "weights=resampled", 0)]
    [InlineData(new[] { 40, 40, 40, 40, 40, 40, 40, 40, 40 }, "weights=balanced", 0)]
    [InlineData(new[] { 20_000, 9_000, 300 }, "max_depth=2", 0)]
    public void Each_split_is_as_good_as_the_best_of_all_cuts(int[] sizes, string settings, int stepsInOne)
    {
        var training = Blobs(sizes, columns: 3, gap: 1.5);
        if (stepsInOne > 0)
        {
            training = training with { Rows = training.Rows.Select(value => Math.Round(value * stepsInOne)) };
        }

        var plan = ForestModel.Bagging.Plan(training, Point(settings), new());
        var trees = sizes.Sum() < 1000 ? 4 : 1;

        var ensemble = new TreeGrower(plan).Grow(0, trees, new long[3]);

        for (var tree = 0; tree < trees; tree++)
        {
            new PlainTree(training.Rows, plan, ensemble).Check(ensemble.Roots[tree], PlainSample(plan, tree), depth: 0);
        }
    }

    [Theory, InlineData(1), InlineData(64), InlineData(65), InlineData(9000)]
    public void Batched_prediction_equals_walking_each_row_down_each_tree(int count)
    {
        var plan = ForestModel.Forest.Plan(Blobs([90, 60, 40], columns: 4, gap: 1), Point(""), new());
        var ensemble = new TreeGrower(plan).Grow(0, 5, new long[4]);
        var rows = Noise(count, 4, seed: 2);
        Matrix batched = new(rows.Rows, 3), walked = new(rows.Rows, 3);

        TreeEnsemble.AddLeaves([ensemble], rows, batched, Workers.Serial);

        for (var row = 0; row < rows.Rows; row++)
        {
            foreach (var root in ensemble.Roots)
            {
                var node = ensemble.Nodes[root];
                while (!node.IsLeaf)
                {
                    node = ensemble.Nodes[node.Target + (rows[row, node.Column] <= node.Value ? 0 : 1)];
                }

                walked.Row(row)[node.Target]++;
            }
        }

        Assert.Equal(walked.Values, batched.Values);
    }

    [Fact]
    public void Neighbouring_doubles_are_told_apart_but_the_two_zeros_are_not()
    {
        double[] values = [1 + 2.3e-16, Math.BitIncrement(1 + 2.3e-16), -0.0, 0.0];
        var rows = new Matrix(80, 1, [.. Enumerable.Repeat(values, 20).SelectMany(four => four)]);

        var scores = Fit("forest trees=10", Labelled(rows, [.. Enumerable.Range(0, 80).Select(row => row % 2)])).Score(rows);

        Assert.Equal([1, 0, 0, 1], scores.Values[..4]);
        Assert.Equal(scores.Values[4..6], scores.Values[6..8]);
    }

    [Fact]
    public void More_columns_are_tried_while_none_can_be_cut()
    {
        var useful = Blobs([20, 20], columns: 2, gap: 20);
        var training = useful with { Rows = Matrix.Join([new Matrix(40, 30), useful.Rows]) };

        Assert.All(Fit("forest trees=20", training).Score(training.Rows).Values.ToArray(), share => Assert.True(share is 0 or 1));
    }

    [Fact]
    public void Importance_finds_the_informative_column()
    {
        var rows = Noise(200, 6, seed: 1);
        var training = Labelled(rows, [.. Enumerable.Range(0, 200).Select(row => rows[row, 4] > 0 ? 1 : 0)]);

        var importance = Predict("forest trees=30", training, rows).Importance!;

        Assert.InRange(importance[4], 0.8, 0.99);
        Assert.Equal(1, importance.Sum(), 1e-12);
        Assert.Equal([0, 0, 0, 0, 1, 0], Predict("bagging trees=5", training, rows).Importance!);
    }

    [Fact]
    public void Resampled_raises_a_rare_class_s_recall()
    {
        var (training, test) = (Blobs([600, 30], columns: 4, gap: 1.2), Blobs([200, 200], columns: 4, gap: 1.2, seed: 2));

        var plain = Fit("forest trees=40", training).Recall(test, 1);

        Assert.InRange(Fit("forest trees=40 weights=resampled", training).Recall(test, 1), plain + 0.3, 1);
    }

    [Fact]
    public void A_map_weighs_classes_by_name_and_those_left_out_weigh_1()
    {
        var training = Labelled(new Matrix(100, 1), [.. Enumerable.Range(0, 100).Select(row => row < 80 ? 0 : 1)]);

        Assert.Equal([1, 0], Votes(new() { ["b"] = 1.5, ["not in this task"] = 1000 }));
        Assert.Equal([0, 1], Votes(new() { ["b"] = 20 }));
        Assert.Equal([0, 1], Votes(new() { ["a"] = 1e-300, ["b"] = 1e300 }));

        double[] Votes(Dictionary<string, double> weights) =>
            ForestModel.Forest.Fit(training, Point("trees=10").WithWeights(weights), new())
                .Score(new Matrix(1, 1)).Values.ToArray();
    }

    [Fact]
    public void Balanced_weights_are_inverse_to_the_classes_sizes() =>
        Assert.Equal([0.25f, 1, 0.5f],
            ForestModel.Forest.Plan(Blobs([8, 2, 4], 1, gap: 0), Point("weights=balanced"), new()).Weights);

    [Fact]
    public void Sizes_of_one_forest_share_work_and_different_forests_do_not() => Assert.Equal(
        [[0, 2], [1], [3]],
        ForestModel.Forest.Share(
            [Point("trees=5"), Point("trees=5 weights=balanced"), Point("weights=none"), Point("min_leaf=2")]));

    [Fact]
    public unsafe void The_search_for_a_cost_stops_at_the_end_of_the_costs()
    {
        var costs = new float[96];
        (costs[19], costs[21], costs[64]) = (1, 1, 2);

        Assert.Equal(19, IndexOf(1));
        Assert.Throws<UnreachableException>(() => IndexOf(2));

        int IndexOf(float cost)
        {
            fixed (float* first = costs)
            {
                return CutCosts.IndexOf(cost, first, count: 64);
            }
        }
    }

    private static int[] PlainSample(ForestPlan plan, int tree)
    {
        var rng = new Rng(Rng.SeedFor(plan.Seed, tree));
        return [.. plan.Strata.SelectMany(stratum =>
            Enumerable.Range(0, plan.DrawsPerStratum).Select(_ => stratum[rng.Next(stratum.Length)]))];
    }

    /// <summary>Follows a grown tree with its sample, sorting each node's rows and trying every cut by plain Gini.</summary>
    private sealed class PlainTree(Matrix rows, ForestPlan plan, TreeEnsemble ensemble)
    {
        public void Check(int at, int[] sample, int depth)
        {
            var (node, weights) = (ensemble.Nodes[at], Weigh(sample));
            var best = Enumerable.Range(0, rows.Columns).Min(column => BestCut(sample, column));
            var pure = weights.Count(weight => weight > 0) == 1;
            Assert.Equal(pure || depth == plan.MaxDepth || double.IsInfinity(best), node.IsLeaf);
            if (node.IsLeaf)
            {
                Assert.Equal(weights.Max(), weights[node.Target], 1e-5);
                return;
            }

            var left = Array.FindAll(sample, row => rows[row, node.Column] <= node.Value);
            var right = Array.FindAll(sample, row => rows[row, node.Column] > node.Value);
            Assert.Equal(best, Impurity(Weigh(left)) + Impurity(Weigh(right)), 1e-6 * best + 1e-9);
            Assert.Equal((left.Max(row => rows[row, node.Column]) + right.Min(row => rows[row, node.Column])) / 2, node.Value);
            Assert.InRange(Math.Min(left.Length, right.Length), plan.MinLeaf, int.MaxValue);
            Check(node.Target, left, depth + 1);
            Check(node.Target + 1, right, depth + 1);
        }

        private static double Impurity(double[] weights) =>
            weights.Sum() - weights.Sum(weight => weight * weight) / weights.Sum();

        private double BestCut(int[] sample, int column)
        {
            int[] sorted = [.. sample.OrderBy(row => rows[row, column])];
            var (left, right, best) = (Weigh([]), Weigh(sample), double.PositiveInfinity);
            for (var count = 1; count <= sorted.Length - plan.MinLeaf; count++)
            {
                var label = plan.Labels[sorted[count - 1]];
                (left[label], right[label]) = (left[label] + plan.Weights[label], right[label] - plan.Weights[label]);
                if (count >= plan.MinLeaf && rows[sorted[count - 1], column] < rows[sorted[count], column])
                {
                    best = Math.Min(best, Impurity(left) + Impurity(right));
                }
            }

            return best;
        }

        private double[] Weigh(int[] sample) =>
            [.. plan.Weights.Select((weight, label) => (double)weight * sample.Count(row => plan.Labels[row] == label))];
    }
}
