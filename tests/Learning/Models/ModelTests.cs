using Biosweep.Learning;
using Biosweep.Learning.Models;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Models;

public sealed class ModelTests
{
    private static readonly TrainingSet Training = Blobs([30, 30], columns: 6, gap: 3);

    [Fact]
    public void Screening_keeps_the_columns_that_differ_and_the_classifier_remembers_them()
    {
        var test = Noise(10, 6, seed: 2);
        var options = new FitOptions { Screen = 1e-4 };

        var classifier = Fit("forest trees=10", Training, options);

        Assert.Equal([0, 1], classifier.KeptColumns);
        var narrow = Fit("forest trees=10", Training with { Rows = Training.Rows.TakeColumns([0, 1]) });
        Assert.Equal(narrow.Score(test.TakeColumns([0, 1])).Values, classifier.Score(test).Values);
        Assert.Equal([.. narrow.Scorer.Importance!, 0, 0, 0, 0], Predict("forest trees=10", Training, test, options).Importance!);
    }

    [Theory]
    [InlineData("knn depth=3", "knn has no parameter 'depth'. It takes k.")]
    [InlineData("knn k=2.5", "knn cannot have k: 2.5. It must be a whole number from 1 to 1000.")]
    [InlineData("knn k=61", "knn has k: 61, but there are only 60 training rows. Use a k of at most 60.")]
    [InlineData("templates method=kmeans", "templates with method: kmeans needs cluster_size.")]
    [InlineData("templates iterations=2", "templates with method: mean has no use for iterations.")]
    public void A_wrong_point_is_refused_with_the_reason(string trial, string reason) =>
        Assert.StartsWith(reason, Assert.Throws<ArgumentException>(() => Fit(trial, Training)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(1e200)]
    public void A_value_that_is_not_finite_never_reaches_a_model(double value)
    {
        var rows = Noise(60, 6, seed: 2);
        rows.Row(2)[4] = value;

        Assert.Throws<ArgumentException>(() => Fit("knn", Training with { Rows = rows }));
        var refusal = Assert.Throws<ArgumentException>(() => Fit("knn", Training).Score(rows));
        Assert.StartsWith("Row 3, column 5", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Rows_and_labels_that_do_not_match_are_refused()
    {
        Assert.Throws<ArgumentException>(() => Fit("knn", Training).Score(Noise(3, 5, seed: 2)));
        Assert.Throws<ArgumentException>(() => Fit("knn", Training with { Labels = new int[59] }));
        Assert.Throws<ArgumentException>(() => Fit("knn", Training with { Classes = ["a"] }));
        Assert.Throws<ArgumentException>(() => Fit("pnn", Training.TakeRows([])));
    }

    [Theory]
    [InlineData("forest trees=120 max_depth=1", 3000, 6000)]
    [InlineData("knn k=1", 2500, 20_000)]
    [InlineData("pnn spread=0.001", 3200, 3200)]
    [InlineData("mlp epochs=1 hidden=60", 100, 45_000)]
    [InlineData("lda", 100, 400_000)]
    [InlineData("svm", 2000, 6000)]
    public void Large_work_goes_through_the_workers_in_any_order(string trial, int trainingRows, int testRows)
    {
        var (training, test) = (Blobs([trainingRows / 2, trainingRows / 2], columns: 2, gap: 1), Noise(testRows, 2, seed: 2));
        var backwards = new BackwardWorkers();

        var (serial, reversed) = (Predict(trial, training, test), Predict(trial, training, test, new() { Workers = backwards }));

        Assert.InRange(backwards.Items, 2, 1000);
        Assert.Equal(serial.Scores.Values, reversed.Scores.Values);
        Assert.Equal(serial.Importance, reversed.Importance);
    }

    [Theory]
    [InlineData("forest trees=500")]
    [InlineData("knn")]
    [InlineData("pnn")]
    [InlineData("mlp")]
    [InlineData("lda")]
    [InlineData("svm")]
    [InlineData("templates method=kmeans cluster_size=3")]
    public void Tiny_work_stays_on_the_calling_thread(string trial)
    {
        var workers = new BackwardWorkers();

        Predict(trial, Training, Training.Rows, new() { Workers = workers });

        Assert.Equal(0, workers.Items);
    }

    [Theory]
    [InlineData("forest trees=10000")]
    [InlineData("mlp epochs=100000")]
    [InlineData("fasttree")]
    public void A_long_fit_can_be_cancelled(string trial) => Assert.ThrowsAny<OperationCanceledException>(
        () => Fit(trial, Training, new() { Workers = Workers.AllCores(new CancellationToken(canceled: true)) }));

    private sealed class BackwardWorkers : Workers
    {
        public int Items { get; private set; }

        internal override void For(int count, Action<int> body)
        {
            Items += count;
            for (var item = count - 1; item >= 0; item--)
            {
                body(item);
            }
        }
    }
}
