using System.Text.Json;
using System.Text.Json.Serialization;
using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Filters;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Features;

public sealed class EventTests
{
    private static readonly double[] Signal = Noise(4000, seed: 1);
    private static readonly EventRule ByChannel = new(EventSource.Channel) { Channel = new() { Number = 2 } };

    [Theory]
    [InlineData(1000, null)]
    [InlineData(50, null)]
    [InlineData(1000, 500.0)]
    public void Windows_start_at_the_trimmed_start_and_never_cross_the_trimmed_end(int labelRate, double? resample)
    {
        var labels = Labels(labelRate, (0, 0.5), (2, 0.8), (0, 0.5), (1, 0.3), (2, 0.7), (0, 1.2));
        var rule = ByChannel with { Trim = 0.1, Labels = ["1", "2"] };

        var table = Extract(new([Channel(Signal), labels]), new() { Window = 0.4, Step = 0.2, Resample = resample }, rule);

        Assert.Equal([(600, "2", 1), (800, "2", 1), (2200, "2", 2)], Rows(table));
        Assert.Equal(new(OtherLabel: 3, TooShort: 1, Outside: 0), table.DroppedEvents);
    }

    [Fact]
    public void With_no_window_each_event_is_a_row_of_the_recording_prepared_whole()
    {
        var table = Extract(new([Channel(Signal)]), SignalRecipe.Emg, Listed((1, 0.5, "a"), (2, 0.01, "a"), (2.5, 0.7, "a")));

        using var prepared = Preparation.Prepare(Channel(Signal), SignalRecipe.Emg);
        var x = prepared.Longest.Samples.ToArray();
        Assert.Equal([(1000, "a", 1), (2500, "a", 3)], Rows(table));
        AssertClose([x[1000..1500].Average(Math.Abs), x[2500..3200].Average(Math.Abs)], table.Blocks[0].Values.ToArray(), 1e-12);
        Assert.Equal(1, table.DroppedEvents.TooShort);
    }

    [Fact]
    public void Overlapping_events_each_give_their_rows_in_order_of_time()
    {
        var rule = Listed((0.25, 1, "b"), (0, 1, "a"), (0, 1, "a"));

        var table = Extract(new([Channel(Signal)]), new() { Window = 0.5 }, rule);

        Assert.Equal([(0, "a", 1), (250, "b", 1), (500, "a", 1), (750, "b", 1)], Rows(table));
        AssertClose(
            [.. table.Rows.Select(row => Signal[row.Sample..(row.Sample + 500)].Average(Math.Abs))],
            table.Blocks[0].Values.ToArray(),
            1e-12);
    }

    [Fact]
    public void A_gap_splits_an_event_and_only_its_own_ends_are_trimmed()
    {
        var recording = new Recording([Channel(Signal.With(1000..1300, double.NaN))]);
        var rule = Listed((0.4, 2, "a"), (1.1, 0.1, "b"), (9, 1, "b")) with { Trim = 0.1 };

        var (windows, whole) = (Extract(recording, new() { Window = 0.5 }, rule), Extract(recording, new(), rule));

        Assert.Equal([(500, "a", 1), (1300, "a", 1), (1800, "a", 1)], Rows(windows));
        Assert.Equal(new(0, 0, Outside: 2), windows.DroppedEvents);
        AssertClose([Signal[1300..2300].Average(Math.Abs)], whole.Row(0), 1e-12);
        Assert.Contains("Only the longest stretch is used of 1 event with a gap.", whole.Warnings);
    }

    [Fact]
    public void A_crop_keeps_the_times_and_occurrences_of_the_whole_recording()
    {
        var recording = new Recording([Channel(Signal), Labels(1000, (1, 1), (0, 0.5), (1, 2.5))]);

        var table = Extract(recording, new() { Start = 1.7, Duration = 1.2, Window = 0.5 }, ByChannel);

        Assert.Equal([(1700, "1", 2), (2200, "1", 2)], Rows(table));
        Assert.Empty(table.Warnings);
    }

    [Fact]
    public void A_run_of_labels_ends_at_a_pause_or_a_long_gap_but_not_at_a_short_one()
    {
        var labels = Labels(100, (2, 1), (double.NaN, 0.05), (2, 0.95), (double.NaN, 1), (2, 2), (-0.0, 1), (0.1 + 0.2, 1))
            with
        { Discontinuities = [new(400, 10)] };

        var events = LabelledEvents.Of(new([Channel(Signal), labels]), ByChannel);

        Assert.Equal(
            [new(0, 2, "2", 1), new(3, 4, "2", 2), new(10, 11, "2", 3), new(11, 12, "0", 1), new(12, 13, "0.3", 1)], events);
    }

    [Fact]
    public void An_event_with_no_duration_lasts_to_the_next_of_its_kind_or_the_end()
    {
        var recording = new Recording([Channel(Signal)])
        {
            Events =
            [
                new(0, null, "N", EventKind.Rhythm), new(0, null, "AFL", EventKind.Rhythm), new(0.5, null, "go"),
                new(1, null, "AFIB", EventKind.Rhythm), new(2, 0.25, "go"), new(3, 0, "stop"),
            ],
        };

        Assert.Equal(
            [new(0, 0, "N", 1), new(0, 1, "AFL", 1), new(1, 4, "AFIB", 1)],
            LabelledEvents.Of(recording, new(EventSource.Rhythm)));
        Assert.Equal(
            [new(0.5, 2, "go", 1), new(2, 2.25, "go", 2), new(3, 4, "stop", 1)],
            LabelledEvents.Of(recording, new(EventSource.Annotations)));
    }

    [Fact]
    public void A_recording_with_no_row_says_what_became_of_its_events()
    {
        var rule = Listed((0, 0.1, "a"), (1, 1, "b"), (500, 1, "a")) with { Labels = ["a"] };

        Assert.Equal(
            "No event gives a row: it has 1 event with a label that is in no class, 1 event outside the samples used "
            + "and 1 event shorter than the window of 0.5 s.",
            Refusal(rule));
        Assert.Equal("It has no events: there are no rhythm annotations.", Refusal(new(EventSource.Rhythm)));

        static string Refusal(EventRule rule) =>
            Assert.Throws<UnusableSignalException>(() => Extract(new([Channel(Signal)]), new() { Window = 0.5 }, rule)).Message;
    }

    [Fact]
    public void A_rule_that_cannot_be_followed_is_refused() => Assert.All(
        [new(EventSource.Channel), ByChannel with { Trim = -1 }, Listed((double.NaN, 1, "a"))],
        (EventRule rule) => Assert.Throws<ArgumentException>(() => Extract(new([Channel(Signal)]), new(), rule)));

    [Fact]
    public void Numbers_are_listed_first_and_by_value() => Assert.Equal(
        ["-1", "0.5", "2", "10", "N", "NaN", "a"],
        ((string[])["a", "10", "NaN", "2", "N", "-1", "0.5"]).Order(LabelOrder.Comparer));

    [Fact]
    public void A_recipe_holds_the_new_settings_in_its_json_only_if_it_uses_them()
    {
        var plain = new FeatureRecipe([new() { Number = 1 }], new() { Notch = 50 }, ["hudgins"]);
        var rule = Listed((1, 2, "a")) with { Trim = 0.1, Labels = ["a"] };
        var full = plain with { Signal = plain.Signal with { Harmonics = 3, Causal = true }, Events = rule };

        var copy = JsonSerializer.Deserialize(Json(full), RecipeJson.Default.FeatureRecipe)!;

        Assert.DoesNotMatch("Events|Harmonics|Causal", Json(plain));
        Assert.Equal(full.Signal, copy.Signal);
        Assert.Equivalent(rule, copy.Events, strict: true);

        static string Json(FeatureRecipe recipe) => JsonSerializer.Serialize(recipe, RecipeJson.Default.FeatureRecipe);
    }

    private static Channel Labels(int rate, params (double Value, double Seconds)[] runs) =>
        Channel([.. runs.SelectMany(run => Enumerable.Repeat(run.Value, (int)Math.Round(run.Seconds * rate)))], rate);

    private static EventRule Listed(params (double Start, double Duration, string Label)[] events) =>
        new(EventSource.Manifest) { Listed = [.. events.Select(e => new RecordingEvent(e.Start, e.Duration, e.Label))] };

    private static FeatureTable Extract(Recording recording, SignalRecipe signal, EventRule rule) =>
        FeatureExtractor.Extract(recording, new([new() { Number = 1 }], signal, ["hudgins.mav"]) { Events = rule });

    private static IEnumerable<(int, string?, int)> Rows(FeatureTable table) =>
        table.Rows.Select(row => (row.Sample, row.Symbol, row.Occurrence));
}

[JsonSerializable(typeof(FeatureRecipe))]
internal sealed partial class RecipeJson : JsonSerializerContext;
