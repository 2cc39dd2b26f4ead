using Biosweep.Signals.Beats;
using Biosweep.Tests.Signals.Simulation;

namespace Biosweep.Tests.Signals.Beats;

public class BeatDetectorTests
{
    private const int Rate = 360;

    [Theory]
    [InlineData(100)]
    [InlineData(128)]
    [InlineData(250)]
    [InlineData(499.7)]
    [InlineData(1000)]
    [InlineData(8000)]
    public void Every_beat_is_found_at_its_peak_at_any_rate(double rate)
    {
        for (var seed = 0; seed < 5; seed++)
        {
            var (signal, beats) = Ecg(20, seed, rate);
            AssertFinds(beats, signal, rate, tolerance: Math.Max(0.005, 1.01 / rate));
        }
    }

    [Theory]
    [InlineData(-1, 0)]
    [InlineData(1e-6, 0)]
    [InlineData(-2000, 1e7)]
    [InlineData(1e200, 0)]
    public void Polarity_gain_and_offset_change_nothing(double gain, double offset)
    {
        var (signal, beats) = Ecg(30, seed: 1);

        var found = BeatDetector.Detect([.. signal.Select(value => gain * value + offset)], Rate);

        Assert.Equal(beats.Length, found.Length);
        Assert.Equal(BeatDetector.Detect(signal, Rate), found);
    }

    [Theory]
    [InlineData(2.5)]
    [InlineData(5)]
    public void Short_strips_need_no_learning_period(double seconds)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var (signal, beats) = Ecg(seconds, seed);
            AssertFinds(beats, signal);
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(10)]
    public void A_sudden_change_of_gain_loses_no_beat_a_second_away(double gain)
    {
        var (signal, beats) = Ecg(60, seed: 2);

        AssertFinds(beats, [.. signal.Select((value, i) => i < 30 * Rate ? value : gain * value)], ignoring: (28.5, 31.5));
    }

    [Theory]
    [InlineData(3, 0.012)]
    [InlineData(15, 0.012)]
    [InlineData(90, 0.012)]
    [InlineData(15, 0)]
    public void A_pause_stays_empty(int seconds, double noise)
    {
        var (signal, beats) = Ecg(20, seed: 3);
        var pause = TestSignals.Noise(seconds * Rate, seed: 1, noise);

        AssertFinds([.. beats, .. beats.Select(beat => beat + 20 + seconds)], [.. signal, .. pause, .. signal]);
    }

    [Fact]
    public void P_waves_alone_are_not_beats()
    {
        double[] beats = [.. Times(60, 0.8).Where(time => time is < 20 or > 35)];

        AssertFinds(beats, Bumps(60, beats, 0.01, 1).Plus(Bumps(60, Times(60, 0.8).Select(time => time - 0.16), 0.025, 0.12)));
    }

    [Fact]
    public void T_waves_as_tall_as_the_complex_are_not_beats() => AssertFinds(
        Times(30, 1), Bumps(30, Times(30, 1), 0.01, 1).Plus(Bumps(30, Times(30, 1).Select(time => time + 0.28), 0.035, 1)));

    [Theory]
    [InlineData(25, 0.01)]
    [InlineData(240, 0.01)]
    [InlineData(190, 0.035)]
    public void Very_slow_and_very_fast_hearts_are_followed(double perMinute, double width) =>
        AssertFinds(Times(30, 60 / perMinute), Bumps(30, Times(30, 60 / perMinute), width, 1));

    [Fact]
    public void A_huge_artefact_spoils_only_its_own_second()
    {
        var (signal, beats) = Ecg(40, seed: 4);
        signal.AsSpan(20 * Rate, Rate / 10).Fill(50);

        AssertFinds(beats, signal, ignoring: (19, 21));
    }

    [Theory]
    [InlineData(0.3, 5)]
    [InlineData(50, 1)]
    [InlineData(60, 1)]
    public void Wander_and_hum_larger_than_the_beats_do_no_harm(double hertz, double millivolts)
    {
        var (signal, beats) = Ecg(30, seed: 5);

        AssertFinds(beats, signal.Plus(TestSignals.Sine(signal.Length, Rate, hertz, millivolts)));
    }

    [Fact]
    public void Muscle_noise_does_no_harm()
    {
        var (signal, beats) = Ecg(60, seed: 6);

        AssertFinds(beats, signal.Plus(TestSignals.Noise(signal.Length, seed: 1, deviation: 0.1)), tolerance: 0.02);
    }

    [Theory]
    [InlineData(128, 3)]
    [InlineData(128, 600)]
    [InlineData(360, 2)]
    [InlineData(360, 10)]
    [InlineData(1000, 60)]
    public void Nothing_is_found_where_no_heart_beats(int rate, int seconds)
    {
        var (length, walk) = (rate * seconds, 0.0);
        var signals = new Dictionary<string, double[]>
        {
            ["flat"] = [.. Enumerable.Repeat(3.3, length)],
            ["white noise"] = TestSignals.Noise(length, seed: 1),
            ["random walk"] = [.. TestSignals.Noise(length, seed: 2).Select(step => walk += step)],
            ["50 Hz"] = TestSignals.Sine(length, rate, 50),
            ["60 Hz"] = TestSignals.Sine(length, rate, 60.02).Plus(TestSignals.Noise(length, seed: 3, deviation: 0.01)),
            ["wander"] = TestSignals.Sine(length, rate, 1.2),
            ["staircase"] = TestSignals.Sine(length, rate, 0.05).Quantised(0.2),
            ["flickering bit"] = TestSignals.Noise(length, seed: 4, deviation: 0.17).Quantised(1),
            ["one spike"] = [.. TestSignals.Noise(length, seed: 5, deviation: 0.001).Select((v, i) => i == length / 2 ? 1 : v)],
        };

        Assert.Empty(signals.Where(signal => BeatDetector.Detect(signal.Value, rate).Length > 0).Select(signal => signal.Key));
    }

    [Fact]
    public void Too_little_signal_gives_no_beats_and_bad_input_is_refused()
    {
        Assert.Empty(BeatDetector.Detect([], Rate));
        Assert.Empty(BeatDetector.Detect([0, 1, 0], Rate));
        Assert.Empty(BeatDetector.Detect(Ecg(20, seed: 1, rate: 20).Signal, 20));
        Assert.Throws<ArgumentOutOfRangeException>(() => BeatDetector.Detect(new double[1000], double.NaN));
        Assert.Throws<ArgumentException>(() => BeatDetector.Detect([.. new double[1000], double.NaN], Rate));
    }

    private static (double[] Signal, double[] Beats) Ecg(double seconds, int seed, double rate = Rate)
    {
        var ecg = EcgSimulator.Simulate(rate, seconds, seed);
        return (ecg.Channels[0].Samples.ToArray(), [.. ecg.Annotations!.Select(beat => beat.Seconds)]);
    }

    private static double[] Times(double seconds, double interval) =>
        [.. Enumerable.Range(0, (int)((seconds - 0.5) / interval)).Select(i => 0.4 + i * interval)];

    private static double[] Bumps(int seconds, IEnumerable<double> times, double width, double height)
    {
        var signal = TestSignals.Noise(seconds * Rate, seed: 7, deviation: 0.005);
        foreach (var time in times)
        {
            for (var i = Math.Max(0, (int)((time - 0.2) * Rate)); i < Math.Min(signal.Length, (time + 0.2) * Rate); i++)
            {
                signal[i] += height * Math.Exp(-Math.Pow(((double)i / Rate - time) / width, 2) / 2);
            }
        }

        return signal;
    }

    private static void AssertFinds(
        double[] beats, double[] signal, double rate = Rate, double tolerance = 0.01, (double From, double To) ignoring = default)
    {
        var found = BeatDetector.Detect(signal, rate).Select(sample => sample / rate).ToArray();

        Assert.Equal(beats.Where(Counts), found.Where(Counts), (a, b) => Math.Abs(a - b) <= tolerance);

        bool Counts(double time) => time < ignoring.From || time >= ignoring.To;
    }
}
