using Biosweep.Client.Views;
using Biosweep.Studies;
using Biosweep.Studies.Results;

namespace Biosweep.Tests.Client.Results;

public class AggregatorTests(ITestOutputHelper output)
{
    private static readonly Bench TwoSites = Bench.Of(36, rows: 3, classes: 3)
        .Each((one, i) => one with { Site = i < 18 ? "north" : "south" });

    [Fact]
    public void With_shuffled_labels_the_selected_result_averages_chance_while_the_best_trial_lies_above_it()
    {
        var (bench, random) = (Bench.Of(60, rows: 2), new Random(1));
        ModelGrid[] models = [Bench.Grid("knn", "k", 1, 3, 9, 27), Bench.Grid("pnn", "spread", 0.1, 0.5, 2)];
        var tasks = Enumerable.Range(1, 20).Select(seed =>
        {
            var labels = bench.Specimens.Select(one => one.Class).ToArray();
            random.Shuffle(labels);
            var shuffled = bench.Each((one, i) => one with { Class = labels[i] });
            return shuffled.With(study => study with { Seed = seed, Models = models }).Results().Tasks[0];
        }).ToList();

        var selected = tasks.Average(task => task.Headline!.Scores.Pooled.Confusion.BalancedAccuracy!.Value);
        var best = tasks.Average(task => task.Best!.Scores!.Pooled.Confusion.BalancedAccuracy!.Value);
        output.WriteLine(FormattableString.Invariant($"selected {selected:0.000}, best {best:0.000}"));

        // A mean of 20 such scores has a standard error of about 0.012.
        Assert.Equal(0.5, selected, 0.024);
        Assert.InRange(best, 0.524, 1);
        Assert.Equal(best - selected, tasks.Average(task => task.Gap!.Value), 1e-12);
    }

    [Fact]
    public void No_test_row_reaches_selection()
    {
        var bench = TwoSites.With(study => study with { Split = new() { By = "site", Test = ["south"] }, Screen = 0.05 });
        var poisoned =
            bench.Each((one, _) => one.Site == "north" ? one : one with { Class = 2 - one.Class, Rows = [[1e6, -1e6]] });

        var (clean, dirty) = (bench.Results().Tasks[0].Headline!, poisoned.Results().Tasks[0].Headline!);

        Assert.Equal(
            (clean.Choices[0].Trial.Number, clean.Choices[0].Merit),
            (dirty.Choices[0].Trial.Number, dirty.Choices[0].Merit));
        Assert.NotEqual(clean.Scores.Pooled.Confusion.Accuracy, dirty.Scores.Pooled.Confusion.Accuracy);
    }

    [Fact]
    public void Each_split_is_predicted_by_the_trial_with_the_best_merit_however_well_another_tests()
    {
        var experiment = Bench.Of(20).Run();
        foreach (var (split, rows) in experiment.Plan.Tasks[0].Splits.Select(split => split.Test.ToArray()).Index())
        {
            var right = rows.SelectMany(row => new double[] { 1 - row % 2, row % 2 }).ToArray();
            foreach (var trial in (int[])[0, 1, 2])
            {
                experiment.Scores[0][trial].Write(split, Array.ConvertAll(right, score => trial == 1 ? 1 - score : score));
                experiment.Outcomes[0][trial][split] = new() { Merit = trial > 0 ? 0.8 : split == 0 ? 0.9 : 0.6 };
            }
        }

        var task = Aggregator.Aggregate(experiment).Tasks[0];

        Assert.Equal([1, 2, 2, 2, 2], task.Headline!.Choices.Select(choice => choice.Trial.Number));
        Assert.Equal(0.2, task.Headline.Scores.Pooled.Confusion.Accuracy);
        Assert.Equal([1, 3, 2], task.Ranking.Select(trial => trial.Number));
        Assert.Equal([true, false, true], task.Trials.Select(trial => trial.TiesWithBest));
        Assert.Equal(0.8, task.Gap!.Value, 1e-12);
    }

    [Fact]
    public void A_trial_that_failed_on_one_split_is_chosen_on_none()
    {
        var experiment = Bench.Of(20).Run();
        experiment.Outcomes[0][0] = [.. experiment.Outcomes[0][0].Select(outcome => outcome with { Merit = 2 })];
        experiment.Outcomes[0][0][3] = new() { Failure = "It diverged." };

        var results = Aggregator.Aggregate(experiment);

        Assert.DoesNotContain(results.Tasks[0].Headline!.Choices, choice => choice.Trial.Number == 1);
        Assert.Equal("fold 4: It diverged.", (string?)Bench.Json(results)["tasks"]![0]!["trials"]![0]!["failed"]);
        Assert.Contains(
            "#1 (knn on classic: k=1). On fold 4: It diverged.",
            Bench.Capture(terminal => ResultsView.Print(terminal, results)).Out);
    }

    [Fact]
    public void If_every_trial_fails_there_is_no_headline()
    {
        var experiment = Bench.Of(20).Run();
        Array.ForEach(experiment.Outcomes[0], splits => splits[0] = new() { Failure = "It diverged." });

        var results = Aggregator.Aggregate(experiment);

        Assert.Null(Bench.Json(results)["tasks"]![0]!["selected"]);
        Assert.Contains("every trial failed", Bench.Capture(terminal => ResultsView.Print(terminal, results)).Out);
    }

    [Fact]
    public void The_sites_sum_to_the_pooled_matrix_in_every_task()
    {
        var tasks = TwoSites.With(study => study with { Pairwise = true }).Results().Tasks;

        Assert.Equal(["pain", "myopathy"], tasks[3].Classes);
        Assert.Equal(new DataSize(72, 24, 24, 2), tasks[3].Tested.Size);
        Assert.All(tasks.SelectMany(task => task.Trials.Select(trial => trial.Scores!).Append(task.Headline!.Scores)), scores =>
        {
            var (pooled, summed) =
                (scores.Pooled.Confusion, scores.Sites[0].Score.Confusion.Plus(scores.Sites[1].Score.Confusion));
            Assert.All(Enumerable.Range(0, pooled.Classes * pooled.Classes), cell =>
                Assert.Equal(
                    pooled[cell / pooled.Classes, cell % pooled.Classes],
                    summed[cell / pooled.Classes, cell % pooled.Classes]));
        });
    }

    [Fact]
    public void The_same_code_at_two_sites_is_two_subjects() =>
        Assert.Equal(36, TwoSites.Each((one, i) => one with { Subject = $"p{i % 18}" }).Results().Size.Subjects);

    [Fact]
    public void Subjects_vote_only_where_they_have_several_rows()
    {
        Assert.Equal(36, TwoSites.Results().Tasks[0].Headline!.Vote!.Confusion.Total);
        Assert.Null(Bench.Of(20).Results().Tasks[0].Headline!.Vote);
    }

    [Fact]
    public void A_forests_importance_names_the_feature_that_carries_the_class()
    {
        var trials = TwoSites.Results().Tasks[0].Trials;

        Assert.Empty(trials[0].Importance);
        Assert.Equal(["classic.rms", "classic.mav"], trials[2].Importance.Select(feature => feature.Feature));
        Assert.Equal(1, trials[2].Importance.Sum(feature => feature.Share), 1e-9);
    }
}
