using Biosweep.Learning;
using Biosweep.Learning.Kernels;
using Biosweep.Learning.Models;
using Biosweep.Learning.Models.SupportVectors;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Models;

public sealed class SvmTests
{
    private static readonly Model Svm = ModelCatalogue.Find("svm")!;

    /// <summary>The values are the decision function of scikit-learn 1.2.1's SVC, after its StandardScaler.</summary>
    [Theory]
    [InlineData("svm", 0.9167, 2.2180, -0.2030, 2.2138, 0.8913, -0.1888)]
    [InlineData("svm c=10 gamma=0.1", 0.8988, 2.2123, -0.1895, 2.2303, -0.2456, 1.1204)]
    [InlineData("svm c=0.5 gamma=3 weights=balanced", 0.8839, 2.2153, -0.1877, 2.1468, 0.9840, -0.1413)]
    public void It_agrees_with_scikit_learn(string trial, params double[] decisions) =>
        AssertDecisions(decisions, Fit(trial, Lattice.Training));

    [Fact]
    public void A_map_of_weights_multiplies_the_cost_as_in_scikit_learn() => AssertDecisions(
        [0.8645, 2.2122, -0.1720, 2.2174, -0.1494, 0.8283],
        Svm.Fit(Lattice.Training, Point("").WithWeights(new() { ["c"] = 5 }), new()));

    [Theory]
    [InlineData(1 << 20)]
    [InlineData(1)]
    public void The_solution_is_optimal_however_little_is_cached(int cachedValues)
    {
        // The first five rows come again in the other class.
        int[] rows = [.. Indexes.UpTo(70), 0, 1, 2, 3, 4];
        var table = Noise(70, 3, seed: 1);
        using var kernel = new KernelRows(table, rows, [], cachedValues);
        kernel.Use(-0.5);
        var solver = new SmoSolver(kernel, positives: 30, positiveCost: 8, negativeCost: 3);

        var bias = solver.Solve(Workers.Serial);

        Assert.Equal(0, solver.Coefficients.Sum(), 1e-9);
        Assert.All(rows, (row, i) =>
        {
            var (sign, cost) = i < 30 ? (1, 8) : (-1, 3);
            var alpha = sign * solver.Coefficients[i];
            var margin = bias + rows.Zip(solver.Coefficients, (other, coefficient) =>
                coefficient * Math.Pow(2, -0.5 * RowMath.SquaredDistance(table.Row(row), table.Row(other)))).Sum();
            Assert.InRange(alpha, 0, cost);
            Assert.InRange(sign * margin, alpha < cost ? 0.999 : double.MinValue, alpha > 0 ? 1.001 : double.MaxValue);
        });
    }

    [Fact]
    public void Only_a_point_that_may_not_converge_is_fitted_alone() =>
        Assert.Equal([[0, 2], [1]], Svm.Share([Point("c=1"), Point("c=100000"), Point("c=1000 gamma=0.1 weights=balanced")]));

    [Fact]
    public void Too_many_rows_are_refused_with_advice()
    {
        Assert.Null(Svm.CheckRows(Point(""), 20_000));
        Assert.StartsWith(
            "svm takes at most 20,000 training rows, but there are 20,001. Make fewer rows",
            Svm.CheckRows(Point(""), 20_001),
            StringComparison.Ordinal);
    }

    private static void AssertDecisions(double[] expected, Classifier classifier) =>
        AssertClose(expected, classifier.Score(Lattice.Test).Select(score => 3 * score - 0.5).Values.ToArray(), 5e-4);
}
