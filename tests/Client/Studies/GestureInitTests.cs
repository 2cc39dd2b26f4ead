using System.Text.RegularExpressions;
using Biosweep.Signals;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Simulation;
using static Biosweep.Tests.Client.Studies.SyntheticStudies;

namespace Biosweep.Tests.Client.Studies;

public sealed partial class GestureInitTests : IDisposable
{
    private readonly DraftFolder _draft = new();

    public void Dispose() => _draft.Dispose();

    [Fact]
    public async Task A_column_of_labels_and_sessions_of_any_name_give_each_wearer_a_good_model()
    {
        var study = await _draft.InitAsync(Armband(_draft.Data, wearers: 3, sessions: 2, repetitions: 2, column: "termin"));

        Assert.Equal(("gesture", "all"), (study.Events!.Channel!.Name, study.Data[0].Channels.Single().Name));
        Assert.Equal(("subject", "termin"), (study.Split.Per, study.Split.By));
        Assert.Contains("\"0\" seems to mark the pauses", _draft.Text);
        Assert.InRange(await _draft.BalancedAccuracyAsync(), 0.8, 1);

        var newWearers = await _draft.CheckAsync(SplitOrItsComment().Replace(_draft.Text, ""));
        Assert.Equal((null, "subject", "subject"), (newWearers.Split.Per, newWearers.Split.By, newWearers.Normalise!.Single()));
    }

    [Theory]
    [InlineData(1, 2, 1, "subject", "session")]
    [InlineData(1, 1, 3, "subject", "occurrence")]
    [InlineData(3, 1, 1, null, "subject")]
    public async Task The_split_is_by_whatever_repeats(int wearers, int sessions, int repetitions, string? per, string by)
    {
        var study = await _draft.InitAsync(Armband(_draft.Data, wearers, sessions, repetitions));

        Assert.Equal((per, by, true), (study.Split.Per, study.Split.By, study.Nested));
    }

    [Fact]
    public async Task With_no_header_the_gestures_are_told_from_the_repetitions_by_the_signal()
    {
        var study = await _draft.InitAsync(Armband(_draft.Data, 1, 1, 3, reshape: (_, channels) =>
            channels.Take(8).Append(Repetitions(channels[8])).Append(channels[8]).Select(one => one with { Name = null })));

        Assert.Equal(10, study.Events!.Channel!.Number);
    }

    [Fact]
    public async Task A_glove_gives_no_features_and_the_aligned_labels_are_taken()
    {
        var study = await _draft.InitAsync(Armband(_draft.Data, 1, 1, 3, reshape: (_, channels) =>
        [
            channels[0] with { Name = "biceps" }, channels[1] with { Name = "triceps" }, channels[2] with { Name = "glove1" },
            Repetitions(channels[8]), channels[8] with { Name = "stimulus" }, channels[8] with { Name = "restimulus" },
        ]));

        Assert.Equal(["biceps", "triceps"], study.Data[0].Channels.Select(channel => channel.Name));
        Assert.Equal("restimulus", study.Events!.Channel!.Name);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_offset_is_filtered_out_but_a_rectified_signal_is_not_filtered(bool isRectified)
    {
        var study = await _draft.InitAsync(Armband(_draft.Data, 1, 2, 1, reshape: (_, channels) =>
            channels.Take(8)
                .Select(one => Mapped(one, value => isRectified ? Math.Abs(value) : value + 50))
                .Append(channels[8])));

        Assert.Equal(isRectified, study.Signal.Band is null);
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(1, false)]
    public async Task A_class_of_one_wearer_stays_only_if_they_have_a_model_of_their_own(int sessions, bool stays)
    {
        var study = await _draft.InitAsync(Armband(_draft.Data, 3, sessions, 1, reshape: (wearer, channels) =>
            channels.Take(8).Append(Mapped(channels[8], label => label == 5 && wearer > 0 ? 0 : label))));

        Assert.Equal((stays, !stays), (study.ClassOf("5") >= 0, _draft.Told.Contains("tested on: 5.")));
    }

    [Fact]
    public async Task A_file_for_each_gesture_is_split_by_file()
    {
        var study = await _draft.InitAsync(FilesOf(i => ("one", $"g{i % 2}")));

        Assert.Equal((null, "subject", "file", 0.25), (study.Events, study.Split.Per, study.Split.By, study.Signal.Window));
    }

    [Fact]
    public async Task A_missing_rate_is_the_one_thing_asked_for()
    {
        Armband(_draft.Data, wearers: 1, sessions: 2, repetitions: 1);
        var manifest = Manifest(_draft.Data, ["file,subject", "0.tsv,w", "1.tsv,w"]);

        var result = await _draft.SucceedAsync("init", manifest, "-o", $"{_draft.Data}/s.yaml");

        Assert.Contains("2 of the recordings state no rate", Assert.Single(result.Error.Split("warning:")[1..]));
    }

    [Fact]
    public async Task People_with_one_class_each_never_get_a_model_of_their_own()
    {
        var result = await _draft.SucceedAsync("init", FilesOf(i => ($"p{i % 2}", $"g{i % 2}")), "-o", $"{_draft.Data}/s.yaml");

        Assert.Contains("each class needs at least two subjects", result.Error);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Markers_and_rows_of_the_manifest_are_events(bool areMarkers)
    {
        var channels = GestureSimulator.Simulate(0, 0, GestureRate, repetitions: 2).Channels;
        var events = LabelRuns.Of(channels[8]).FindAll(item => item.Label != "0");
        Table($"{_draft.Data}/a.tsv", [.. channels.Take(8)]);
        var lines = events.Select(item => FormattableString.Invariant($"{item.Seconds}\t{item.Duration}\tg{item.Label}"));
        File.WriteAllLines(
            $"{_draft.Data}/{(areMarkers ? "a" : "other")}_events.tsv", lines.Prepend("onset\tduration\ttrial_type"));
        var rows = events.Select(item =>
            FormattableString.Invariant($"a.tsv,w,200,g{item.Label},{item.Seconds},{item.Seconds + item.Duration}"));

        var study = await _draft.InitAsync(Manifest(
            _draft.Data,
            areMarkers ? ["file,subject,rate_hz", "a.tsv,w,200"] : rows.Prepend("file,subject,rate_hz,label,start_s,end_s")));

        Assert.Equal(areMarkers ? EventSource.Annotations : EventSource.Manifest, study.Events!.From);
        Assert.Equal((5, "occurrence"), (study.Classes!.Count, study.Split.By));
    }

    private static Channel Repetitions(Channel gestures)
    {
        var (sample, each) = (0, gestures.Samples.Length / 3);
        return Mapped(gestures, label => ((sample++ / each) + 1) * Math.Sign(label)) with { Name = "repetition" };
    }

    [GeneratedRegex("^(split:.*|# (?=split:|normalise:))", RegexOptions.Multiline)]
    private static partial Regex SplitOrItsComment();

    private string FilesOf(Func<int, (string Subject, string Label)> row)
    {
        Parallel.For(0, 6, i => Synthetic.Emg($"{_draft.Data}/{i}.hea", i % 2, i));
        var rows = Enumerable.Range(0, 6).Select(i => $"{i}.hea,{row(i).Subject},{row(i).Label}");
        return Manifest(_draft.Data, rows.Prepend("file,subject,label"));
    }
}
