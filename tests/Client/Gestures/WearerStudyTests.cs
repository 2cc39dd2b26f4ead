using System.Globalization;
using System.Text.Json.Nodes;
using Biosweep.Signals.Formats.Text;
using Biosweep.Signals.Formats.Wfdb;
using static Biosweep.Tests.Client.Gestures.Wearers;

namespace Biosweep.Tests.Client.Gestures;

public sealed class WearerStudyTests : IDisposable
{
    private const string Swept = "signal: { channels: [[1], all], band: none, window: [0.1, 0.5], step: 0.125 }";

    private readonly Wearers _wearers = new();

    [Fact]
    public async Task Each_subjects_score_is_given_and_they_sum_to_the_headline()
    {
        var results = await _wearers.RunAsync(Signal, Events, Own);
        await _wearers.CliAsync("results", "last", "--csv", _wearers.Folder["tables"]);

        var task = results["tasks"]![0]!;
        var subjects = task["by_subject"]!["subjects"]!.AsArray();
        Assert.True((bool)task["patient_specific"]!);
        Assert.Equal(["w1", "w2", "w3"], subjects.Select(one => (string?)one!["subject"]));
        Assert.Equal((int)Headline(results)["confusion"]![2]![2]!, subjects.Sum(one => (int)one!["confusion"]![2]![2]!));
        Assert.Equal(subjects.Average(one => (double)one!["balanced_accuracy"]!), (double)task["by_subject"]!["mean"]!, 12);
        Assert.Equal(4, File.ReadAllLines(_wearers.Folder["tables/subjects.csv"]).Length);
    }

    [Fact]
    public async Task A_swept_signal_gives_each_trial_what_a_study_of_it_alone_gives_and_selection_chooses_among_them()
    {
        var swept = await _wearers.RunAsync(Swept, Events, Own);
        await _wearers.CliAsync("results", "last", "--csv", _wearers.Folder["tables"]);
        var again = await _wearers.CliAsync(
            "run", _wearers.Folder.Write("again.yaml", swept["provenance"]!["study"]!.ToJsonString()), "--json");
        var alone = await _wearers.RunAsync("signal: { channels: [1], band: none, window: 0.5, step: 0.125 }", Events, Own);

        var trials = swept["tasks"]![0]!["trials"]!.AsArray();
        Assert.Equal("""{"channels":[1],"window":0.5}""", trials[1]!["signal"]!.ToJsonString());
        Assert.Equal(alone["tasks"]![0]!["trials"]![0]!["pooled"]!.ToJsonString(), trials[1]!["pooled"]!.ToJsonString());
        Assert.Null(alone["tasks"]![0]!["trials"]![0]!["signal"]);
        Assert.All(swept["tasks"]![0]!["selected"]!["choices"]!.AsArray(), choice =>
            Assert.InRange((int)choice!["trial"]!, 3, 4));
        Assert.Equal(swept["tasks"]!.ToJsonString(), again.Json["tasks"]!.ToJsonString());
        var features = Csv("features.csv").ToDictionary(row => row["row"]);
        Assert.All(Csv("predictions.csv"), row => Assert.Equal(
            (row["file"], row["start_s"], row["trial"] == "3" ? "0.1" : "0.5"),
            (features[row["row"]]["file"], features[row["row"]]["start_s"], features[row["row"]]["window"])));
    }

    [Fact]
    public async Task Normalising_helps_new_wearers_and_is_labelled_wherever_the_result_is_shown()
    {
        var plain = await _wearers.RunAsync(Signal, Events, "split: { by: subject }");
        var normalised = await _wearers.RunAsync(Signal, Events, "split: { by: subject }", "normalise: [subject, session]");
        var shown = await _wearers.CliAsync("results", "last");
        await _wearers.CliAsync("results", "last", "--csv", _wearers.Folder["tables"]);

        Assert.True((double)Headline(normalised)["accuracy"]! > (double)Headline(plain)["accuracy"]!);
        Assert.Equal("""["subject","session"]""", normalised["tasks"]![0]!["normalised"]!.ToJsonString());
        Assert.Contains("normalised with the test person's unlabelled rows", shown.Out, StringComparison.Ordinal);
        Assert.Contains("unlabelled rows", Csv("trials.csv")[0]["caveat"], StringComparison.Ordinal);
        Assert.Equal(
            0, Csv("features.csv").Where(row => row["file"] == "w2s1.hea").Average(row => Number(row["emg3/hudgins.mav"])), 9);
    }

    [Theory]
    [InlineData("")]
    [InlineData("normalise: [subject, session]")]
    public async Task Large_features_are_not_copied_into_tables_give_the_same_scores_and_are_mended_by_resume(string normalise)
    {
        const string Dense = "signal: { channels: all, band: none, window: 0.25, step: 0.05 }";
        const string Many = "features: [hudgins, amplitude, ar, tdpsd]";
        var joined = await _wearers.RunAsync(Dense, Events, Own, normalise);
        var parted = await _wearers.RunAsync(Dense, Events, Own, normalise, Many);
        foreach (var file in Directory.GetFiles(_wearers.Folder["workspace/platform/features"]))
        {
            File.WriteAllText(file, "torn");
        }

        var damaged = await _wearers.CliAsync("results", "last", "--csv", _wearers.Folder["tables"]);
        var resumed = await _wearers.CliAsync("resume", "last", "--json");

        Assert.Equal(
            joined["tasks"]![0]!["trials"]![0]!["pooled"]!.ToJsonString(),
            parted["tasks"]![0]!["trials"]![0]!["pooled"]!.ToJsonString());
        Assert.Equal((1, true), (damaged.Status, damaged.Error.Contains("biosweep resume", StringComparison.Ordinal)));
        Assert.Equal(parted["tasks"]!.ToJsonString(), resumed.Json["tasks"]!.ToJsonString());
        Assert.Equal(0, (await _wearers.CliAsync("results", "last", "--csv", _wearers.Folder["tables"])).Status);
    }

    [Fact]
    public async Task Smoothing_is_the_vote_of_the_plain_predictions_and_its_delay_is_given()
    {
        var plain = await PredictionsAsync("smooth: none");
        var smoothed = await PredictionsAsync("smooth: 3");

        var expected = plain.Select((row, i) => i > 1 && plain[i - 2]["file"] == row["file"]
            && plain[i - 2]["predicted"] == plain[i - 1]["predicted"] ? plain[i - 1]["predicted"] : row["predicted"]);
        Assert.Equal(expected, smoothed.Select(row => row["predicted"]));
        Assert.NotEqual(plain.Select(row => row["predicted"]), expected);
        Assert.Contains("by about 125 ms", (await _wearers.CliAsync("results", "last")).Out, StringComparison.Ordinal);

        async Task<List<Dictionary<string, string>>> PredictionsAsync(string smooth)
        {
            await _wearers.RunAsync(Signal, Events, Own, smooth);
            await _wearers.CliAsync("results", "last", "--csv", _wearers.Folder["tables"]);
            return Csv("predictions.csv");
        }
    }

    [Theory, InlineData("lda", "level+covariance"), InlineData("svm", "hudgins.mav+hudgins.wl")]
    public async Task A_wearers_model_finds_the_gestures_of_a_new_session_as_stretches(string model, string features)
    {
        await _wearers.RunAsync(
            Signal, "events: { channel: gesture, trim: 0.125 }", Own, $"features: {features}", $"models: [{model}]");
        var card =
            (await _wearers.CliAsync("export", "last", "-o", _wearers.Folder["w2.model"], "--subject", "w2", "--json")).Json;
        WfdbWriter.Write(_wearers.Folder["new.hea"], Simulate(2, 3));

        var stretches = (await PredictAsync("w2.model", "new.hea", "--stretches")).Json.AsArray();

        Assert.Equal(1, (int)card["trained"]!["subjects"]!);
        Assert.All(stretches.Zip(stretches.Skip(1)), pair =>
            Assert.Equal((double)pair.First!["end_s"]!, (double)pair.Second!["start_s"]!));
        var middles = Enumerable.Range(0, 10).Select(hold => 1.5 + 2.25 * hold);
        var found = middles.Select(time => (string?)stretches.First(one => (double)one!["end_s"]! > time)!["predicted"]);
        Assert.InRange(found.Where((label, hold) => label == $"{hold % 5 + 1}").Count(), 8, 10);
    }

    [Fact]
    public async Task Predict_normalises_over_the_files_given_and_refuses_too_small_a_sample()
    {
        await _wearers.RunAsync(Signal, "events: { channel: gesture }", "split: { by: subject }", "normalise: subject");
        await _wearers.CliAsync("export", "last", "-o", _wearers.Folder["all.model"]);
        foreach (var session in (int[])[1, 2])
        {
            var louder = Simulate(1, session).Channels.Select(channel => channel with { Unit = "V" });
            WfdbWriter.Write(_wearers.Folder[$"loud{session}.hea"], new([.. louder]));
        }

        var (usual, loud) =
            (await PredictAsync("all.model", "w1s1.hea", "w1s2.hea"), await PredictAsync("all.model", "loud1.hea", "loud2.hea"));
        var alone = await PredictAsync("all.model", "w1s1.hea");

        Assert.Equal(Classes(usual.Json), Classes(loud.Json));
        Assert.Equal(6, Classes(usual.Json).Distinct().Count());
        Assert.Contains("standardised over all these files together", usual.Error, StringComparison.Ordinal);
        Assert.Equal(2, alone.Status);
        Assert.Contains("needs a sample of one subject with every class in it", alone.Error, StringComparison.Ordinal);

        static IEnumerable<string?> Classes(JsonNode rows) => rows.AsArray().Select(row => (string?)row!["predicted"]);
    }

    public void Dispose() => _wearers.Dispose();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private Task<CliResult> PredictAsync(params string[] args) =>
        Cli.RunAsync(["predict", .. args.Select(arg => arg[0] == '-' ? arg : _wearers.Folder[arg]), "--json"]);

    private List<Dictionary<string, string>> Csv(string name)
    {
        var rows = TextTable.Read(_wearers.Folder[$"tables/{name}"]);
        return [.. rows.Skip(1).Select(row => rows[0].Cells.Zip(row.Cells).ToDictionary())];
    }
}
