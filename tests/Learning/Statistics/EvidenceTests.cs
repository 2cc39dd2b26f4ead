using System.Text.Json.Nodes;
using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Statistics;
using Biosweep.Learning.Steps;

namespace Biosweep.Tests.Learning.Statistics;

/// <summary>Against SciPy and scikit-learn, whose values evidence.py wrote.</summary>
public class EvidenceTests
{
    private static readonly JsonNode Expected =
        JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/Learning/Statistics/evidence.json")))!;

    [Theory, InlineData("two"), InlineData("three")]
    public void The_metrics_are_those_of_scikit_learn(string name)
    {
        var (rows, expected) = (RowsOf(name), Expected[name]!);

        var score = Score.WithIntervals(rows);

        Assert.Equal((double)expected["mcc"]!, score.Confusion.Matthews()!.Value, 1e-12);
        Assert.Equal((double)expected["kappa"]!, score.Confusion.Kappa()!.Value, 1e-12);
        AssertNear(expected["npv"], Enumerable.Range(0, rows.Scores.Columns).Select(score.Confusion.NegativePredictiveValue));
        AssertNear(expected["average_precision"], score.AveragePrecision!);
        Assert.All(Metric.All, one => Assert.Equal((double)expected["metrics"]![one.Name]!, one.Measure(rows)!.Value, 1e-12));
    }

    [Theory, InlineData("two"), InlineData("three")]
    public void The_Brier_score_slope_and_intercept_are_those_of_scikit_learn(string name)
    {
        var (rows, expected) = (RowsOf(name), Expected[name]!);

        var reliability = Reliability.Of(rows)!;

        Assert.Equal((double)expected["brier"]!, reliability.Brier, 1e-12);
        AssertNear(expected["slope"], reliability.Classes.Select(one => one.Slope), 1e-6);
        AssertNear(expected["intercept"], reliability.Classes.Select(one => one.Intercept), 1e-6);
        Assert.Equal(
            rows.Labels.Count(label => label == 1), reliability.Classes[1].Bins.Sum(bin => bin.Rows * bin.Observed), 1e-9);
    }

    [Fact]
    public void Two_classes_are_calibrated_as_by_Platt()
    {
        var (labels, _, scores) = RowsOf("two");

        var calibrated = Calibration.Fit(scores, labels).ApplyToScores(scores);

        AssertNear(Expected["platt"], labels.Select((_, row) => (double?)calibrated[row, 1]), 1e-5);
    }

    [Theory, InlineData("sensitivity", 0.9), InlineData("specificity", 0.8)]
    public void A_threshold_is_the_point_of_the_ROC_curve_that_just_meets_its_goal(string goal, double share)
    {
        var rows = RowsOf("two");

        var counts = rows.DecidedBy(Threshold.Fit(rows.Scores, rows.Labels, new(1, share, goal == "specificity"))).Count();

        AssertNear(Expected["threshold"]![goal], [counts.Sensitivity(1), counts.Specificity(1)]);
    }

    [Fact]
    public void A_paired_difference_in_accuracy_is_Students_paired_test()
    {
        var (first, expected) = (RowsOf("two"), Expected["paired"]!);
        var second = first with { Scores = new(first.Labels.Length, 2, Numbers(expected["scores"])) };

        var difference = PairedDifference.Of(Influence.Of(first, Metric.Accuracy)!, Influence.Of(second, Metric.Accuracy)!);

        Assert.Equal((double)expected["p"]!, difference.P, 1e-6);
        AssertNear(expected["interval"], [difference.Interval().Low, difference.Interval().High], 1e-6);
    }

    [Theory, InlineData(12, 12, 1), InlineData(12, 12, 500), InlineData(0, 12, 3), InlineData(29, 40, 1)]
    public void Subjects_who_are_wholly_right_or_wrong_get_Wilsons_interval_of_their_number(int right, int subjects, int rowsEach)
    {
        int[] owners = [.. Enumerable.Range(0, subjects * rowsEach).Select(row => row / rowsEach)];
        var scores = new Matrix(owners.Length, 2, [.. owners.SelectMany(subject => new[] { subject < right ? 1.0 : 0, 0.5 })]);

        var (low, high) = Score.WithIntervals(new(new int[owners.Length], owners, scores)).Intervals!.Accuracy!;

        AssertNear(Expected["wilson"]![$"{right} of {subjects}"], [low, high], 1e-6);
    }

    [Fact]
    public void Holms_correction_never_falls_as_p_rises() =>
        AssertNear(
            new JsonArray(0.09, 0.04, 0.09, 0.6),
            Holm.Correct([0.04, 0.01, 0.03, 0.6]).Select(p => (double?)p));

    private static double[] Numbers(JsonNode? list) => [.. list!.AsArray().Select(number => (double)number!)];

    // Each subject has five rows.
    private static ScoredRows RowsOf(string name)
    {
        var (labels, scores) = (Numbers(Expected[name]!["labels"]), Numbers(Expected[name]!["scores"]));
        return new(
            Array.ConvertAll(labels, label => (int)label),
            [.. labels.Select((_, row) => row / 5)],
            new(labels.Length, scores.Length / labels.Length, scores));
    }

    private static void AssertNear(JsonNode? expected, IEnumerable<double?> actual, double tolerance = 1e-12) =>
        Assert.Equal(Numbers(expected), actual.Select(value => value!.Value), (a, b) => Math.Abs(a - b) <= tolerance);
}
