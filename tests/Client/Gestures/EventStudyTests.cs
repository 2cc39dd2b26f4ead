using System.Text.Json.Nodes;
using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;
using static Biosweep.Tests.Client.Gestures.Wearers;

namespace Biosweep.Tests.Client.Gestures;

public sealed class EventStudyTests : IDisposable
{
    private readonly Wearers _wearers = new();

    [Fact]
    public async Task A_label_channel_gives_the_classes_and_is_no_part_of_all()
    {
        var results = await _wearers.RunAsync(Signal, Events, Own);

        Assert.Equal(Rows, (int)results["data"]!["rows"]!);
        Assert.Equal(6 * 11, (int)results["data"]!["dropped_rows"]!);
        Assert.Equal(
            Enumerable.Range(1, 8).Select(number => $"emg{number}"),
            results["provenance"]!["study"]!["data"]![0]!["channels"]!.AsArray().Select(name => (string?)name));
        Assert.InRange((double)Headline(results)["balanced_accuracy"]!, 0.8, 1);
    }

    [Fact]
    public async Task Markers_and_manifest_rows_give_what_the_channel_gives_also_once_uploaded()
    {
        var expected = Headline(await _wearers.RunAsync(Signal, Events, Own)).ToJsonString();
        var holds = Enumerable.Range(0, 10).Select(i => (Start: 0.75 + 2.25 * i, Label: i % 5 + 1)).ToList();
        var files = File.ReadAllLines(_wearers.Folder["recordings.csv"])[1..];
        var rows = files.SelectMany(file =>
            holds.Select(hold => Sentence.Of($"{file},{hold.Label},{hold.Start},{hold.Start + 1.5}")));
        _wearers.Folder.Write("events.csv", string.Join('\n', ["file,subject,session,label,start_s,end_s", .. rows]));
        Array.ForEach(files, file =>
            WriteMarkers(file[..4], holds.Select(hold => Sentence.Of($"{hold.Start}\t1.5\t{hold.Label}"))));
        await UploadAsync("recordings.csv", "marked");
        await UploadAsync("events.csv", "listed");

        foreach (var (source, events) in new[]
        {
            ("recordings: recordings.csv", "from: annotations"), ("recordings: events.csv", "from: manifest"),
            ("dataset: marked", "from: annotations"), ("dataset: listed", "from: manifest"), ("dataset: marked", "channel: 9"),
        })
        {
            var results = await _wearers.RunAsync(
                $"data: [{{ {source} }}]", Signal, $"events: {{ {events}, trim: 0.125 }}", "classes: [1, 2, 3, 4, 5]", Own);
            Assert.Equal(expected, Headline(results).ToJsonString());
        }
    }

    [Fact]
    public async Task A_markers_text_stays_at_the_site_unless_it_is_a_code_or_was_listed()
    {
        WriteMarkers("w1s1", ["1\tn/a\tfist", "3\tn/a\tMrs Example arrives", "4\tn/a\t7"]);

        var upload = await UploadAsync("recordings.csv", "marked", "--keep-marker", "fist");

        var stored = string.Concat(
            Directory.GetFiles(_wearers.Folder["workspace"], "*", SearchOption.AllDirectories).Select(File.ReadAllText));
        Assert.DoesNotContain("Example", stored, StringComparison.Ordinal);
        Assert.Contains("""{"seconds":1,"duration":2,"label":"fist","kind":1},{"seconds":4,""", stored, StringComparison.Ordinal);
        Assert.Contains("Mrs Example arrives", Warning(upload, "markers"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Numeric_labels_are_classes_in_numeric_order_and_inspect_lists_them()
    {
        foreach (var path in Directory.GetFiles(_wearers.Folder.Path, "*.hea"))
        {
            WriteMarkers(Path.GetFileNameWithoutExtension(path), ["1\t1\t10", "3\t1\t9", "5\t1.5\t10"]);
        }

        var results = await _wearers.RunAsync(Signal, "events: { from: annotations }", Own);
        var inspected = await Cli.RunAsync("inspect", _wearers.Folder["w1s1.hea"]);

        Assert.Equal("""["9","10"]""", results["tasks"]![0]!["classes"]!.ToJsonString());
        Assert.Contains("Events { from: annotations }: 9 (1, 1 s) and 10 (2, 2.5 s)", inspected.Out, StringComparison.Ordinal);
        Assert.Contains("Events { channel: gesture }: 0 (11, ", inspected.Out, StringComparison.Ordinal);
        Assert.Contains("Channel 9 (gesture): It holds labels", inspected.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_split_by_occurrence_tests_one_repetition_and_with_no_window_an_event_is_a_row()
    {
        var results = await _wearers.RunAsync(
            "signal: { channels: all }", Events, "split: { per: subject, by: occurrence, test: [2] }");

        Assert.Equal((60, 30), ((int)results["data"]!["rows"]!, (int)results["tasks"]![0]!["tested"]!["rows"]!));
    }

    [Fact]
    public async Task Events_shorter_than_the_window_are_counted()
    {
        foreach (var path in Directory.GetFiles(_wearers.Folder.Path, "*.hea"))
        {
            WriteMarkers(Path.GetFileNameWithoutExtension(path), ["1\t1\t1", "3\t1\t2", "5\t0.2\t2"]);
        }

        var results = await _wearers.RunAsync(Signal, "events: { from: annotations }", Own);

        Assert.StartsWith("Left out 6 events shorter, once trimmed, than the window of 0.25 s", Warning(results, "short-events"));
    }

    [Fact]
    public async Task A_wearer_who_lacks_a_class_in_training_is_named_with_the_rows_that_it_costs()
    {
        var whole = Simulate(2, 1);
        var labels = Array.ConvertAll(whole.Channels[8].Samples.ToArray(), label => label == 5 ? 0 : label);
        WfdbWriter.Write(
            _wearers.Folder["w2s1.hea"],
            new([.. whole.Channels.Take(8), whole.Channels[8] with { Samples = Samples.From(labels) }]));

        var warning = Warning(await _wearers.RunAsync(Signal, Events, Own), "missing-class");

        Assert.Contains(
            "for 1 subject (5 for w2). Their models never answer it, so 18 test rows", warning, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_label_channel_among_the_features_is_a_leak_and_rows_that_look_like_events_are_pointed_out()
    {
        var rows = File.ReadAllLines(_wearers.Folder["recordings.csv"])[1..]
            .SelectMany(file => (string[])[$"{file},{(file[^1] == '1' ? "a" : "b")},0", $"{file},a,5"]);
        _wearers.Folder.Write("recordings.csv", string.Join('\n', ["file,subject,session,label,onset", .. rows]));

        var results = await _wearers.RunAsync("signal: { channels: [1, 9], band: none, window: 1 }", "split: { by: subject }");

        Assert.StartsWith("Channel 9 (gesture) holds labels", Warning(results, "leak"));
        Assert.Contains("events: { from: manifest }", Warning(results, "events"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Overlapping_events_are_pointed_out_and_so_is_a_forgotten_events_key()
    {
        var rows = File.ReadAllLines(_wearers.Folder["recordings.csv"])[1..]
            .SelectMany(file => (string[])[$"{file},a,0,2", $"{file},b,2,4", $"{file},a,3,5"]);
        _wearers.Folder.Write("recordings.csv", string.Join('\n', ["file,subject,session,label,start_s,end_s", .. rows]));

        var results = await _wearers.RunAsync(Signal, "events: { from: manifest }", Own);
        var forgotten = await _wearers.CliAsync("run", _wearers.Study(Signal, Own));

        Assert.StartsWith("Events overlap in 6 places, first in w1s1.hea at 3 s (b and a).", Warning(results, "events"));
        Assert.Contains("events: { from: manifest }", forgotten.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Asking_for_groups_cannot_renumber_the_occurrences_of_a_split()
    {
        var rows = File.ReadAllLines(_wearers.Folder["recordings.csv"])[1..].SelectMany(file => Enumerable.Range(0, 8)
            .Select(i => $"{file},{i % 2},{2 * i},{2 * i + 2},{(i < 4 ? "light" : "firm")}"));
        _wearers.Folder.Write("recordings.csv", string.Join('\n', ["file,subject,session,label,start_s,end_s,effort", .. rows]));

        var error = await _wearers.RefusalAsync(
            Signal, "events: { from: manifest }", "split: { per: subject, by: occurrence }", "groups: [effort]");

        Assert.Contains("effort varies within w1s1.hea, so occurrence would start again", error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("signal: { channels: [1, 9], window: 0.25 }", Events, "Channel gesture holds the labels")]
    [InlineData(Signal, "events: { channel: cue }", "No recording has the channel of labels")]
    [InlineData(Signal, "events: { from: annotations }", "No recording has markers")]
    [InlineData(Signal, "events: { from: rhythm, channel: 9 }", "'events' needs either 'channel'")]
    [InlineData(Signal, "events: { channel: 9 }\nclasses: [1, 6]", "Class 6 is empty: no event has the label 6")]
    [InlineData("signal: { channels: all, window: 0.02 }", Events, "too short for hudgins, which needs 16 samples")]
    [InlineData("signal: { channels: all, window: 2 }", Events, "long enough, once trimmed, to give a row")]
    [InlineData(Signal, Events + "\nsplit: { within: recording, train: 5, test: 5 }", "overlapping windows on both sides")]
    [InlineData(Signal, Events + "\nsplit: { per: subject }", "'per' needs 'by'")]
    [InlineData(Signal, Events + "\nnormalise: [sesion]", "Did you mean session?")]
    [InlineData("signal: { channels: all }", Events + "\nsmooth: 5", "'smooth' is a vote over successive windows")]
    [InlineData("signal: { window: [0.2, 0.2] }", Events, "holds a value twice")]
    [InlineData("signal: { harmonics: 3 }", Events, "so it needs 'notch'")]
    public async Task What_cannot_work_is_refused_before_any_work(string signal, string more, string message) =>
        Assert.Contains(message, await _wearers.RefusalAsync(signal, more), StringComparison.Ordinal);

    public void Dispose() => _wearers.Dispose();

    private void WriteMarkers(string record, IEnumerable<string> rows) =>
        _wearers.Folder.Write($"{record}_events.tsv", string.Join('\n', ["onset\tduration\ttrial_type", .. rows]));

    private async Task<JsonNode> UploadAsync(string manifest, string dataset, params string[] more) =>
        (await _wearers.CliAsync(["upload", _wearers.Folder[manifest], "--dataset", dataset, "--json", .. more])).Json;
}
