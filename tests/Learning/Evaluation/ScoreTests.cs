using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using CsCheck;

namespace Biosweep.Tests.Learning.Evaluation;

public class ScoreTests
{
    [Fact]
    public void The_template_studys_first_table_gives_its_published_figures()
    {
        var matrix = new ConfusionMatrix(3, [48, 14, 0, 2, 60, 0, 2, 2, 58]);

        Assert.Equal(89.25, Percent(matrix.Accuracy));
        Assert.Equal(89.25, Percent(matrix.BalancedAccuracy));
        Assert.Equal([77.42, 96.77, 93.55], ByClass(matrix.Sensitivity));
        Assert.Equal([92.31, 78.95, 100], ByClass(matrix.Precision));
        Assert.Equal([Percent(120.0 / 124), Percent(108.0 / 124), 100], ByClass(matrix.Specificity));
        Assert.Equal((96.0 / 114 + 120.0 / 138 + 116.0 / 120) / 3, matrix.MacroF1!.Value, 1e-12);

        static double Percent(double? fraction) => Math.Round(100 * fraction!.Value, 2);
        static IEnumerable<double> ByClass(Func<int, double?> metric) =>
            Enumerable.Range(0, 3).Select(label => Percent(metric(label)));
    }

    [Fact]
    public void A_ratio_with_nothing_under_it_is_null_and_means_are_over_the_classes_present()
    {
        var matrix = new ConfusionMatrix(3, [3, 0, 1, 2, 0, 0, 0, 0, 0]);

        Assert.Null(matrix.Sensitivity(2));
        Assert.Null(matrix.Precision(1));
        Assert.Equal(0, matrix.F1(1));
        Assert.Equal(0.375, matrix.BalancedAccuracy);
        Assert.Equal(1.0 / 3, matrix.MacroF1);
        Assert.Null(new ConfusionMatrix(2, [4, 1, 0, 0]).Specificity(0));
        Assert.Null(new ConfusionMatrix(2, new int[4]).Accuracy);
    }

    [Fact]
    public void The_baseline_always_answers_the_largest_class()
    {
        var baseline = new ConfusionMatrix(2, [1, 1, 5, 3]).Baseline;

        Assert.Equal((0.8, 0.5), (baseline.Accuracy, baseline.BalancedAccuracy));
    }

    [Fact]
    public void The_first_class_wins_a_tie() =>
        Assert.Equal(1, ConfusionMatrix.Of([2], new Matrix(1, 3, [0.2, 0.4, 0.4]))[2, 1]);

    [Fact]
    public void The_AUC_is_the_share_of_pairs_in_the_right_order() =>
        Gen.Select(Gen.Int[0, 2], Gen.Int[0, 7].Select(step => step / 7.0).Array[3]).Array[1, 60].Sample(
            rows =>
            {
                var areas = Enumerable.Range(0, 3)
                    .Select(label => (
                        from inside in rows
                        from outside in rows
                        where inside.Item1 == label && outside.Item1 != label
                        select (double?)(1 + inside.Item2[label].CompareTo(outside.Item2[label])) / 2).Average())
                    .Average();
                var scores = new Matrix(rows.Length, 3, [.. rows.SelectMany(row => row.Item2)]);

                Assert.Equal(
                    areas ?? -1,
                    Score.Of(new([.. rows.Select(row => row.Item1)], new int[rows.Length], scores)).Auc ?? -1,
                    1e-12);
            },
            seed: "0000000000aa", iter: 300, threads: 1);

    [Fact]
    public void A_subject_gets_the_class_of_most_of_their_rows_and_a_tie_goes_to_the_higher_scores()
    {
        double[] second = [0.4, 0.4, 1.0, 0.4, 0.9, 0.1, 0.9];
        var rows = new ScoredRows(
            [0, 0, 0, 1, 1, 0, 1], [5, 5, 5, 2, 2, 9, 9], new Matrix(7, 2, [.. second.SelectMany(s => new[] { 1 - s, s })]));

        var votes = SubjectVote.Of(rows)!;

        Assert.Equal([5, 2], votes.Subjects);
        Assert.Equal([0, 1], [votes.Predicted(0), votes.Predicted(1)]);
        Assert.Null(SubjectVote.Of(rows.TakeRows([0, 3, 5, 6])));
    }
}
