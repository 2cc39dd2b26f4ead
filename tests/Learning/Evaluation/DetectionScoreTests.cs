using Biosweep.Learning;
using Biosweep.Learning.Evaluation;

namespace Biosweep.Tests.Learning.Evaluation;

public sealed class DetectionScoreTests
{
    private const int None = ConfusionMatrix.NoClass;

    // Class 0 has 6 right, 1 wrong and 1 missed; class 1 has 2 right and 2 missed. Three extra rows were given 1, and one 0.
    private static readonly (int Truth, int Predicted, int Count)[] Cells =
        [(0, 0, 6), (0, 1, 1), (0, None, 1), (1, 1, 2), (1, None, 2), (None, 1, 3), (None, 0, 1)];

    [Fact]
    public void A_missed_row_lowers_sensitivity_and_an_extra_one_precision_and_specificity()
    {
        var matrix = Score.Of(Rows(subjects: 1)).Confusion;

        Assert.Equal((16, 1, 2, 1, 3), (matrix.Total, matrix.Missed(0), matrix.Missed(1), matrix.Extra(0), matrix.Extra(1)));
        Assert.Equal([6 / 8.0, 2 / 4.0], [matrix.Sensitivity(0), matrix.Sensitivity(1)]);
        Assert.Equal([6 / 7.0, 2 / 6.0], [matrix.Precision(0), matrix.Precision(1)]);
        Assert.Equal([5 / 6.0, 7 / 11.0], [matrix.Specificity(0), matrix.Specificity(1)]);
        Assert.Equal((4 / 11.0, 8 / 16.0, 0.625), (matrix.FalsePositiveRate(1), matrix.Accuracy, matrix.BalancedAccuracy));
        Assert.Equal((7 / 9.0, 36 / 164.0), (matrix.NegativePredictiveValue(1), matrix.Kappa()));
        Assert.Equal((7 / 16.0, 4), (matrix.Baseline.Accuracy, matrix.Baseline.Extra(0)));
    }

    [Fact]
    public void In_the_area_a_missed_row_ranks_last_and_an_extra_one_is_of_no_class()
    {
        var rows = Rows(subjects: 1);
        var pairs =
            from label in (int[])[0, 1]
            select (
                from inside in Enumerable.Range(0, 16).Where(row => rows.Labels[row] == label)
                from outside in Enumerable.Range(0, 16).Where(row => rows.Labels[row] != label)
                select (1 + rows.Scores[inside, label].CompareTo(rows.Scores[outside, label])) / 2.0).Average();

        Assert.Equal(pairs.Average(), Score.Of(rows).Auc!.Value, 12);
    }

    [Fact]
    public void Intervals_of_like_subjects_close_on_the_figures_that_count_missed_and_extra_rows()
    {
        var score = Score.WithIntervals(Rows(subjects: 4), seed: 1);

        Assert.Equal(new(0.5, 0.5), score.Intervals!.Accuracy);
        Assert.Equal(new(0.5, 0.5), score.Intervals.Sensitivity[1]);
        Assert.Equal(new(2 / 6.0, 2 / 6.0), score.Intervals.Precision[1]);
        Assert.Equal(score.Auc!.Value, score.Intervals.Auc!.Low, 12);
    }

    [Fact]
    public void Missed_rows_break_a_tie_and_extra_ones_do_not()
    {
        ScoredRows[] trials =
        [
            Rows(subjects: 4), Rows(subjects: 4, (None, 0, 9)), Rows(subjects: 4, (1, None, 9)),
        ];

        Assert.Equal([true, true, false], PercentileTies.Of(trials.Length, i => trials[i], seed: 1, Workers.Serial));
    }

    private static ScoredRows Rows(int subjects, params (int Truth, int Predicted, int Count)[] more)
    {
        var rows = (
            from subject in Enumerable.Range(0, subjects)
            from cell in Cells.Concat(more)
            from _ in Enumerable.Range(0, cell.Count)
            select (subject, cell.Truth, cell.Predicted)).ToList();
        var scores = rows.SelectMany(row => row.Predicted == None
            ? [ConfusionMatrix.NoScore, ConfusionMatrix.NoScore]
            : (double[])[1 - row.Predicted, row.Predicted]);
        return new([.. rows.Select(row => row.Truth)], [.. rows.Select(row => row.subject)], new(rows.Count, 2, [.. scores]));
    }
}
