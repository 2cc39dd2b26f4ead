using System.Globalization;
using Biosweep.Application.Exporting;
using Biosweep.Signals.Formats;
using static Biosweep.Tests.Client.Beats.Holters;

namespace Biosweep.Tests.Client.Beats;

public sealed class DetectedBeatsTests(Holters holters) : IClassFixture<Holters>
{
    private const string Symbols = "features: rhythm\nclasses: [N, A, V]\nmodels: [lda]\n";

    private int[] Missed =>
    [
        .. ((string[])["N", "A", "V"]).Select(symbol =>
            holters.Annotations[Silent].Count(beat => beat.Label == symbol) + (symbol == "V" ? Silent : 0)),
    ];

    [Fact]
    public async Task Missed_and_extra_beats_count_in_every_score()
    {
        var results = (await holters.Detected).Json;

        var task = results["tasks"]![0]!;
        Assert.Empty(results["excluded"]!.AsArray());
        Assert.Equal(People, (int)results["data"]!["dropped_rows"]!);
        Assert.All(task["trials"]!.AsArray().Append(task["selected"]), trial =>
        {
            var (pooled, sites) = (trial!["pooled"]!, trial["sites"]!);
            int[][] matrix = [.. pooled["confusion"]!.AsArray().Select(Counts)];
            var extra = Counts(pooled["extra"]);
            Assert.Equal(Missed, Counts(pooled["missed"]));
            Assert.Equal((Silent, 3), (extra.Sum(), Counts(sites["site0"]!["extra"]).Sum()));
            Assert.Equal([0, 0, 3], Counts(sites["site0"]!["missed"]));
            Assert.Equal(matrix[2][2] / (double)(matrix[2].Sum() + Missed[2]), (double)pooled["sensitivity"]![2]!);
            Assert.Equal(matrix[0][0] / (double)(matrix.Sum(line => line[0]) + extra[0]), (double)pooled["precision"]![0]!);
        });

        // A sixth of the beats are missed, in inner folds too wherever that person trains.
        Assert.All(task["selected"]!["choices"]!.AsArray().Take(Silent), choice =>
            Assert.InRange((double)choice!["inner_balanced_accuracy"]!, 0.6, 0.85));
        Assert.Contains(results["warnings"]!.AsArray(), warning =>
            (string)warning!["kind"]! == "missed-beats" && ((string)warning["message"]!).Contains("p5.hea"));
        Assert.Equal("detected", (string)results["provenance"]!["study"]!["beats"]!["from"]!);
    }

    [Fact]
    public async Task A_pair_has_the_missed_beats_of_its_classes_and_all_the_extra_ones()
    {
        var pair = (await holters.Detected).Json["tasks"]![3]!["selected"]!["pooled"]!;

        Assert.Equal(Missed[1..], Counts(pair["missed"]));
        Assert.Equal(Silent, Counts(pair["extra"]).Sum());
    }

    [Fact]
    public async Task Records_are_given_each_and_gross_and_averaged_in_every_output()
    {
        var task = (await holters.Detected).Json["tasks"]![0]!;
        var lines = (await holters.TableAsync(holters.Detected, "records.csv")).FindAll(line => line["task"] == "N vs S vs V");
        var screen = (await holters.OnAsync(holters.Detected, "results")).Out;
        await holters.OnAsync(holters.Detected, "report", "-o", holters.Folder["report.html"]);

        var (byRecord, pooled) = (task["by_record"]!, task["selected"]!["pooled"]!);
        var records = byRecord["records"]!.AsArray();
        Assert.Equal(0, (double)records[Silent]!["sensitivity"]![2]!);
        Assert.Null(records[Silent]!["positive_predictivity"]![2]);
        Assert.Equal(pooled["precision"]!.ToJsonString(), byRecord["gross"]!["positive_predictivity"]!.ToJsonString());
        Assert.Equal(1 - (double)pooled["specificity"]![2]!, (double)byRecord["gross"]!["false_positive_rate"]![2]!, 12);
        var average = records.Take(Silent).Average(record => (double)record!["positive_predictivity"]![2]!);
        Assert.Equal(average, (double)byRecord["average"]!["positive_predictivity"]![2]!, 12);
        Assert.Equal(3 * (People + 2), lines.Count);
        Assert.Equal(average, double.Parse(lines[^1]["positive_predictivity"], CultureInfo.InvariantCulture), 12);
        Assert.All(["Missed", "Extra", "Gross / average of 6 records"], words => Assert.Contains(words, screen));
        Assert.All(["Class V by record", "p5.hea", "EC57", "were detected"], words =>
            Assert.Contains(words, File.ReadAllText(holters.Folder["report.html"])));
    }

    [Fact]
    public async Task Tables_give_a_missed_beat_no_features_or_answer_and_an_extra_one_no_class()
    {
        var features = (await holters.TableAsync(holters.Detected, "features.csv")).ToLookup(line => line["detection"]);
        var predictions = (await holters.TableAsync(holters.Detected, "predictions.csv")).ToLookup(line => line["detection"]);

        Assert.Equal((Missed.Sum(), Silent), (features["missed"].Count(), features["extra"].Count()));
        Assert.All(features["missed"], line => Assert.Equal("", line["rhythm.pre_local"] + line["sample"]));
        Assert.All(predictions["missed"], line => Assert.Equal("", line["predicted"] + line["score_V"]));
        Assert.All(predictions["extra"], line => Assert.True(line["class"] == "" && line["predicted"] != ""));
    }

    [Fact]
    public async Task The_exported_model_learns_from_matched_beats_and_detects_and_annotates_new_ones()
    {
        var model = holters.Folder["beats.model"];
        await holters.OnAsync(holters.Detected, "export", "-o", model);
        var matched = (await holters.TableAsync(holters.Detected, "features.csv")).Count(line => line["detection"] == "matched");

        var beats = await Cli.RunAsync("predict", model, holters.Record(0), "--json", "-o", holters.Folder["classes"]);
        var summary = await Cli.RunAsync("predict", model, holters.Record(0), "--json", "--summary");
        var verdict = await Cli.RunAsync("predict", model, holters.Record(0), "--verdict");
        var silent = await Cli.RunAsync("predict", model, holters.Record(Silent));

        var rows = beats.Json.AsArray().Select(row => (Time: (double)row!["time_s"]!, Class: (string)row["predicted"]!)).ToList();
        var written = RecordingFile.Read(holters.Record(0), new() { Annotations = holters.Folder["classes/p0.cls"] })
            .Annotations!;
        Assert.Equal(matched, ExportedModel.Read(model).Card.Trained.Rows);
        Assert.Contains("missed 2 beats and added 1", beats.Error);
        Assert.Equal(rows.Select(row => row.Class == "S" ? "A" : row.Class), written.Select(beat => beat.Label));
        Assert.All(rows.Zip(written), pair => Assert.Equal(pair.First.Time, pair.Second.Seconds, 0.51 / Rate));
        Assert.Equal(
            rows.CountBy(row => row.Class).ToDictionary(),
            summary.Json.AsArray().ToDictionary(line => (string)line!["class"]!, line => (int)line!["rows"]!));
        Assert.Equal((2, 2), (verdict.Status, silent.Status));
        Assert.Contains("--summary", verdict.Error);
        Assert.Contains("No beat was found", silent.Error);
    }

    [Fact]
    public async Task Beats_of_labelled_recordings_are_detected_but_none_is_missed_or_extra()
    {
        var run = holters.RunAsync(
            "labels", "beats: { from: detected }\nfeatures: rhythm\nmodels: [lda]\nsplit: { by: subject }");
        await holters.OnAsync(run, "export", "-o", holters.Folder["labels.model"]);

        var verdict = await Cli.RunAsync(
            "predict", holters.Folder["labels.model"], holters.Record(0), "--verdict", "--json", "-o", holters.Folder["labels"]);

        var (results, line) = ((await run).Json, Assert.Single(verdict.Json.AsArray())!);
        Assert.Null(results["tasks"]![0]!["selected"]!["pooled"]!["missed"]);
        Assert.Null(results["tasks"]![0]!["by_record"]);
        Assert.Equal("No beat was found in it.", (string)Assert.Single(results["excluded"]!.AsArray())!["reason"]!);
        Assert.InRange((double)line[$"share_{line["predicted"]}"]!, 0.5, 1);
        Assert.All(
            RecordingFile.Read(holters.Record(0), new() { Annotations = holters.Folder["labels/p0.cls"] }).Annotations!,
            beat => Assert.Equal("Q", beat.Label));
    }

    [Theory]
    [InlineData($"{Symbols}beats: {{ from: detected, per_class: 5 }}", "'per_class'")]
    [InlineData($"{Symbols}beats: {{ from: detected }}\nsplit: {{ within: recording, train: 2, test: 2 }}", "'within'")]
    [InlineData($"{Symbols}beats: {{ from: detector }}", "detected")]
    [InlineData($"{Symbols}beats: {{ adapt: 5 }}\nsplit: {{ within: recording, train: 2, test: 2 }}", "that patient's already")]
    [InlineData($"{Symbols}beats: {{ adapt: 20 }}\nsignal: {{ duration: 20 }}", "'duration'")]
    [InlineData($"{Symbols}beats: {{ adapt: 60 }}", "after the seconds of 'adapt'")]
    [InlineData("features: rhythm\nmodels: [lda]\nbeats: { adapt: 5 }", "give away")]
    public async Task Keys_that_cannot_go_together_are_refused(string study, string cause)
    {
        var run = await holters.RunAsync(Path.GetRandomFileName(), study);

        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Error);
    }
}
