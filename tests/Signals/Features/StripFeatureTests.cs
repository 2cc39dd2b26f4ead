using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Features;

public sealed class StripFeatureTests
{
    private static readonly SignalRecipe Usual = FeatureSets.DefaultSignal(["hrv.mean"]);
    private static readonly Recording Annotated = new([Channel(Ecg(), EcgRate)]) { Annotations = Annotations() };

    [Fact]
    public void The_values_are_NumPys()
    {
        var table = Annotated.Extract(new(), "hrv", "morphology");

        Assert.False(table.BeatsDetected);
        AssertClose(
            [
                0.8048765432, 0.8388888889, 0.5277777778, 0.9138888889, 0.114976224, 0.1428495152, 0.1760301171, 0.218704494,
                0.4545454545, 1, 0.04304635762, 0.04635761589, -0.148732203, -2.131262168, 0.6982858608, 0.5813953488,
                0.1333333333, 0, 0.6291390728, 1.089403974,
                23.54961692, 0.1935943394, 0.9834074968, 0.8575173387, -0.6992804456, 0.2888888889, 0.3337130711,
                0.1109876803, 1.029039995, 0.05555555556, 0.08882403872,
            ],
            table.Row(0),
            1e-9);
    }

    [Fact]
    public void Strips_have_the_band_of_an_ecg_and_keep_their_rate()
    {
        Assert.Equal(new() { Band = new(0.5, 40) }, Usual);
        Assert.Equal(SignalRecipe.Emg, FeatureSets.DefaultSignal(["hudgins"]));
        Assert.Equal(SignalRecipe.Ecg, FeatureSets.DefaultSignal(["shape"]));
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(1.5, 720.0)]
    public void A_window_uses_the_beats_inside_it(double start, double? resample)
    {
        var table = Annotated.Extract(new() { Start = start, Resample = resample, Window = 6, Step = 1 }, "hrv.mean");

        var inside = table.Rows.Select(row => Marks.Where(at => at >= row.Sample && at < row.Sample + (6 * EcgRate)).ToArray());
        AssertClose(
            [.. inside.Select(marks => (marks[^1] - marks[0]) / EcgRate / (marks.Length - 1))],
            table.Blocks[0].Values.ToArray(),
            1e-12);
    }

    [Fact]
    public void A_strip_with_too_few_beats_stays_with_its_own_moments()
    {
        var row = Annotated.Extract(Usual with { Window = 2 }, "hrv", "morphology").Row(3);

        Assert.All([.. row[..20], .. row[22..]], (double value) => Assert.Equal(-1, value));
        Assert.True(row[21] > 0);
    }

    [Fact]
    public void Strips_of_noise_are_counted_in_a_warning()
    {
        var table = new Recording([Channel(Noise(7200, seed: 1), 360)]).Extract(Usual with { Window = 10 }, "hrv");

        Assert.StartsWith("Fewer than two beats are in 2 of 2 strips.", table.Warnings[^1]);
    }

    [Fact]
    public void A_flat_lead_stays_and_shares_the_beats_found_in_the_others()
    {
        var lead = EcgSimulator.Simulate(360, 20, seed: 1).Channels[0];
        var recording = new Recording([Channel(new double[lead.Samples.Length], 360), lead]);

        var table = recording.Extract(Usual, "hrv.mean", "morphology");

        Assert.Equal((true, 1), (table.BeatsDetected, table.FlatChannels));
        Assert.InRange(table.Row(0)[0], 0.4, 1.5);
        Assert.Equal(table.Row(0)[0], table.Row(0)[1]);
        Assert.Equal([-1, 0, -1, -1, -1, -1, -1, -1, -1, -1, -1], table.Row(0)[2..13]);
    }

    [Fact]
    public void A_wholly_flat_strip_stays() =>
        Assert.All(Channel(new double[3000], 300).Extract(Usual, "hrv").Row(0), value => Assert.Equal(-1, value));

    [Fact]
    public void The_beats_of_a_stretch_can_be_listed()
    {
        var beats = StripBeats.Of(Annotated, new([new() { Number = 1 }], Usual, ["hrv"]));

        Assert.Equal(Marks[2..5].Select(at => at / EcgRate), beats.Between(Marks[2] / EcgRate, Marks[5] / EcgRate).ToArray());
    }
}
