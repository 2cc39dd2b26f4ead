using System.Globalization;
using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Biosweep.Tests.Client.Results;

namespace Biosweep.Tests.Client.Beats;

public sealed class AdaptTests(Holters holters) : IClassFixture<Holters>
{
    [Fact]
    public void First_seconds_train_on_their_own_split_and_inner_folds_see_training_subjects_alone()
    {
        var study = new Bench([]).Study with
        {
            Signal = new() { Start = 2 },
            Beats = new(),
            BySymbol = true,
            DetectBeats = true,
            Adapt = 4,
            Classes = [new("N", ["N"]), new("V", ["V"])],
            Split = new SplitRule { By = "subject" },
            Models = [Bench.Grid("knn", "k", 1, 2)],
        };
        var recordings = Enumerable.Range(0, 5)
            .Select(i => new PinnedRecording(0, "north", "", $"f{i}", $"p{i}", null, new Dictionary<string, string>(), []))
            .ToList();

        // Of each recording's rows, at 2 to 11 s, those at 3 and 8 s are extra and those at 4 and 9 s were missed.
        SweepRows rows =
        [
            .. from recording in Enumerable.Range(0, 5)
               from second in Enumerable.Range(2, 10)
               select new SweepRow(
                   recording, second % 5 == 3 ? -1 : second % 2, new(second, second % 5 == 4 ? -1 : second, null)),
        ];
        var (tasks, problems) = TaskPlanner.Plan(study, recordings, [rows]);
        var (design, split) = (new SweepDesign(study, recordings, rows), tasks[0][0].Splits[0]);
        var train = split.Train.ToArray();
        var folds = design.InnerFolds([0, 1], train, seed: 1);

        Assert.Empty(problems);
        Assert.Equal([6, 7, 8, 9, 10, 11], Seconds(split.Test.ToArray(), 0));
        Assert.Equal([2, 5], Seconds(design.Roles.Fitted(split), 0));
        Assert.Equal([2, 5, 6, 7, 10, 11], Seconds(design.Roles.Fitted(split), 1));
        Assert.Equal(4, folds.Count);
        Assert.All(folds, fold =>
        {
            int[] fitted = [.. fold.Train.Select(at => train[at])], tested = [.. fold.Test.Select(at => train[at])];
            Assert.Empty(Seconds([.. fitted, .. tested], 0));
            Assert.Equal([6, 7, 9, 10, 11], Seconds(tested, rows[tested[0]].Recording));
            Assert.Equal([2, 5], Seconds(fitted, rows[tested[0]].Recording));
        });

        IEnumerable<double> Seconds(int[] some, int recording) =>
            some.Where(row => rows[row].Recording == recording).Select(row => rows[row].Origin.Seconds);
    }

    [Fact]
    public async Task An_adapted_result_is_labelled_everywhere_and_is_no_leak()
    {
        var run = holters.RunAsync("adapt", """
            beats: { adapt: 15, from: detected }
            features: shape
            classes: [N, A, V]
            normalise: [subject]
            split: { by: subject, folds: 3 }
            models: [{ knn: { k: [1, 3] } }]
            """);

        var predictions = await holters.TableAsync(run, "predictions.csv");
        var export = await holters.OnAsync(run, "export", "-o", holters.Folder["adapt.model"]);
        await holters.OnAsync(run, "report", "-o", holters.Folder["adapt.html"]);

        var results = (await run).Json;
        Assert.Equal(15, (int)results["tasks"]![0]!["patient_adapted"]!["seconds"]!);
        Assert.Equal(15, (int)results["provenance"]!["study"]!["beats"]!["adapt"]!);
        Assert.DoesNotContain(results["warnings"]!.AsArray(), warning => (string)warning!["kind"]! == "leak");
        Assert.InRange(predictions.Min(line => double.Parse(line["start_s"], CultureInfo.InvariantCulture)), 15, 16);
        Assert.Contains("patient-adapted", predictions[0]["caveat"]);
        Assert.Contains("Selected result, patient-adapted", (await holters.OnAsync(run, "results")).Out);
        Assert.Contains("the selected result, patient-adapted", File.ReadAllText(holters.Folder["adapt.html"]));
        Assert.Contains("does not adapt", export.Out);
    }
}
