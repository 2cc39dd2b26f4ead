using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Learning.Steps;
using Biosweep.Tests.Learning.Statistics;

namespace Biosweep.Tests.Learning.Steps;

public class ScoreStepsTests
{
    private static readonly TrainingSet Training = Draw(seed: 1, rows: 600);

    public static TheoryData<string> Models => ["forest", "knn", "pnn", "lda", "svm", "templates"];

    [Theory, MemberData(nameof(Models))]
    public void A_models_calibrated_scores_mean_what_they_say_on_new_rows(string name)
    {
        var test = Draw(seed: 2, rows: 2000);

        var scores = Fit(name, new(Metric.Auc, Calibrate: true)).Score(test.Rows);

        var reliability = Reliability.Of(new(test.Labels.ToArray(), new int[test.Rows.Rows], scores))!;
        Assert.InRange(reliability.Classes[1].Slope!.Value, 0.75, 1.3);
        Assert.InRange(reliability.Classes[1].Intercept!.Value, -0.25, 0.25);
        Assert.InRange(reliability.Brier, 0, 0.95 * reliability.BaselineBrier);
    }

    [Fact]
    public void A_saved_classifier_keeps_its_calibration_and_a_threshold_that_holds_on_new_rows()
    {
        var (fitted, test) = (Fit("lda", new(Metric.Auc, true, new(1, 0.9, IsSpecificity: false))), Draw(seed: 2, rows: 2000));
        using var saved = new MemoryStream();
        fitted.Save(saved);
        saved.Position = 0;

        var loaded = Classifier.Load(saved);

        var rows = new ScoredRows(test.Labels.ToArray(), [], loaded.Score(test.Rows));
        Assert.Equal(fitted.Score(test.Rows).Values, rows.Scores.Values);
        Assert.Equal(0.9, rows.DecidedBy(loaded.Steps.Threshold).Count().Sensitivity(1)!.Value, 0.05);
        Assert.InRange(rows.Count().Sensitivity(1)!.Value, 0, 0.7);
    }

    [Fact]
    public void Scores_that_mislead_give_the_classes_shares_and_keep_their_order()
    {
        var scores = new Matrix(6, 2, [0.1, 0.9, 0.2, 0.8, 0.3, 0.7, 0.4, 0.6, 0.8, 0.2, 0.9, 0.1]);

        var calibrated = Calibration.Fit(scores, [0, 0, 0, 0, 1, 1]).ApplyToScores(scores);

        // Platt's targets are 1/6 for four rows and 3/4 for two.
        Assert.Equal((4 / 6.0 + 1.5) / 6, calibrated[0, 1], 1e-5);
        Assert.True(calibrated[0, 1] > calibrated[5, 1]);
    }

    [Fact]
    public void Faultless_scores_are_not_taken_for_certain_and_a_missed_row_stays_missed()
    {
        var scores = new Matrix(5, 2, [1, 0, 1, 0, 0, 1, 0, 1, ConfusionMatrix.NoScore, ConfusionMatrix.NoScore]);
        int[] labels = [0, 0, 1, 1, 1];

        var steps = ScoreSteps.Fit(scores, labels, calibrate: true, new(1, 1, IsSpecificity: false));

        var rows = new ScoredRows(labels, new int[5], steps.ApplyToScores(scores)).DecidedBy(steps.Threshold);
        Assert.Equal(0.75, rows.Scores[2, 1], 1e-6);
        Assert.Equal([0, 0, 1, 1, -1], labels.Select((_, row) => rows.Predicted(row)));
        Assert.Null(Reliability.Of(rows)!.Classes[1].Slope);
    }

    private static Classifier Fit(string name, Criterion criterion)
    {
        var (model, point) = (ModelCatalogue.Find(name)!, new GridPoint([]));
        var folds = new Folds(["a", "b", "c", "d"], [.. Training.Labels.ToArray().Select((_, row) => row % 4)])
            .ToSplits();
        var rating = Selection.Rate(model, RowSource.Of(Training), folds, [point], new(), criterion, (scores, _) => scores)[0];
        return model.Fit(Training, point, new()).With(rating.Steps);
    }

    // Three rows in ten are of the second class, which lies 1.5 deviations off in the first column.
    private static TrainingSet Draw(int seed, int rows)
    {
        var random = new Random(seed);
        int[] labels = [.. Enumerable.Range(0, rows).Select(_ => random.NextDouble() < 0.3 ? 1 : 0)];
        var values = labels.SelectMany(label => new[] { 1.5 * label + random.Gaussian(), 5 + random.Gaussian() });
        return new(new(rows, 2, [.. values]), labels, ["a", "b"]);
    }
}
