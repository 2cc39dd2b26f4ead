using System.Runtime.InteropServices;
using Biosweep.Learning;
using Biosweep.Learning.Models;
using Biosweep.Learning.Models.Templates;
using Biosweep.Learning.Steps;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Models;

/// <summary>What every model in the catalogue promises.</summary>
public sealed class ConformanceTests
{
    /// <summary>Quick grids that reach each model's parameters. A model that is not listed is tried with its defaults.</summary>
    private static readonly Dictionary<string, string[]> Grids = new()
    {
        ["forest"] = ["trees=20", "trees=7 weights=balanced", "trees=7", "trees=9 weights=resampled min_leaf=2 max_depth=4"],
        ["bagging"] = ["trees=12", "trees=5"],
        ["knn"] = ["k=3", "k=1"],
        ["pnn"] = ["spread=1", "spread=0.01"],
        ["mlp"] = ["epochs=40", "epochs=30 hidden=20 rate=0.05", "epochs=25"],
        ["lda"] = ["", "shrinkage=0", "shrinkage=0.5 weights=balanced"],
        ["svm"] = ["", "c=10 gamma=0.1", "c=0.5 weights=balanced", "c=2000"],
        ["templates"] =
        [
            "method=mean", "method=corrective iterations=3", "method=all", "method=corrective iterations=1",
            "method=kmeans cluster_size=4", "method=correlation cluster_size=4", "method=stride cluster_size=4",
        ],
        ["fastforest"] = ["trees=27 leaves=4", "trees=9 leaves=4"],
        ["fasttree"] = ["trees=8 leaves=4", "trees=5 leaves=4", "trees=5 leaves=3 weights=resampled"],
        ["logistic"] = ["", "l2=0.1 weights=balanced"],
    };

    private static readonly TrainingSet Training = Blobs([30, 22, 18], columns: 5, gap: 4);
    private static readonly TrainingSet Test = Blobs([15, 15, 15], columns: 5, gap: 4, seed: 2);

    public static TheoryData<string> Models => [.. ModelCatalogue.All.Select(model => model.Name)];

    public static TheoryData<string> Trials =>
        [.. ModelCatalogue.All.SelectMany(model => GridOf(model.Name).Select(point => $"{model.Name} {point}"))];

    [Theory]
    [MemberData(nameof(Trials))]
    public void It_tells_apart_classes_that_lie_apart(string trial)
    {
        var classifier = Fit(trial, Training);

        Assert.InRange(Enumerable.Range(0, 3).Average(label => classifier.Recall(Test, label)), 0.75, 1);
    }

    [Theory]
    [MemberData(nameof(Trials))]
    public void The_same_seed_gives_the_same_classifier_on_any_number_of_workers(string trial) => Assert.Equal(
        Fit(trial, Training, new() { Seed = 7 }).Saved(),
        Fit(trial, Training, new() { Seed = 7, Workers = Workers.AllCores(TestContext.Current.CancellationToken) }).Saved());

    [Theory]
    [InlineData("forest trees=5")]
    [InlineData("bagging trees=5")]
    [InlineData("mlp epochs=5")]
    [InlineData("templates method=kmeans cluster_size=4")]
    [InlineData("templates method=correlation cluster_size=4")]
    [InlineData("fastforest trees=5 leaves=4")]
    public void Another_seed_changes_a_random_model(string trial) =>
        Assert.NotEqual(Fit(trial, Training, new() { Seed = 1 }).Saved(), Fit(trial, Training, new() { Seed = 2 }).Saved());

    [Theory]
    [MemberData(nameof(Models))]
    public void A_shared_grid_equals_separate_fits(string name)
    {
        var model = ModelCatalogue.Find(name)!;
        var grid = Array.ConvertAll(GridOf(name), Point);

        var shared = model.Sweep(Training, Test.Rows, grid, new() { Seed = 3 });

        Assert.Equal(Enumerable.Range(0, grid.Length), model.Share(grid).SelectMany(group => group).Order());
        Assert.All(grid, (point, i) =>
        {
            var alone = model.Fit(Training, point, new() { Seed = 3 });
            Assert.Equal(alone.Score(Test.Rows).Values, shared[i].Scores.Values);
            Assert.Equal(alone.Scorer.Importance, shared[i].Importance);
        });
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Rented_rows_give_the_same_scores_and_are_not_kept(string name)
    {
        var (model, grid) = (ModelCatalogue.Find(name)!, Array.ConvertAll(GridOf(name), Point));
        var returned = new List<Matrix>();
        var source = new RowSource(_ => Training with { Rows = Rented(Training.Rows) }) { Return = returned.Add };

        var rented = source.Sweep(model, [], Rented(Test.Rows), grid, new());
        returned.ForEach(rows => Array.Fill(rows.Room, double.NaN));

        Assert.Equal(2, returned.Count);
        Assert.Equal(
            model.Sweep(Training, Test.Rows, grid, new()).Select(own => own.Scores.Values.ToArray()),
            rented.Select(own => own.Scores.Values.ToArray()));

        static Matrix Rented(Matrix rows) =>
            new(rows.Rows, rows.Columns, [.. rows.Values, .. Enumerable.Repeat(double.NaN, 99)], rows.Values.Length);
    }

    [Theory]
    [MemberData(nameof(Trials))]
    public void A_row_scores_the_same_whatever_the_other_test_rows_are(string trial)
    {
        var wild = Test.Rows.Select(value => value * 1e6 + 1e9);
        Test.Rows.Row(7).CopyTo(wild.Row(31));
        var options = new FitOptions { Screen = 0.05 };

        Assert.Equal(
            Predict(trial, Training, Test.Rows.TakeRows([7]), options).Scores.Values.ToArray(),
            Predict(trial, Training, wild, options).Scores.Row(31).ToArray());
    }

    [Theory]
    [MemberData(nameof(Trials))]
    public void Constant_columns_give_finite_scores(string trial)
    {
        var partly = Training with { Rows = Matrix.Join([Training.Rows, new Matrix(70, 2).Select(_ => 0.1)]) };

        AssertShares(Fit(trial, partly).Score(Noise(9, 7, seed: 3)));
        AssertShares(Fit(trial, Training with { Rows = new Matrix(70, 5).Select(_ => 0.1) }).Score(Test.Rows));
        AssertShares(Fit(trial, Training with { Rows = new Matrix(70, 5) }).Score(Test.Rows));
    }

    [Theory]
    [MemberData(nameof(Trials))]
    public void Huge_and_tiny_values_give_finite_scores(string trial)
    {
        AssertShares(Fit(trial, Training with { Rows = Training.Rows.Select(value => value * 1e-160) })
            .Score(Test.Rows.Select(value => value * 1e98)));
        AssertShares(Fit(trial, Training with { Rows = Training.Rows.Select(value => value * 1e98) }).Score(new Matrix(1, 5)));
    }

    [Theory]
    [MemberData(nameof(Trials))]
    public void A_class_absent_from_training_scores_0_and_changes_nothing(string trial)
    {
        var labels = Array.ConvertAll(Training.Labels.ToArray(), label => 2 * label);
        var gapped = new TrainingSet(Training.Rows, labels, ["a", "x", "b", "y", "c"]);

        var scores = Predict(trial, gapped, Test.Rows).Scores;

        Assert.All(scores.TakeColumns([1, 3]).Values.ToArray(), score => Assert.Equal(0, score));
        Assert.Equal(Predict(trial, Training, Test.Rows).Scores.Values, scores.TakeColumns([0, 2, 4]).Values);
    }

    [Theory]
    [MemberData(nameof(Trials))]
    public void A_class_may_have_one_row(string trial)
    {
        AssertShares(Fit(trial, Blobs([12, 1, 9], columns: 5, gap: 4)).Score(Test.Rows));
        AssertShares(Fit(trial, Blobs([1, 1, 1], columns: 5, gap: 4)).Score(Test.Rows));
    }

    [Theory]
    [MemberData(nameof(Trials))]
    public void The_only_class_with_rows_always_wins(string trial)
    {
        var alike = Training with { Labels = Enumerable.Repeat(2, 70).ToArray() };

        var scores = Fit(trial, alike, new() { Screen = 0.05 }).Score(Test.Rows);

        Assert.All(Enumerable.Range(0, scores.Rows), row => Assert.Equal(2, scores.Winner(row)));
    }

    [Theory]
    [MemberData(nameof(Trials))]
    public void A_loaded_classifier_scores_as_the_saved_one_did(string trial)
    {
        var classifier = Fit(trial, Training with { Classes = ["a", "b", "c", "absent"] }, new() { Screen = 0.001 });

        var loaded = Load(classifier.Saved());

        Assert.Equal(classifier.Score(Test.Rows).Values, loaded.Score(Test.Rows).Values);
        Assert.Equal(0, loaded.Score(new Matrix(0, 5)).Rows);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Its_defaults_are_allowed_and_values_out_of_range_are_not(string name)
    {
        var model = ModelCatalogue.Find(name)!;

        Assert.Empty(model.Check(Point("")));
        Assert.All(model.Parameters, parameter =>
        {
            Assert.True(parameter.Default is null || parameter.Allows(parameter.Default));
            var (faulty, message) = Assert.Single(model.Check(Point($"{parameter.Name}=1e12")));
            Assert.Equal(parameter.Name, faulty);
            Assert.Contains(parameter.Allowed, message, StringComparison.Ordinal);
        });
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void The_manual_has_it_and_each_of_its_parameters(string name)
    {
        var manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "models.md"));
        var section = manual.Split("\n## ").Single(part => part.Split('\n')[0].Contains($"`{name}`", StringComparison.Ordinal));

        Assert.All(ModelCatalogue.Find(name)!.Parameters, parameter =>
            Assert.Contains($"| `{parameter.Name}` |", section, StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Trials))]
    public void It_says_whether_it_standardises_and_has_templates(string trial)
    {
        var (model, point) = Parse(trial);
        var classifier = Fit(trial, Training);
        var mean = Enumerable.Range(0, 70).Sum(row => Training.Rows[row, 0]) / 70;

        Assert.Equal(model.Standardises, classifier.Saved().AsSpan().IndexOf(BitConverter.GetBytes(mean)) >= 0);
        Assert.Equal(model.HasTemplates, Template.Of(classifier).Count > 0);
        Assert.Equal(point.Find("method")?.Word is "kmeans" or "correlation", model.Clusters(point));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void It_has_its_own_phrase_and_warns_if_it_can_save_a_training_row(string name)
    {
        var model = ModelCatalogue.Find(name)!;
        var rows = model.Standardises ? Standardiser.Fit(Training.Rows).Apply(Training.Rows) : Families.Directions(Training.Rows);

        var savesRow = GridOf(name).Select(point => Fit($"{name} {point}", Training).Saved()).Any(saved =>
            Enumerable.Range(0, rows.Rows).Any(row => saved.AsSpan().IndexOf(MemoryMarshal.AsBytes(rows.Row(row))) >= 0));

        Assert.Equal(savesRow, model.Disclosure is not null);
        Assert.Single(ModelCatalogue.All, other => other.MethodsPhrase == model.MethodsPhrase);
    }

    internal static string[] GridOf(string name) => Grids.GetValueOrDefault(name, [""]);

    private static void AssertShares(Matrix scores) => Assert.All(scores.Values.ToArray(), score => Assert.InRange(score, 0, 1));
}
