using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Features;

public sealed class FeatureExtractorTests
{
    private static readonly double[] Emg = Tones(10_000);

    [Fact]
    public void Each_whole_window_gives_the_row_of_its_own_samples()
    {
        var table = Channel(Emg).Extract(new() { Start = 1, Window = 3, Step = 2.5 }, "sodp", "classic");

        Assert.Equal([new(1, 1000, null), new(3.5, 3500, null), new(6, 6000, null)], table.Rows);
        Assert.Equal(Channel(Emg[3500..6500]).Extract(new(), "sodp", "classic").Row(0), table.Row(1));
    }

    [Fact]
    public void Windows_start_afresh_after_a_gap_and_keep_the_samples_of_the_file()
    {
        var table = Channel(Emg.With(4500..4700, double.NaN)).Extract(new() { Resample = 500, Window = 2 }, "sodp");

        Assert.Equal([new(0, 0, null), new(2, 2000, null), new(4.7, 4700, null), new(6.7, 6700, null)], table.Rows);
    }

    [Fact]
    public void A_whole_recording_with_a_gap_uses_its_longest_stretch_and_says_so()
    {
        var table = Channel(Emg.With(4500..4700, double.NaN)).Extract(SignalRecipe.Ecg, "sodp");

        Assert.Equal(Channel(Emg[4700..]).Extract(SignalRecipe.Ecg, "sodp").Row(0), table.Row(0));
        Assert.Contains("4.7 to 10 s", Assert.Single(table.Warnings));
    }

    [Fact]
    public void Channels_with_their_own_rates_lengths_and_gaps_line_up_in_time()
    {
        var slow = Noise(4400, seed: 1);
        var recording = new Recording(
            [Channel(Emg.With(2500..3000, double.NaN)), Channel(slow.With(2600..2750, double.NaN), 500)]);

        var windows = recording.Extract(new() { Window = 2 }, "sodp");
        var whole = recording.Extract(new(), "sodp");

        Assert.Equal([0, 3, 5.5], windows.Rows.Select(row => row.Seconds));
        Assert.Equal([.. Sodp(Emg[5500..7500]), .. Sodp(slow[2750..3750])], windows.Row(2));
        Assert.Equal([.. Sodp(Emg[5500..8800]), .. Sodp(slow[2750..])], whole.Row(0));
    }

    [Fact]
    public void Without_gaps_each_channel_gives_its_whole_length() =>
        Assert.Equal(
            [.. Sodp(Emg), .. Sodp(Emg[..900])],
            new Recording([Channel(Emg), Channel(Emg[..900])]).Extract(new(), "sodp").Row(0));

    [Fact]
    public void A_window_that_is_flat_in_the_file_is_dropped_though_the_filter_rings_in_it()
    {
        var table = Channel(Emg.With(4000..6000, 0.5)).Extract(SignalRecipe.Emg with { Window = 2 }, "entropy");

        Assert.Equal([0, 2, 6, 8], table.Rows.Select(row => row.Seconds));
        Assert.Equal("Left out 1 flat window, the first at 4 s.", Assert.Single(table.Warnings));
    }

    [Fact]
    public void A_window_that_leaves_a_feature_undefined_is_dropped_from_every_set()
    {
        double[] ramp = [.. Enumerable.Range(0, 1000).Select(i => (double)i)];

        var table = Channel([.. ramp, .. Emg[..1000]]).Extract(new() { Window = 1 }, "sodp25", "geometry");

        Assert.Equal(1, Assert.Single(table.Rows).Seconds);
        Assert.Equal(Channel(Emg[..1000]).Extract(new(), "sodp25", "geometry").Row(0), table.Row(0));
        Assert.Contains("geometry.exponential_deviation", Assert.Single(table.Warnings));
        Assert.Contains("varies too little", Reason(new([Channel(ramp)]), new(), "geometry"));
    }

    [Fact]
    public void A_selection_keeps_the_names_and_values_of_its_set()
    {
        var table = Channel(Emg).Extract(SignalRecipe.Emg, "sodp", "sodp25");

        Assert.Equal(["sodp", "sodp25"], table.Blocks.Select(block => block.Set));
        Assert.Equal(25, table.Blocks[1].Names.Count);
        Assert.Equal(table.Blocks[1].Names.Select(table.Value), table.Blocks[1].Values.ToArray());
    }

    [Fact]
    public void An_unusable_recording_is_refused_with_the_reason()
    {
        var (early, late) = (Channel(Emg[..1000]), Channel(Emg.With(..2000, double.NaN)));

        Assert.Contains("300 samples at 1000 Hz, where classic needs 384", Reason(new([Channel(Emg[..300])]), new(), "classic"));
        Assert.Contains("for a window of 1.5 s", Reason(new([early]), new() { Window = 1.5 }, "sodp"));
        Assert.Contains("too short for entropy", Reason(new([early]), new() { Window = 0.25 }, "entropy4"));
        Assert.Contains("at the same time", Reason(new([early, late]), new(), "sodp"));
        Assert.StartsWith("Channel 2: It is flat", Reason(new([early, Channel(new double[500])]), new(), "sodp"));
    }

    [Theory]
    [InlineData("sopd", false, "no feature set 'sopd'")]
    [InlineData("rhythm", false, "describes beats")]
    [InlineData("sodp", true, "choose from shape, rhythm, contrast")]
    public void A_wrong_set_is_refused_with_the_allowed_ones(string set, bool beats, string expected)
    {
        var recipe = new FeatureRecipe([new() { Number = 1 }], new(), [set], beats ? new() : null);

        var refusal = Assert.Throws<ArgumentException>(() => FeatureExtractor.Extract(new([Channel(Emg)]), recipe));
        Assert.Contains(expected, refusal.Message);
    }

    [Fact]
    public void Calls_side_by_side_give_what_they_give_alone()
    {
        var expected = Enumerable.Range(0, 24).Select(Features).ToArray();

        Assert.Equal(expected, ParallelEnumerable.Range(0, 24).AsOrdered().WithDegreeOfParallelism(4).Select(Features));

        static double[] Features(int i) =>
            Channel(Emg[i..])
                .Extract(SignalRecipe.Emg with { Resample = 500 + (100 * (i % 3)) }, "sodp", "entropy", "geometry").Row(0);
    }

    private static double[] Sodp(double[] values) => Channel(values).Extract(new(), "sodp").Row(0);

    private static string Reason(Recording recording, SignalRecipe signal, string set) =>
        Assert.Throws<UnusableSignalException>(() => recording.Extract(signal, set)).Message;
}
