using System.Text;
using Biosweep.Application.Exporting;
using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Planning;

namespace Biosweep.Tests.Client.Exporting;

public sealed class ExportTests(Exports exports) : IClassFixture<Exports>
{
    public static TheoryData<string> Models => [.. ModelCatalogue.All.Select(model => model.Name)];

    [Theory, MemberData(nameof(Models))]
    public async Task On_its_training_files_a_model_gives_exactly_the_scores_of_the_fitted_classifier(string name)
    {
        var trial = ModelCatalogue.All.ToList().FindIndex(model => model.Name == name);
        var path = exports.Folder[$"{name}.model"];
        var export = await exports.TryExportAsync(exports.EveryModel, path, "--trial", $"{trial + 1}");
        var rows = (await Cli.RunAsync(
            ["predict", path, .. Enumerable.Range(0, Exports.Subjects).Select(exports.Recording), "--json"])).Json;

        var (context, training) = await TrainingAsync((string)(await exports.EveryModel)["id"]!, "classic+sodp");
        var options = context.OptionsOf(0, 2, Workers.Serial);
        var expected = ModelCatalogue.Find(name)!.Fit(training, context.Plan.Trials[trial].Point, options).Score(training.Rows);
        Assert.Equal(Exports.Subjects, rows.AsArray().Count);
        for (var row = 0; row < Exports.Subjects; row++)
        {
            var scores = expected.Row(row).ToArray();
            Assert.Equal(scores, training.Classes.Select(label => (double)rows[row]![$"score_{label}"]!));
            Assert.Equal(training.Classes[Array.IndexOf(scores, scores.Max())], (string?)rows[row]!["predicted"]);
        }

        var disclosed = export.Error.Contains("features of its training rows", StringComparison.Ordinal);
        Assert.Equal(name is "knn" or "pnn" or "templates", disclosed);
    }

    [Fact]
    public async Task By_default_the_trial_is_the_one_that_inner_folds_of_all_rows_pick()
    {
        var card = await exports.CardAsync(exports.Sweep);

        var merits = new List<double?>();
        foreach (var features in (string[])["classic", "sodp"])
        {
            var (context, training) = await TrainingAsync(card.Experiment, features);
            var options = context.OptionsOf(0, 3, Workers.Serial);
            var design = context.DesignOf(context.Plan.Trials[0]);
            var folds = design.InnerFolds([0, 1, 2], design.RowsOf([0, 1, 2]), options.Seed);
            merits.AddRange(context.Plan.Trials.Where(trial => trial.Features == features)
                .Select(trial =>
                    (double?)Selection.Merits(ModelCatalogue.Find(trial.Model)!, training, folds, [trial.Point], options)[0]));
        }

        Assert.NotEqual(1, card.TrialNumber);
        Assert.Equal(Selection.Choose(merits) + 1, card.TrialNumber);
        Assert.Equal(Estimate.Selected, card.Estimate.Kind);
        var nested = (await exports.Sweep)["tasks"]![0]!["selected"]!["pooled"]!;
        Assert.Equal((double)nested["balanced_accuracy"]!, card.Estimate.BalancedAccuracy);
    }

    [Fact]
    public async Task A_trial_named_by_hand_carries_its_own_score_as_optimistic()
    {
        var card = await exports.CardAsync(exports.Sweep, "--task", "2", "--trial", "6");

        var task = (await exports.Sweep)["tasks"]![1]!;
        Assert.Equal(task["classes"]!.AsArray().Select(name => (string)name!), card.Classes);
        Assert.Equal(("sodp", "knn", "k=3"), (card.Trial.Features, card.Trial.Model, card.Trial.Point.ToString()));
        Assert.Equal(
            new(Estimate.Optimistic, (double)task["trials"]![5]!["pooled"]!["balanced_accuracy"]!, null, false), card.Estimate);
        Assert.Equal(new(12, 12, 12), card.Trained);
    }

    [Fact]
    public async Task A_trial_that_failed_takes_no_part()
    {
        var run = exports.RunAsync("failing", "features: classic\nmodels: [{ pnn: { spread: 1000 } }, { knn: { k: 1 } }]");
        var (id, store) = ((string)(await run)["id"]!, new FolderStore(exports.Workspace));
        Assert.Equal(2, (await exports.CardAsync(run)).TrialNumber);

        var state = await new ExperimentStore(store).ReadStateAsync(id, TestContext.Current.CancellationToken);
        var unit = (await OpenAsync(id)).Plan.Jobs.ToList().FindIndex(unit => unit.Trials[0] == 1);
        var failed = state with { FailedJobs = [new(unit, "It ran out of memory.")] };
        exports.Folder.Write($"workspace/{Keys.State(id)}", Document.Write(failed, ExperimentJson.Default.ExperimentState));

        Assert.Equal(1, (await exports.CardAsync(run)).TrialNumber);
        var refusal = await exports.TryExportAsync(run, exports.Folder["refused.model"], "--trial", "2");
        Assert.Contains("Trial 2 failed", refusal.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_file_is_the_same_each_time_and_names_no_subject_file_or_folder()
    {
        var bytes = File.ReadAllBytes(await exports.ExportAsync(exports.Sweep));

        Assert.Equal(bytes, File.ReadAllBytes(await exports.ExportAsync(exports.Sweep)));
        foreach (var secret in (string[])["patient-", "visit", "emg.csv", Path.GetFileName(exports.Folder.Path)])
        {
            Assert.DoesNotContain(secret, Encoding.Latin1.GetString(bytes), StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("--task", "5", "2 (healthy / myopathy)")]
    [InlineData("--trial", "0", "numbered 1 to 6")]
    [InlineData("--trial", "7", "numbered 1 to 6")]
    public async Task A_task_or_trial_that_does_not_exist_is_refused(string option, string number, string advice)
    {
        var export = await exports.TryExportAsync(exports.Sweep, exports.Folder["refused.model"], option, number);

        Assert.Equal(2, export.Status);
        Assert.Contains(advice, export.Error, StringComparison.Ordinal);
        Assert.False(File.Exists(exports.Folder["refused.model"]));
    }

    private async Task<FitContext> OpenAsync(string id)
    {
        var (experiments, token) =
            (new ExperimentStore(new FolderStore(exports.Workspace)), TestContext.Current.CancellationToken);
        var plan = await experiments.ReadPlanAsync((await experiments.ReadStateAsync(id, token)).Plan!, token);
        return experiments.ContextOf(await experiments.ReadSubmissionAsync(id, token), plan);
    }

    private async Task<(FitContext Context, TrainingSet Training)> TrainingAsync(string id, string features)
    {
        var context = await OpenAsync(id);
        var trial = context.Plan.Trials.First(trial => trial.Features == features);
        var rows = context.DesignOf(trial).RowsOf([0, 1, 2]);
        return (context, context.TrainingSetOf(trial, [0, 1, 2], rows, await context.TablesAsync(trial)));
    }
}
