using Biosweep.Signals;
using Biosweep.Signals.Beats;
using Biosweep.Tests.Signals.Simulation;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Beats;

public class RecordingBeatsTests
{
    private const int Rate = 360;

    private static readonly Recording Source = EcgSimulator.Simulate(Rate, 60, seed: 1);
    private static readonly double[] Lead = Source.Channels[0].Samples.ToArray();
    private static readonly double[] Truth = [.. Source.Annotations!.Select(beat => beat.Seconds)];

    [Fact]
    public void One_lead_gives_the_beats_of_the_public_detector_and_no_warning()
    {
        var found = Detect(Lead);

        Assert.Equal(BeatDetector.Detect(Lead, Rate).Select(sample => (double)sample / Rate), found.Beats.Select(b => b.Seconds));
        Assert.Empty(found.Warnings);
    }

    [Fact]
    public void Flat_missing_and_noisy_leads_do_not_spoil_a_good_one()
    {
        double[] missing = [.. Lead.Select(_ => double.NaN)];
        var hum = TestSignals.Sine(Lead.Length, Rate, 50);

        var found = Detect(new double[Lead.Length], Pops(1), missing, Loud(2), Loud(3), hum, Pops(4), Lead);

        AssertFinds(Truth, found);
        Assert.Empty(found.Warnings);
    }

    [Fact]
    public void Each_lead_stands_in_where_the_other_is_noisy_or_has_a_gap()
    {
        var first = WithNoise(Lead, 5, 20).With((45 * Rate)..(50 * Rate), double.NaN);

        var found = Detect(first, WithNoise([.. Lead.Select(value => -0.3 * value)], 25, 40));

        AssertFinds(Truth, found, tolerance: 0.02);
        Assert.Empty(found.Warnings);
    }

    [Fact]
    public void The_marks_are_the_first_leads_even_where_a_later_peaking_lead_of_another_rate_stands_in()
    {
        var later = Channel([.. new double[5], .. Lead.Where((_, i) => i % 2 == 0)], Rate / 2);

        AssertFinds(Truth, RecordingBeats.Detect([Channel(WithNoise(Lead, 20, 30), Rate), later], new()), tolerance: 0.012);
    }

    [Fact]
    public void Noise_in_every_lead_gives_no_beats_and_a_warning()
    {
        var found = Detect(WithNoise(Lead, 10, 30), WithNoise(Lead, 20, 40));

        var noisy = Assert.Single(found.Noisy);
        Assert.InRange(noisy.Start, 19.5, 20.1);
        Assert.InRange(noisy.End, 29.9, 30.5);
        AssertFinds(Truth.Where(time => !noisy.Contains(time)), found);
        Assert.StartsWith("Too noisy to search for beats from", Assert.Single(found.Warnings));
    }

    [Fact]
    public void A_long_stretch_with_no_heartbeat_is_warned_of() => Assert.StartsWith(
        "No heartbeat could be made out from", Assert.Single(Detect([.. Lead, .. new double[60 * Rate], .. Lead]).Warnings));

    [Fact]
    public void A_crop_keeps_the_times_of_the_file() => AssertFinds(
        Truth[10..21],
        RecordingBeats.Detect(Source.Channels, new() { Start = Truth[10] - 0.25, Duration = Truth[20] - Truth[10] + 0.5 }));

    [Fact]
    public void A_rodents_rate_is_warned_of()
    {
        var mouse = new DifficultEcg("mouse", seed: 1);

        var found = RecordingBeats.Detect([Channel(mouse.Signal, mouse.Rate), Channel(Loud(1), mouse.Rate)], new());

        AssertFinds(mouse.Beats, found);
        Assert.Contains("rare in a person", found.Warnings[^1]);
    }

    [Fact]
    public void Channels_with_nothing_to_search_give_no_beats_and_no_error()
    {
        Channel[] useless =
            [Channel([]), Channel(Lead, rate: null), Channel(Lead, 10), Channel(new double[9000]), Channel(Loud(1))];

        Assert.Empty(RecordingBeats.Detect([], new()).Beats);
        Assert.Empty(RecordingBeats.Detect(useless, new()).Beats);
    }

    private static RecordingBeats Detect(params double[][] leads) =>
        RecordingBeats.Detect([.. leads.Select(lead => Channel(lead, Rate))], new());

    private static double[] Loud(int seed) => TestSignals.Noise(Lead.Length, seed, deviation: 3);

    /// <summary>A loose electrode: steps of any size, about once a second.</summary>
    private static double[] Pops(int seed)
    {
        var (random, level) = (new Random(seed), 0.0);
        return [.. Loud(seed).Select(noise => (0.003 * noise) + (level = (0.98 * level) + (random.Next(Rate) == 0 ? noise : 0)))];
    }

    private static double[] WithNoise(double[] lead, int from, int to) =>
        [.. Loud(from).Select((noise, i) => i >= from * Rate && i < to * Rate ? noise : lead[i])];

    private static void AssertFinds(IEnumerable<double> beats, RecordingBeats found, double tolerance = 0.01) =>
        Assert.Equal(beats, found.Beats.Select(beat => beat.Seconds), (a, b) => Math.Abs(a - b) <= tolerance);
}
