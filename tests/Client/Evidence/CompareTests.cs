using System.Text.Json.Nodes;
using Biosweep.Tests.Client.Reports;

namespace Biosweep.Tests.Client.Evidence;

public sealed class CompareTests(Patients patients) : IClassFixture<Patients>
{
    /// <summary>Its trees may not split, so it says nothing.</summary>
    private const string Useless = "models: [{ forest: { trees: 5, min_leaf: 1000 } }]";

    [Fact]
    public async Task Experiments_are_paired_corrected_for_their_number_and_told_apart_by_their_studies()
    {
        var (poor, good) = (await patients.RunAsync(Useless, "signal: { notch: 50 }"), await patients.RunAsync());
        string[] ids = [(string)poor["id"]!, (string)good["id"]!, await patients.IdAsync("classes: [pain, healthy]")];

        var json = (await patients.CliAsync(["compare", .. ids, "--json"])).Json;

        var pairs = json["comparisons"]!.AsArray();
        Assert.Equal(Headline(good) - Headline(poor), (double)pairs[0]!["difference"]!, 1e-12);
        Assert.Equal(["better", "better", "unclear"], pairs.Select(pair => (string?)pair!["verdict"]));
        Assert.Equal(3 * pairs.Min(pair => (double)pair!["p"]!), pairs.Min(pair => (double)pair!["adjusted_p"]!));
        Assert.True((double)pairs[0]!["adjusted_interval"]![0]! < (double)pairs[0]!["interval"]![0]!);
        Assert.Equal(["signal.notch", "models"], json["differences"]!.AsArray().Select(one => (string?)one!["key"]));
        Assert.Contains("signal.notch: 50 | absent", (await patients.CliAsync("compare", ids[0], ids[1])).Out);
    }

    [Fact]
    public async Task Only_the_subjects_that_both_tested_count()
    {
        var (all, late) = (await patients.IdAsync(), await patients.RunAsync("split: { by: visit, test: [late] }"));

        var json = (await patients.CliAsync("compare", all, "last", "--json")).Json;

        Assert.Equal([10, 10], json["results"]!.AsArray().Select(one => (int)one!["rows"]!));
        Assert.Equal(Headline(late), (double)json["results"]![1]!["score"]!);
        Assert.Contains("only the 10", (string?)Assert.Single(json["warnings"]!.AsArray())!["message"]);
    }

    [Fact]
    public async Task Each_choice_of_features_gets_the_result_of_a_study_of_it_alone()
    {
        string[] choices = ["classic+hudgins.zc", "hudgins.zc", "classic"];
        List<double> alone = [];
        foreach (var choice in choices)
        {
            alone.Add(Headline(await patients.RunAsync($"features: {choice}")));
        }

        await patients.RunAsync($"features: [{string.Join(", ", choices)}]");
        var json = (await patients.CliAsync("compare", "last", "--json")).Json;

        var first = json["comparisons"]![0]!;
        Assert.Equal(alone, json["results"]!.AsArray().Select(one => (double)one!["score"]!));
        Assert.Equal(("hudgins.zc", "classic"), ((string?)first["first"], (string?)first["adds"]![0]));
        Assert.Contains("Does adding classic to hudgins.zc help?", (await ReportPage.OfLastAsync(patients.Folder)).Text);
    }

    [Theory]
    [InlineData("classifies each window", "signal: { window: 0.5 }")]
    [InlineData("same classes", "classes: { well: [healthy], pain: [pain] }")]
    [InlineData("disagree on the class of 40 subjects", "classes: { healthy: [pain], pain: [healthy] }")]
    [InlineData("0 test subjects in common", "data: [{ recordings: emg.csv, site: elsewhere }]")]
    public async Task Rows_that_cannot_be_paired_are_refused(string reason, string line)
    {
        var refusal = await patients.CliAsync("compare", await patients.IdAsync(), await patients.IdAsync(line));

        Assert.Equal(2, refusal.Status);
        Assert.Contains(reason, refusal.Error);
    }

    [Theory]
    [InlineData("one choice of features", "last")]
    [InlineData("named twice", "last", "last")]
    [InlineData("no metric f1", "last", "--metric", "f1")]
    public async Task A_comparison_of_nothing_is_refused(string reason, params string[] args)
    {
        await patients.RunAsync();

        var refusal = await patients.CliAsync(["compare", .. args]);

        Assert.Equal(2, refusal.Status);
        Assert.Contains(reason, refusal.Error);
    }

    private static double Headline(JsonNode results) =>
        (double)Patients.Task(results)["selected"]!["pooled"]!["balanced_accuracy"]!;
}
