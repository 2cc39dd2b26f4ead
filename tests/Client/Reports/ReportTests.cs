using System.Globalization;
using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Client.Reports;

public sealed class ReportTests : IDisposable
{
    private const string OneTrial = "features: sodp25\nsplit: { by: site }\nmodels: [{ knn: { k: 1 } }]";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_headline_and_the_methods_say_what_was_run()
    {
        var signal = "signal: { band: [20, 400], notch: 60, window: 0.5 }\nscreen: 0.1\nseed: 7\n";
        var results = await RunAsync("run", ReportStudies.Emg(_folder, signal + ReportStudies.EmgSweep), "--json");
        var accuracy = results.Json["tasks"]![0]!["selected"]!["pooled"]!["balanced_accuracy"]!.GetValue<double>();
        var page = await ReportAsync();

        Assert.Contains(
            string.Create(CultureInfo.InvariantCulture, $"<strong>{100 * accuracy:0.0}%</strong>"),
            page.Html,
            StringComparison.Ordinal);
        Assert.Empty(page.Labels);
        Assert.Equal(ReportStudies.EmgFigures, page.Figures.Distinct());
        string[] facts =
        [
            "24 recordings of 24 subjects from 2 sites", "20–400 Hz", "60 Hz", "windows of 0.5 s", "біль (16 windows)", "p < 0.1",
            "trees = 5 or 10", "spread = 0.5 or 2", "16 configurations", "leaving out each site", "4 inner folds", "seed 7",
        ];
        Assert.All(facts, fact => Assert.Contains(fact, page.Methods, StringComparison.Ordinal));
        Assert.DoesNotContain("optimistic", page.Methods, StringComparison.Ordinal);
        Assert.DoesNotContain(Path.GetFileName(_folder.Path), page.Html, StringComparison.Ordinal);
        Assert.Equal(page, await ReportAsync());
    }

    [Fact]
    public async Task A_result_picked_on_test_rows_within_patients_is_labelled_as_both()
    {
        await RunAsync("run", ReportStudies.Beats(_folder, """
            features: shape
            split: { within: recording, train: 3, test: 2 }
            select: none
            pairwise: true
            models: [{ templates: { method: [mean, all] } }]
            """));
        var page = await ReportAsync();

        Assert.Equal(["optimistic", "patient-specific"], page.Labels);
        Assert.Contains("its scores are optimistic", page.Methods, StringComparison.Ordinal);
        Assert.Contains("do not estimate performance on new patients", page.Methods, StringComparison.Ordinal);
        Assert.Equal(4, page.Figures.Count(name => name == "confusion"));
        Assert.Equal(4, page.Figures.Count(name => name == "roc"));
    }

    [Fact]
    public async Task Recordings_that_are_gone_cost_only_their_examples()
    {
        await RunAsync("run", ReportStudies.Emg(_folder, OneTrial));
        var before = (await ReportAsync()).Figures;
        foreach (var recordings in Directory.GetDirectories(_folder["workspace"], "recordings", SearchOption.AllDirectories))
        {
            Directory.Delete(recordings, recursive: true);
        }

        var page = await ReportAsync();
        Assert.Equal(["signal", "difference-plot"], before.Except(page.Figures));
        Assert.Contains("There is no example of біль", page.Html, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Each_channel_has_its_own_features_and_examples()
    {
        var study = ReportStudies.Emg(_folder, "signal: { channels: [left, right] }\n" + OneTrial);
        for (var i = 0; i < 24; i++)
        {
            WfdbWriter.Write(_folder[$"emg{i}.hea"], new([Muscle("left", i), Muscle("right", 100 + i)]));
        }

        await RunAsync("run", study);
        var page = await ReportAsync();
        string[] texts = ["The sodp features of left", "The sodp features of right", ">біль, left</text>", ">біль, right</text>"];
        Assert.All(texts, text => Assert.Contains(text, page.Html, StringComparison.Ordinal));

        static Channel Muscle(string name, int seed) =>
            new(name, "mV", 1000, Samples.From(EmgSimulator.Simulate(MuscleProfile.Healthy, 1000, 1, seed)));
    }

    [Fact]
    public async Task A_place_that_cannot_hold_the_report_is_refused()
    {
        await RunAsync("run", ReportStudies.Emg(_folder, OneTrial));
        foreach (var path in new[] { _folder.Path, Path.Combine(_folder["study.yaml"], "report.html") })
        {
            var refusal = await Cli.RunAsync("report", "last", "-o", path, "--workspace", _folder["workspace"]);
            Assert.Equal(2, refusal.Status);
            Assert.StartsWith($"error: {path}: ", refusal.Error, StringComparison.Ordinal);
        }
    }

    private async Task<CliResult> RunAsync(params string[] args)
    {
        var result = await Cli.RunAsync([.. args, "--workspace", _folder["workspace"]]);
        Assert.True(result.Status == 0, result.Error);
        return result;
    }

    private Task<ReportPage> ReportAsync() => ReportPage.OfLastAsync(_folder);
}
