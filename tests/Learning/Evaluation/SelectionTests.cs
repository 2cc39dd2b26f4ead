using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;

namespace Biosweep.Tests.Learning.Evaluation;

public class SelectionTests
{
    [Fact]
    public void The_first_of_the_best_is_chosen_and_a_failed_trial_never_is()
    {
        Assert.Equal(2, Selection.Choose([null, 0.5, 0.7, 0.7]));
        Assert.Equal(0, Selection.Choose([0.3, 0.1 + 0.2]));
        Assert.Equal(-1, Selection.Choose([null, null]));
    }

    [Fact]
    public void A_merit_is_the_balanced_accuracy_of_the_pooled_inner_predictions()
    {
        // With one neighbour only the row at 3 is wrong.
        var training = new TrainingSet(new Matrix(7, 1, [0, 0.4, 1, 1.2, 3, 20, 21]), new[] { 0, 0, 0, 0, 1, 1, 1 }, ["a", "b"]);
        var inner = Enumerable.Range(0, 7)
            .Select(row => new Split("", [.. Enumerable.Range(0, 7).Where(i => i != row)], [row])).ToList();

        var merits = Selection.Merits(ModelCatalogue.Find("knn")!, training, inner, [new([new("k", 1)])], new());

        Assert.Equal((1 + 2.0 / 3) / 2, Assert.Single(merits), 1e-12);
    }

    [Fact]
    public void A_fold_s_scores_can_be_smoothed_before_they_are_counted()
    {
        // The row at 9 is wrong until the two before it outvote it. The last row is in a run of its own.
        var training = new TrainingSet(new Matrix(7, 1, [0, 10, 1, 1, 9, 1, 8]), new[] { 0, 1, 0, 0, 0, 0, 1 }, ["a", "b"]);
        int[] runs = [0, 0, 1, 1, 1, 2, 3];
        var (knn, grid) = (ModelCatalogue.Find("knn")!, new GridPoint[] { new([new("k", 1)]) });
        Split[] inner = [new("", [0, 1], [2, 3, 4, 6])];

        var smoothed = Selection.Rate(
            knn, RowSource.Of(training), inner, grid, new(), new(Metric.BalancedAccuracy),
            (scores, rows) => Smoothing.Vote(scores, [.. rows.Select(row => runs[row])], 4));

        Assert.Equal(1, Assert.Single(smoothed).Merit);
        Assert.Equal(5 / 6.0, Selection.Merits(knn, training, inner, grid, new())[0], 1e-12);
    }
}
