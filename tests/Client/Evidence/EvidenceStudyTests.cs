using System.Text.Json.Nodes;
using Biosweep.Learning;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Planning;
using Biosweep.Tests.Client.Reports;

namespace Biosweep.Tests.Client.Evidence;

public sealed class EvidenceStudyTests(Patients patients) : IClassFixture<Patients>
{
    [Theory, InlineData("auc"), InlineData("macro_f1")]
    public async Task The_metric_chooses_ranks_and_is_the_headline(string metric)
    {
        var usual = Patients.Task(await patients.RunAsync());

        var task = Patients.Task(await patients.RunAsync($"metric: {metric}"));

        Assert.Equal(metric, (string?)task["metric"]);
        Assert.Equal(
            task["trials"]!.AsArray().Max(trial => (double)trial!["pooled"]![metric]!),
            (double)task["best"]!["pooled"]![metric]!);
        Assert.Null(task["selected"]!["choices"]![0]!["inner_balanced_accuracy"]);
        Assert.NotEqual(
            usual["selected"]!["choices"]!.AsArray().Select(choice => (double)choice!["inner_score"]!),
            task["selected"]!["choices"]!.AsArray().Select(choice => (double)choice!["inner_score"]!));
        Assert.Matches(
            $@"(?i)Selected result: [\d.%]+ {metric.Replace('_', ' ')} \(95%", (await patients.CliAsync("results", "last")).Out);
    }

    [Fact]
    public async Task Permutations_give_p_and_a_figure_and_more_of_them_reuse_the_rest()
    {
        var (plain, fewer) = (await patients.RunAsync("seed: 2"), await patients.RunAsync("seed: 2", "permutations: 9"));

        var results = await patients.RunAsync("seed: 2", "permutations: 19");

        var test = Patients.Task(results)["permutation"]!;
        Assert.Equal((0.05, "among subjects"), ((double)test["p"]!, (string?)test["shuffled"]));
        Assert.Equal(10, (int)results["provenance"]!["units"]!["computed"]!);
        Assert.Equal(
            Patients.Task(fewer)["permutation"]!["scores"]!.AsArray().Select(score => (double)score!),
            test["scores"]!.AsArray().Take(9).Select(score => (double)score!));
        Assert.Equal(Patients.Task(plain)["selected"]!.ToJsonString(), Patients.Task(results)["selected"]!.ToJsonString());
        Assert.Contains("0 of 19 permutations did as well: p = 0.050", (await patients.CliAsync("results", "last")).Out);
        Assert.Contains("p = 0.050", (await ReportPage.OfLastAsync(patients.Folder)).Figure("permutations"));
    }

    [Fact]
    public async Task Each_pair_of_classes_gets_its_own_test_across_a_sweep_of_the_signal()
    {
        var lines = Enumerable.Range(0, Patients.Count)
            .Select(i => $"p{i:00}.hea,p{i:00},{(i % 2 == 0 ? "a" : i % 4 == 1 ? "b" : "c")}");
        patients.Folder.Write("pairs.csv", string.Join('\n', ["file,subject,label", .. lines]));

        var results = await patients.RunAsync(
            "data: [{ recordings: pairs.csv }]", "signal: { window: [0.5, 1] }", "models: [lda]", "pairwise: true",
            "permutations: 9");

        // The last two classes are one group of people.
        var p = results["tasks"]!.AsArray().Select(task => (double)task!["permutation"]!["p"]!).ToList();
        Assert.Equal([0.1, 0.1, 0.1], p[..3]);
        Assert.InRange(p[3], 0.2, 1);
    }

    [Theory]
    [InlineData("signal: { window: [0.25, 0.5] }", "metric: auc", "smooth: 2")]
    [InlineData("select: none", "features: [classic, hudgins]", "screen: 0.1")]
    [InlineData("calibrate: true", "threshold: { specificity: 0.95 }", "metric: macro_f1")]
    public async Task What_a_permutation_repeats_gives_the_headline_with_the_real_labels(params string[] lines)
    {
        var (results, stop) = (await patients.RunAsync(lines), TestContext.Current.CancellationToken);
        var store = new ExperimentStore(new FolderStore(patients.Folder["workspace"]));
        var submission = await store.ReadSubmissionAsync((string)results["id"]!, stop);
        var plan = await store.ReadPlanAsync((await store.ReadStateAsync(submission.Id, stop)).Plan!, stop);
        var context = store.ContextOf(submission, plan);

        var score = new WholeProcedure(submission.Study, context, 0, await context.GroupsAsync(), Workers.Serial).Run();

        var task = Patients.Task(results);
        Assert.Equal((double)task[(string)task["headline"]!]!["pooled"]![(string)task["metric"]!]!, score);
    }

    [Fact]
    public async Task A_trial_that_diverges_is_left_out_of_permutations_as_it_is_of_the_study()
    {
        // Many copies of one column make each step of the network too long.
        var rows = Enumerable.Range(0, 64).Select(i => $"s{i},{i % 2}{string.Concat(Enumerable.Repeat($",{i * 37 % 64}", 200))}");
        var headings = string.Concat(Enumerable.Range(0, 200).Select(i => $",f{i}"));
        patients.Folder.Write("copies.csv", string.Join('\n', [$"subject,label{headings}", .. rows]));
        const string Study = "tables: { own: copies.csv }\nfeatures: own\npermutations: 3\nmodels: ";

        var alone = await RunAsync("[knn]");
        var both = await RunAsync("[knn, { mlp: { rate: 1, hidden: 60, epochs: 150 } }]");

        Assert.Contains("mlp diverged", both.ToJsonString());
        Assert.Equal(alone["permutation"]!.ToJsonString(), both["permutation"]!.ToJsonString());

        async Task<JsonNode> RunAsync(string models) =>
            Patients.Task((await patients.CliAsync("run", patients.Folder.Write("copies.yaml", Study + models), "--json")).Json);
    }

    [Fact]
    public async Task Calibration_and_the_threshold_never_see_a_test_row()
    {
        string[] lines = ["split: { by: visit, test: [late] }", "calibrate: true", "threshold: { sensitivity: 0.8 }"];
        var manifest = File.ReadAllText(patients.Folder["emg.csv"]);
        patients.Folder.Write("changed.csv", manifest.Replace("pain,late", "healthy,late", StringComparison.Ordinal));

        var real = Patients.Task(await patients.RunAsync(lines));
        var changed = Patients.Task(await patients.RunAsync(["data: [{ recordings: changed.csv }]", .. lines]));

        Assert.Equal((double)real["threshold"]!["levels"]![0]!, (double)changed["threshold"]!["levels"]![0]!);
        Assert.Equal(
            real["calibration"]!["bins"]![1]!.AsArray().Select(bin => (double)bin!["predicted"]!),
            changed["calibration"]!["bins"]![1]!.AsArray().Select(bin => (double)bin!["predicted"]!));
        Assert.NotEqual((double)real["calibration"]!["brier"]!, (double)changed["calibration"]!["brier"]!);
    }

    [Fact]
    public async Task An_exported_model_gives_probabilities_and_decides_by_its_threshold()
    {
        var path = patients.Folder["calibrated.model"];
        var task = Patients.Task(await patients.RunAsync(
            "models: [{ knn: { k: 5 } }]", "calibrate: true", "threshold: { sensitivity: 1, class: healthy }"));
        var card = (await patients.CliAsync("export", "last", "-o", path, "--json")).Json;

        var run = await Cli.RunAsync(
            ["predict", path, .. Enumerable.Range(0, Patients.Count).Select(patients.Recording), "--json"]);

        var level = (double)card["threshold"]!["level"]!;
        var rows = run.Json.AsArray().Select(row => (Score: (double)row!["score_healthy"]!, Class: (string?)row["predicted"]));
        Assert.All(rows, row => Assert.Equal(row.Score >= level ? "healthy" : "pain", row.Class));
        Assert.Contains(rows, row => row is { Score: < 0.5, Class: "healthy" });
        Assert.All(rows, row => Assert.InRange(row.Score, 0.01, 0.99));
        Assert.Contains("probabilities", run.Error);
        Assert.Equal((double)task["selected"]!["pooled"]!["sensitivity"]![0]!, (double)task["threshold"]!["sensitivity"]!);
        Assert.Contains("reliability", (await ReportPage.OfLastAsync(patients.Folder)).Figures);
    }

    [Fact]
    public async Task Scores_that_are_not_calibrated_are_never_called_probabilities()
    {
        var printed = await patients.CliAsync("run", patients.Study("threshold: { sensitivity: 0.9 }"));

        Assert.Contains("A threshold for pain", printed.Out);
        Assert.DoesNotMatch("(?<!not )probabilit", printed.Out + (await ReportPage.OfLastAsync(patients.Folder)).Text);
    }

    [Theory]
    [InlineData("one of balanced_accuracy, accuracy, macro_f1, auc", "metric: f1")]
    [InlineData("from 1 to 10000", "permutations: 0")]
    [InlineData("either 'sensitivity' or 'specificity'", "threshold: { sensitivity: 0.9, specificity: 0.9 }")]
    [InlineData("from 0.01 to 1", "threshold: { sensitivity: 90 }")]
    [InlineData("pian, which is no class", "threshold: { sensitivity: 0.9, class: pian }")]
    [InlineData("two classes, and the study has 3", "threshold: { sensitivity: 0.9 }", "data: [{ recordings: three.csv }]")]
    [InlineData("need inner folds too", "calibrate: true", "select: none", "data: [{ recordings: three.csv }]")]
    public async Task Wrong_use_is_refused_before_any_work(string reason, params string[] lines)
    {
        var manifest = File.ReadAllText(patients.Folder["emg.csv"]);
        patients.Folder.Write("three.csv", manifest.Replace("p00,healthy", "p00,rare").Replace("p01,pain", "p01,rare"));

        var run = await patients.CliAsync("run", patients.Study(lines), "--dry-run");

        Assert.Equal(2, run.Status);
        Assert.Contains(reason, run.Error);
    }
}
