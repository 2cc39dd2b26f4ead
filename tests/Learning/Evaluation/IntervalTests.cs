using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Statistics;
using Biosweep.Tests.Learning.Statistics;
using MathNet.Numerics.Distributions;

namespace Biosweep.Tests.Learning.Evaluation;

public class IntervalTests
{
    private const double Separation = 1.5;
    private const int Studies = 2000;

    [Theory]
    [InlineData(12)]
    [InlineData(24)]
    public void Intervals_cover_the_truth_nineteen_times_in_twenty(int subjects)
    {
        // A score is the class's mean plus two unit normals, one of the subject and one of the row.
        var (accuracy, auc) = (Normal.CDF(0, 1, Separation / 2 / Math.Sqrt(2)), Normal.CDF(0, 1, Separation / 2));
        var random = new Random(subjects);
        var intervals = Enumerable.Range(0, Studies).Select(_ => Score.WithIntervals(Simulate(random, subjects, 8)).Intervals!)
            .ToList();

        // Each share has a standard error of half a point.
        Assert.Equal(0.95, Covered(all => all.BalancedAccuracy, accuracy), 0.015);
        Assert.Equal(0.95, Covered(all => all.Auc, auc), 0.015);

        double Covered(Func<Intervals, Interval?> metric, double truth) =>
            intervals.Count(all => metric(all)!.Low <= truth && truth <= metric(all)!.High) / (double)Studies;
    }

    [Fact]
    public void Results_that_are_equally_good_are_told_apart_one_time_in_twenty()
    {
        var random = new Random(1);

        var found = Enumerable.Range(0, Studies)
            .Count(_ => Difference(Simulate(random, 12, 8), Simulate(random, 12, 8)).P < 0.05);

        Assert.Equal(0.05, found / (double)Studies, 0.015);
    }

    [Fact]
    public void Results_that_agree_on_every_row_may_still_differ_in_others()
    {
        var rows = Simulate(new Random(1), 12, 8);

        var difference = Difference(rows, rows);

        Assert.Equal((0, 1), (difference.Value, difference.P));
        Assert.Equal(0.2425, difference.Interval().High, 1e-4);
    }

    [Fact]
    public void A_class_that_one_subject_has_gets_no_interval()
    {
        var intervals = Score.WithIntervals(Simulate(new Random(1), 3, 8)).Intervals!;

        Assert.Equal([true, false], intervals.Sensitivity.Select(interval => interval is not null));
    }

    [Fact]
    public void Resampling_counts_gives_what_resampling_the_rows_themselves_does()
    {
        var rows = Simulate(new Random(1), 30, 4);
        var plain = Enumerable.Range(0, Bootstrap.Resamplings).Select(resampling =>
        {
            var times = new int[30];
            Bootstrap.Draw(Rng.SeedFor(7, resampling), times);
            return Score.Of(
                rows.TakeRows([.. rows.Subjects.SelectMany((subject, row) => Enumerable.Repeat(row, times[subject]))]));
        }).ToList();

        var intervals = Score.WithIntervals(rows, 7, Workers.AllCores(TestContext.Current.CancellationToken)).Intervals!;

        Assert.Equal(Middle(score => score.Confusion.BalancedAccuracy), intervals.BalancedAccuracy);
        Assert.Equal(Middle(score => score.Confusion.Precision(1)), intervals.Precision[1]);
        Assert.Equal(Middle(score => score.Auc).Low, intervals.Auc!.Low, 0.015);
        Assert.Equal(Middle(score => score.Auc).High, intervals.Auc.High, 0.015);

        Interval Middle(Func<Score, double?> metric)
        {
            var sorted = plain.Select(score => metric(score)!.Value).Order().ToList();
            return new(sorted[49], sorted[^50]);
        }
    }

    [Fact]
    public void Repeating_each_subjects_rows_does_not_narrow_the_interval()
    {
        var rows = Simulate(new Random(1), 20, 1);
        var repeated = rows.TakeRows([.. Enumerable.Range(0, 2000).Select(row => row / 100)]);

        Assert.Equal(Score.WithIntervals(rows, 1).Intervals!.Accuracy, Score.WithIntervals(repeated, 1).Intervals!.Accuracy);
        Assert.Equal(Score.WithIntervals(rows).Intervals!.Accuracy, Score.WithIntervals(repeated).Intervals!.Accuracy);
    }

    [Fact]
    public void One_subject_gives_no_interval()
    {
        var rows = Simulate(new Random(1), 1, 50);

        Assert.Null(Score.WithIntervals(rows).Intervals!.Accuracy);
        Assert.Null(Score.WithIntervals(rows, 1).Intervals!.Accuracy);
    }

    [Fact]
    public void Trials_on_different_rows_are_paired_by_subject()
    {
        // Half of the subjects are wholly right, and half are right in a fifth of their rows, however many those are.
        var best = Answer(10, (subject, row) => subject % 4 < 2 || row < 2);
        var same = Answer(5, (subject, row) => subject % 4 < 2 || row < 1).TakeRows([.. Enumerable.Range(0, 100).Reverse()]);
        var worse = Answer(30, (subject, row) => subject % 4 < 2 ? row > 0 : row < 6);
        var lackingOne = same.TakeRows([.. Enumerable.Range(5, 95)]);

        Assert.Equal([true, true, true, false], Ties(best, lackingOne, same, worse));
        Assert.Equal([true, true, false], new[] { lackingOne, same, worse }.Select(other => Difference(best, other).P >= 0.05));

        static ScoredRows Answer(int rows, Func<int, int, bool> isRight) =>
            Rows(20, rows, (subject, row) => subject % 2 == 1 == isRight(subject, row) ? 1 : -1);
    }

    [Fact]
    public void Pairing_tells_a_steady_small_loss_from_the_best_though_their_intervals_overlap()
    {
        // Half of the subjects are wholly right and half are right in two rows of ten.
        var best = Answer((subject, row) => subject % 4 < 2 || row < 2);
        var steadilyWorse = Answer((subject, row) => subject % 4 < 2 ? row > 0 : row < 2);
        var worseOnOne = Answer((subject, row) => subject > 0 && (subject % 4 < 2 || row < 2));

        Assert.Equal([true, false, true, true], Ties(best, steadilyWorse, worseOnOne, best));
        Assert.True(
            Score.WithIntervals(steadilyWorse, 1).Intervals!.BalancedAccuracy!.High > Score.Of(best).Confusion.BalancedAccuracy);

        static ScoredRows Answer(Func<int, int, bool> isRight) =>
            Rows(20, 10, (subject, row) => subject % 2 == 1 == isRight(subject, row) ? 1 : -1);
    }

    private static bool[] Ties(params ScoredRows[] trials) => PercentileTies.Of(trials.Length, i => trials[i], 1, Workers.Serial);

    private static PairedDifference Difference(ScoredRows first, ScoredRows second) =>
        PairedDifference.Of(Influence.Of(first, Metric.BalancedAccuracy)!, Influence.Of(second, Metric.BalancedAccuracy)!);

    private static ScoredRows Simulate(Random random, int subjects, int rowsEach)
    {
        var effects = random.Gaussians(subjects);
        return Rows(subjects, rowsEach, (subject, _) => (subject % 2 - 0.5) * Separation + effects[subject] + random.Gaussian());
    }

    // Odd subjects are of the second class, which a positive margin predicts.
    private static ScoredRows Rows(int subjects, int rowsEach, Func<int, int, double> margin)
    {
        int[] owners = [.. Enumerable.Range(0, subjects * rowsEach).Select(row => row / rowsEach)];
        var margins = owners.Select((subject, row) => margin(subject, row % rowsEach));
        return new(
            [.. owners.Select(subject => subject % 2)],
            owners,
            new(owners.Length, 2, [.. margins.SelectMany(m => new[] { -m, m })]));
    }
}
