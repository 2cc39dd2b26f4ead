using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Features;

public sealed class BeatFeatureTests
{
    private static readonly double[] Lead = Ecg();
    private static readonly Recording Annotated = new([Channel(Lead, EcgRate)]) { Annotations = Annotations() };

    [Theory]
    [InlineData(0, "N", new[]
    {
        -0.0789432023, 0.0451689684, -0.0342480525, 0.0898641182, 0.1241121707, 0.0443023177, 0.8870096748, -0.5142365493,
        0.9764708730, -0.4544382022, 0.0695854141, 0.0368151116, -0.0312887656, 0.4571474493, -0.0353262156,
    })]
    [InlineData(3, "V", new[]
    {
        -0.4500694143, 0.0959201219, -0.4220135835, 0.1239759527, 0.5459895362, 0.0449125567, -0.7759738099, -0.6304087779,
        -0.7665465605, -0.6266174470, 0.8506489116, -0.9101763599, 0.0262981239, -0.2879946604, 0.0663522719,
    })]
    [InlineData(44, "N", new[]
    {
        0.0163669775, 0.0163669775, 0.0610621273, 0.0610621273, 0, 0.0438518825, 0.9598272991, 0.4822664775,
        0.9913662693, 0.4205741671, -0.0076092198, -0.0336939355, -0.0170109583, 0.4677022981, -0.0652044565,
    })]
    public void A_beat_whose_window_fits_gives_the_values_of_NumPy(int row, string symbol, double[] expected)
    {
        var table = Annotated.Extract(SignalRecipe.Ecg, "rhythm", "contrast", "shape");
        var values = table.Row(row);

        Assert.Equal(45, table.Rows.Count);
        Assert.Equal(new(Marks[row + 1] / EcgRate, Marks[row + 1], symbol), table.Rows[row]);
        Assert.False(table.BeatsDetected);
        AssertClose(expected, [.. values[..13], values[12 + 64], values[^1]], 1e-9);
    }

    [Fact]
    public void No_window_or_interval_spans_a_discontinuity()
    {
        // The pause comes just after beat 20, whose window no longer fits.
        var pause = Marks[20] + 30;
        var recording = new Recording(
            [Channel(Lead, EcgRate) with { Discontinuities = [new(pause, (pause / EcgRate) + 100.001)] }])
        {
            Annotations = [.. Annotations().Select((beat, k) => k > 20 ? beat with { Seconds = beat.Seconds + 100.001 } : beat)],
        };

        var table = recording.Extract(SignalRecipe.Ecg, "rhythm");

        Assert.Equal([.. Marks[1..20], .. Marks[21..]], table.Rows.Select(row => row.Sample));
        Assert.Equal(0, table.Row(19)[4]);
        Assert.All(table.Blocks[0].Values.ToArray(), value => Assert.InRange(value, -1, 1));
    }

    [Fact]
    public void A_crop_keeps_the_samples_of_the_file() =>
        Assert.Equal(
            Marks.Where(at => at is > 3690 and < 7110),
            Annotated.Extract(SignalRecipe.Ecg with { Start = 10, Duration = 10 }, "shape").Rows.Select(row => row.Sample));

    [Fact]
    public void Other_marks_and_a_beat_marked_twice_change_no_interval()
    {
        var beats = Annotations();
        var rhythmChange = new Annotation(beats[9].Seconds + 0.1, "+", false);
        var cluttered = Annotated with { Annotations = [.. beats[..10], beats[9], rhythmChange, .. beats[10..]] };

        var table = cluttered.Extract(SignalRecipe.Ecg, "rhythm");

        Assert.Equal(Annotated.Extract(SignalRecipe.Ecg, "rhythm").Blocks[0].Values.ToArray(), table.Blocks[0].Values.ToArray());
        Assert.Contains("1 beat on the same sample", Assert.Single(table.Warnings));
    }

    [Fact]
    public void A_beat_where_the_lead_came_off_is_left_out_but_keeps_its_intervals()
    {
        var recording = Annotated with { Channels = [Channel(Lead.With((Marks[9] - 100)..(Marks[9] + 100), 0), EcgRate)] };

        var table = recording.Extract(SignalRecipe.Ecg, "rhythm");

        Assert.Contains("1 flat beat", Assert.Single(table.Warnings));
        Assert.Equal(Annotated.Extract(SignalRecipe.Ecg, "rhythm").Row(9), table.Row(8));
    }

    [Fact]
    public void Leads_of_different_rates_give_the_same_beat_in_a_row()
    {
        var halved = Channel([.. Lead.Where((_, i) => i % 2 == 0)], EcgRate / 2);

        var row = (Annotated with { Channels = [Annotated.Channels[0], halved] }).Extract(SignalRecipe.Ecg, "shape").Row(30);

        AssertClose(row[..128], row[128..], 0.005);
    }

    [Fact]
    public void Without_annotated_beats_they_are_detected_and_have_no_symbol()
    {
        var recording = EcgSimulator.Simulate(250, 30, seed: 1);
        var recipe = SignalRecipe.Ecg with { Start = 5 };
        var annotated = recording.Extract(recipe, "rhythm").Rows;

        var table = (recording with { Annotations = [new(1, "+", false)] }).Extract(recipe, "rhythm");

        Assert.True(table.BeatsDetected);
        Assert.All(table.Rows, row => Assert.Null(row.Symbol));
        Assert.Equal(
            annotated.Select(row => row.Seconds), table.Rows.Select(row => row.Seconds), (a, b) => Math.Abs(a - b) < 0.05);
    }

    [Fact]
    public void A_recording_that_gives_no_beat_is_refused_with_the_reason()
    {
        var beats = Annotations();

        Assert.Contains("no beat was found", Reason(new([Channel(Noise(5000, seed: 1), EcgRate)])));
        Assert.Contains("no two beats", Reason(Annotated with { Annotations = [beats[5]] }));
        Assert.Contains("not in order", Reason(Annotated with { Annotations = [beats[5], beats[4]] }));
        Assert.Contains("no beat has 64 samples", Reason(Annotated with { Channels = [Channel(Lead[..350], EcgRate)] }));

        static string Reason(Recording recording) =>
            Assert.Throws<UnusableSignalException>(() => recording.Extract(SignalRecipe.Ecg, "shape")).Message;
    }

    [Fact]
    public void The_window_sets_the_size_of_shape_and_must_leave_contrast_its_parts()
    {
        var recipe = new FeatureRecipe([new() { Number = 1 }], SignalRecipe.Ecg, ["shape"], new(10, 21));

        Assert.Equal("shape.30", FeatureExtractor.Extract(Annotated, recipe).Blocks[0].Names[^1]);
        Assert.Contains(
            "at least 18 samples before the beat and 22 after",
            Assert.Throws<UnusableSignalException>(() =>
                FeatureExtractor.Extract(Annotated, recipe with { Sets = ["contrast"] })).Message);
    }
}
