using System.Text.Json;
using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Features;

public sealed class DetectedBeatRowTests
{
    private const int Rate = 250;

    private static readonly Recording Source = EcgSimulator.Simulate(Rate, 40, seed: 1);
    private static readonly Annotation[] Beats = [.. Source.Annotations!];
    private static readonly FeatureRecipe Recipe =
        new([new() { Number = 1 }], SignalRecipe.Ecg, ["rhythm"], new()) { DetectBeats = true };

    [Fact]
    public void Rows_take_the_symbols_of_the_annotations_and_the_unmatched_are_extra_or_missed()
    {
        var unseen = new Annotation(Beats[20].Seconds + 0.3, "V", true);
        var recording = Source with { Annotations = [.. Beats[..5], .. Beats[6..21], unseen, .. Beats[21..]] };

        var table = FeatureExtractor.Extract(recording, Recipe);

        Assert.True(table.BeatsDetected);
        Assert.Equal(Beats.Select((beat, i) => i == 5 ? null : beat.Label), table.Rows.Select(row => row.Symbol));
        Assert.Equal([new(unseen.Seconds, (int)Math.Round(unseen.Seconds * Rate), "V")], table.MissedBeats!);
    }

    [Fact]
    public void Beats_outside_the_crop_or_too_near_its_edge_for_a_window_are_neither_rows_nor_missed()
    {
        var (start, end) = (Beats[10].Seconds - 0.2, Beats[30].Seconds + 0.2);
        var crop = SignalRecipe.Ecg with { Start = start, Duration = end - start };

        var table = FeatureExtractor.Extract(Source, Recipe with { Signal = crop });

        Assert.Equal(Beats[11..30].Select(beat => beat.Label), table.Rows.Select(row => row.Symbol));
        Assert.Empty(table.MissedBeats!);
    }

    [Fact]
    public void Beats_in_noise_are_missed_and_no_interval_spans_them()
    {
        var lead = Source.Channels[0].Samples.ToArray();
        Noise(10 * Rate, seed: 1).Select(value => 10 * value).ToArray().CopyTo(lead, 15 * Rate);

        var table = FeatureExtractor.Extract(Source with { Channels = [Channel(lead, Rate)] }, Recipe);

        Assert.Equal(Beats.Length, table.Rows.Count + table.MissedBeats!.Count);
        Assert.All(table.MissedBeats, beat => Assert.InRange(beat.Seconds, 14.5, 25.5));
        Assert.All(table.Blocks[0].Values.ToArray(), value => Assert.InRange(value, -1, 1));
        Assert.StartsWith("Too noisy", Assert.Single(table.Warnings));
    }

    [Fact]
    public void A_recording_in_which_nothing_is_found_has_every_beat_missed()
    {
        var table = FeatureExtractor.Extract(Source with { Channels = [Channel(Noise(40 * Rate, seed: 1), Rate)] }, Recipe);

        Assert.Empty(table.Rows);
        Assert.Equal(Beats.Length, table.MissedBeats!.Count);
    }

    [Fact]
    public void Beats_detected_in_ventricular_flutter_are_not_extra()
    {
        Annotation from = new(Beats[10].Seconds - 0.1, "[", false), to = new(Beats[14].Seconds + 0.1, "]", false);

        var table = FeatureExtractor.Extract(Source with { Annotations = [.. Beats[..10], from, to, .. Beats[15..]] }, Recipe);

        Assert.Equal(Beats[..10].Concat(Beats[15..]).Select(beat => beat.Label), table.Rows.Select(row => row.Symbol));
        Assert.Contains("5 beats detected during", Assert.Single(table.Warnings));
    }

    [Fact]
    public void Nothing_counts_as_missed_unless_detected_beats_are_matched_to_annotated_ones()
    {
        Assert.Null(FeatureExtractor.Extract(Source with { Annotations = null }, Recipe).MissedBeats);
        Assert.Null(FeatureExtractor.Extract(Source, Recipe with { DetectBeats = false }).MissedBeats);
    }

    [Fact]
    public void The_choice_is_in_a_recipes_JSON_only_when_it_is_made()
    {
        Assert.True(JsonSerializer.Deserialize<FeatureRecipe>(JsonSerializer.Serialize(Recipe))!.DetectBeats);
        Assert.DoesNotContain("DetectBeats", JsonSerializer.Serialize(Recipe with { DetectBeats = false }));
    }
}
