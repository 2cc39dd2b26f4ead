using System.Text.RegularExpressions;
using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Client.Reports;

public sealed class GestureReportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Every_score_carries_the_labels_and_the_window_has_its_figure()
    {
        var page = await ReportAsync("""
            signal: { channels: all, band: none, window: [0.1, 0.3], step: 0.2 }
            features: level+covariance
            normalise: [subject, session]
            smooth: 3
            models: [{ lda: { shrinkage: [0.1, 0.5] } }]
            """);

        string[] labels = ["patient-specific", "normalised with the test person's unlabelled rows", "smoothed over 3 windows"];
        string[] figures =
            ["confusion", "roc", "subjects", "sites", "parameter-signal-window", "parameter-lda-shrinkage"];
        string[] tables = ["metrics", "classes", "subjects", "sites", "trials"];
        Assert.Equal(labels, page.Labels);
        Assert.Equal(["flow", .. figures, "features-covariance", "features-level", "events", "signal"], page.Figures);
        Assert.All(figures.Select(page.Figure).Concat(tables.Select(page.Table)), part => Has(part, labels));
        Assert.Equal(1, Regex.Count(page.Text, "A new person needs a like sample first"));
        Has(page.Figure("parameter-signal-window"), ">window (s)<", ">shrinkage=0.5<");
        Has(page.Figure("parameter-lda-shrinkage"), ">window=0.1<", ">window=0.3<");
        Assert.DoesNotContain("<b>fist", page.Html, StringComparison.Ordinal);
        Has(page.Table("trials"), "window=0.3, shrinkage=0.1");
        Has(page.Figure("features-level"), ">standard deviations<");
        Has(page.Figure("events"), ">pinch<", "emg8 (flat)", "of 0.1 s, give no rows");
        Has(
            page.Methods,
            "channels emg1 to emg8", "1 recording in which a channel was flat", "channel gesture, less 0.1 s at each end",
            "windows of 0.1 or 0.3 s, one every 0.2 s", "within each subject and session", "up to 200 ms",
            "models of their own", "2 inner folds that kept each event whole");
    }

    [Fact]
    public async Task The_example_of_a_whole_event_is_that_event_trimmed()
    {
        var page = await ReportAsync("""
            signal: { channels: [emg1], band: none }
            features: hudgins.mav
            models: [{ knn: { k: 1 } }]
            """);

        // A gesture is held for 1.5 s at 200 Hz, less 0.1 s at each end.
        var traces = Regex.Matches(page.Figure("signal"), "stroke-width=\"0.7\" d=\"M([^\"]*)");
        Assert.Equal(3, traces.Count);
        Assert.All(traces, trace => Assert.Equal(260, trace.Groups[1].Value.Split(' ').Length / 2));
        Has(page.Figure("features-hudgins"), ">mav<", ">mV<");
        Has(page.Methods, "Each event was described by the feature mav of hudgins");
    }

    [Fact]
    public async Task Swept_bands_and_channels_have_figures_and_are_stated()
    {
        var page = await ReportAsync("""
            signal: { channels: [all, [emg1, emg4]], band: [[20, 90], none], window: 0.5, causal: true }
            features: hudgins
            select: none
            models: [{ templates: { method: mean } }]
            """);

        Has(page.Figure("parameter-signal-band"), ">20–90<", ">none<");
        Has(page.Figure("parameter-signal-channels"), ">emg1 to emg8<", ">emg1 and emg4<");
        Has(page.Methods, "emg1 to emg8; emg1 and emg4", "20–90 Hz or left unfiltered (fourth-order Butterworth, forwards only)");
    }

    private static void Has(string text, params string[] parts) =>
        Assert.All(parts, part => Assert.Contains(part, text, StringComparison.Ordinal));

    // Two wearers in two sessions. In the first recording the last electrode is dead.
    private Task<ReportPage> ReportAsync(string settings)
    {
        var rows = Enumerable.Range(0, 4).Select(i =>
        {
            var channels = GestureSimulator.Simulate(wearer: i / 2, session: i % 2, rate: 200, repetitions: 2).Channels.ToArray();
            var dead = channels[7] with { Samples = Samples.From(new double[channels[7].Samples.Length]) };
            WfdbWriter.Write(_folder[$"arm{i}.hea"], new(i > 0 ? channels : [.. channels[..7], dead, channels[8]]));
            return $"arm{i}.hea,p{i / 2},{i % 2}\n";
        });
        _folder.Write("recordings.csv", "file,subject,session\n" + string.Concat(rows));
        return ReportPage.OfAsync(_folder, _folder.Write("study.yaml", $$"""
            data: [{ recordings: recordings.csv }]
            events: { channel: gesture, trim: 0.1 }
            classes: { "<b>fist</b>": [1], open: [2], pinch: [5] }
            split: { per: subject, by: session }
            {{settings}}
            """));
    }
}
