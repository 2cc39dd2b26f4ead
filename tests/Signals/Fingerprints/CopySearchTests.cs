using Biosweep.Signals;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Fingerprints;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Signals.Fingerprints;

public sealed class CopySearchTests
{
    private const double Rate = 2000;

    private static readonly Dictionary<string,
    (Func<double[], IEnumerable<double>> Make, double Rate, double Shift)> Copies = new()
    {
        ["inverted, in microvolts and offset"] = (x => x.Select(value => (double)(float)(250 - 1000 * value)), Rate, 0),
        ["cropped"] = (x => x[(x.Length / 4 + 1)..(x.Length * 3 / 4)], Rate, -0.25),
        ["delayed"] = (x => [.. new double[x.Length / 2], .. x], Rate, 0.5),
        ["8-bit"] = (x => x.Max(Math.Abs) is var top ? x.Select(value => Math.Round(127 * value / top)) : [], Rate, 0),
        ["with gaps"] = (x => x.Select((value, i) => i % 3000 < 5 ? double.NaN : value), Rate, 0),
        ["faster"] = (x => Enumerable.Range(0, x.Length * 3 / 2 - 2).Select(i => Between(x, i / 1.5)), 1.5 * Rate, 0),
    };

    // Each gives the value at a time, from a random phase; noise is added to it.
    private static readonly Dictionary<string, Func<double, double, double>> Regular = new()
    {
        ["hum"] = (t, phase) => Math.Sin(2 * Math.PI * (50 * t + phase)),
        ["tone"] = (t, phase) => Math.Sin(2 * Math.PI * (73.3 * t + phase)),
        ["pulses"] = (t, phase) => (5 * t + phase) % 1 < 0.5 ? 1 : 0,
        ["clipped"] = (t, phase) => Math.Clamp(3 * Math.Sin(2 * Math.PI * (5 * t + phase)), -1, 1),
        ["paced"] = (t, phase) => Math.Exp(-Math.Pow((3 * t + phase) % 1 - 0.5, 2) / 1e-4),
        ["flat"] = (_, phase) => 1000 * phase,
    };

    public static MatrixTheoryData<string, string> Cases => new(["emg", "ecg", "under hum"], Copies.Keys);

    public static MatrixTheoryData<string, double> Lookalikes => new(Regular.Keys, [0, 0.01, 0.3]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_copy_is_found_among_others_with_its_shift(string kind, string change)
    {
        var recipe = (kind == "ecg" ? SignalRecipe.Ecg : SignalRecipe.Emg) with { Resample = Rate };
        var signals = Enumerable.Range(0, 6).Select(seed => Simulate(kind, seed)).ToList();
        var (make, rate, shift) = Copies[change];

        var found = CopySearch.Find([.. signals.Select(x => Print(x, Rate, recipe)), Print([.. make(signals[2])], rate, recipe)]);

        var pair = Assert.Single(found);
        Assert.Equal((2, 6), (pair.First, pair.Second));
        Assert.Equal(shift * signals[2].Length / Rate, pair.SecondStart - pair.FirstStart, tolerance: 0.02);
    }

    [Fact]
    public void Overlapping_excerpts_are_found_and_adjoining_ones_are_not()
    {
        var x = Simulate("emg", seed: 1);

        var pair = Assert.Single(CopySearch.Find([Print(x[..3000]), Print(x[3000..6000]), Print(x[5000..])]));

        Assert.Equal((1, 2), (pair.First, pair.Second));
        Assert.InRange(pair.Seconds, 0.3, 0.5);
    }

    [Fact]
    public void Every_one_of_many_copies_is_in_a_pair_without_all_pairs_being_tried()
    {
        var x = Simulate("emg", seed: 1);

        var found = CopySearch.Find([.. Enumerable.Range(1, 100).Select(gain => Print([.. x.Select(value => gain * value)]))]);

        Assert.Equal(100, found.SelectMany(pair => (int[])[pair.First, pair.Second]).Distinct().Count());
        Assert.InRange(found.Count, 99, 500);
    }

    [Theory]
    [MemberData(nameof(Lookalikes))]
    public void Regular_signals_are_no_copies_of_each_other(string kind, double noise)
    {
        var random = new Random(1);
        var prints = Enumerable.Range(0, 40).Select(_ => random.NextDouble()).Select(phase =>
            Print([.. Enumerable.Range(0, 8000).Select(i => Regular[kind](i / Rate, phase) + noise * random.NextDouble())]));

        Assert.Empty(CopySearch.Find([.. prints]));
    }

    [Fact]
    public void The_same_calibration_signal_before_each_recording_makes_no_copies()
    {
        double[] sweep = [.. Enumerable.Range(0, 1000).Select(i => Math.Sin(i * i / 2000.0))];

        Assert.Empty(CopySearch.Find([.. Enumerable.Range(0, 10).Select(seed => Print([.. sweep, .. Simulate("emg", seed)]))]));
    }

    [Fact]
    public void A_flat_first_channel_gives_way_to_the_next()
    {
        var x = Simulate("emg", seed: 1);

        var both = Fingerprint.Of([Channel(new double[x.Length], Rate), Channel(x, Rate)], SignalRecipe.Emg);

        Assert.NotEmpty(both.Anchors);
        Assert.Equal(Print(x).Anchors, both.Anchors);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(128)]
    [InlineData(1925.926)]
    [InlineData(1e6)]
    public void Any_length_and_any_value_gives_a_small_fingerprint(double rate)
    {
        var random = new Random(2);
        double[] odd = [double.NaN, double.PositiveInfinity, double.MaxValue, double.Epsilon];
        foreach (var length in Enumerable.Range(0, 40).Concat(Enumerable.Range(4090, 40)).Append(100_000))
        {
            double[] x = [.. Enumerable.Range(0, length).Select(i => i % 997 == 5 ? odd[i % odd.Length] : random.NextDouble())];

            Assert.InRange(Print(x, rate, SignalRecipe.Emg).Anchors.Length, 0, 3 * Math.Sqrt(length));
        }
    }

    private static double[] Simulate(string kind, int seed)
    {
        if (kind == "ecg")
        {
            return EcgSimulator.Simulate(Rate, 30, seed).Channels[0].Samples.ToArray();
        }

        var emg = EmgSimulator.Simulate(MuscleProfile.Healthy, Rate, 4, seed);
        var hum = kind == "emg" ? 0 : 20 * Math.Sqrt(emg.Average(value => value * value));
        return [.. emg.Select((value, i) => value + hum * Math.Sin(seed + 2 * Math.PI * 50 * i / Rate))];
    }

    private static double Between(double[] x, double at) => double.Lerp(x[(int)at], x[(int)at + 1], at % 1);

    private static Channel Channel(double[] x, double rate) => new(null, null, rate, Samples.From(x));

    private static Fingerprint Print(double[] x, double rate = Rate, SignalRecipe? recipe = null) =>
        Fingerprint.Of([Channel(x, rate)], recipe ?? SignalRecipe.Emg);
}
