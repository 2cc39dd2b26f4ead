using Biosweep.Signals;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Quality;
using Biosweep.Signals.Simulation;
using Biosweep.Tests.Signals.Simulation;
using CsCheck;
using MathNet.Numerics.Statistics;

namespace Biosweep.Tests.Signals.Quality;

public class SignalQualityTests
{
    [Theory]
    [InlineData(1e-9)]
    [InlineData(0.005)]
    [InlineData(0.04)]
    public void Clean_signals_have_no_flaw_however_they_are_quantised(double step)
    {
        MuscleProfile[] profiles = [MuscleProfile.Healthy, MuscleProfile.Myopathic, MuscleProfile.Neuropathic];
        for (var seed = 0; seed < 30; seed++)
        {
            Assert.Empty(Check(EmgSimulator.Simulate(profiles[seed % 3], 2000, 0.5 + seed % 4, seed).Quantised(step), 2000));
            Assert.Empty(Check(EcgSimulator.Simulate(360, 20, seed).Channels[0].Samples.ToArray().Quantised(step), 360));
        }
    }

    [Theory]
    [InlineData(1, 0.01)]
    [InlineData(1, 0.1)]
    [InlineData(100, 0.001)]
    public void The_crests_of_a_quantised_sine_are_not_clipping(double hertz, double step) =>
        Assert.Empty(Check(TestSignals.Sine(5000, 1000, hertz, amplitude: 1 + 0.49 * step).Quantised(step), 1000));

    [Theory]
    [InlineData(-0.5, 0.5, 2000.0)]
    [InlineData(-99, 0.4, 2000.0)]
    [InlineData(-0.4, 99, null)]
    public void Clipping_at_either_rail_is_counted(double low, double high, double? rate)
    {
        var signal = Emg().Select(value => Math.Clamp(value, low, high)).ToArray();

        var flaw = Assert.Single(Check(signal, rate));

        Assert.Equal("clipping", flaw.Kind);
        Assert.Contains(
            FormattableString.Invariant($" {signal.Count(v => v == low || v == high):N0} of its 10,000 samples"),
            flaw.Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(2000.0)]
    [InlineData(null)]
    public void Flat_stretches_and_missing_samples_say_how_much_and_what_to_do(double? rate)
    {
        var signal = Emg();
        signal.AsSpan(1500, 1250).Fill(0.01);
        signal.AsSpan(4000, 600).Fill(double.NaN);
        signal[^1] = double.NaN;

        QualityFlaw[] expected =
        [
            new("flat", "The signal is flat for 1,250 of its 10,000 samples (13%); "
                + "check the electrodes, or crop that part with start and duration."),
            new("missing", "The signal lacks 601 of its 10,000 samples (6%); short gaps are filled and long ones split it, "
                + "so check the export, or crop them with start and duration."),
        ];
        Assert.Equal(expected, Check(signal, rate));
    }

    [Fact]
    public void Constant_empty_and_wholly_missing_channels_get_one_flaw_at_most()
    {
        Assert.Equal("flat", Assert.Single(Check(new double[3000], 1000)).Kind);
        Assert.Equal("missing", Assert.Single(Check([.. Enumerable.Repeat(double.NaN, 3000)], 1000)).Kind);
        Assert.Empty(Check([], 1000));
    }

    [Theory]
    [InlineData(50, 50.1, 2000)]
    [InlineData(60, 59.9, 2000)]
    [InlineData(60, 60, 128)]
    [InlineData(50, 50, 32768)]
    public void Hum_is_named_with_its_share_of_the_power(int mains, double hertz, double rate)
    {
        var length = (int)(8 * rate);
        var signal = TestSignals.Noise(length, seed: 1).Plus(TestSignals.Sine(length, rate, hertz, amplitude: Math.Sqrt(2)));

        var hum = MainsHum.Find(new(Samples.From(signal.Select(v => v + 1e9).ToArray()), 0, length), rate, null);

        Assert.Equal(mains, hum?.Hertz);
        Assert.InRange(hum!.Value.Share, 0.42, 0.58);
        Assert.Contains($"notch at {mains} Hz", Assert.Single(Check(signal, rate)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Hum_is_no_flaw_if_the_recipe_removes_it_or_the_rate_is_unknown()
    {
        var signal = Emg().Plus(TestSignals.Sine(10_000, 2000, 50, amplitude: Emg().RootMeanSquare()));

        Assert.Equal("hum", Assert.Single(Check(signal, 2000, SignalRecipe.Emg with { Notch = 60 })).Kind);
        Assert.Empty(Check(signal, 2000, SignalRecipe.Emg with { Notch = 50 }));
        Assert.Empty(Check(signal, 2000, SignalRecipe.Ecg));
        Assert.Empty(Check(signal, 2000, new() { Band = new(80, 500) }));
        Assert.Empty(Check(signal, null));
    }

    [Fact]
    public void Only_the_crop_is_checked()
    {
        var signal = Emg();
        signal.AsSpan(4000, 2000).Fill(double.NaN);

        Assert.Empty(Check(signal, 2000, new() { Duration = 2 }));
        Assert.Empty(Check(signal, 2000, new() { Start = 3, Duration = 1e30 }));
        Assert.Empty(Check(signal, 2000, new() { Start = 99 }));
        Assert.Contains(
            "1,000 of its 2,000", Check(signal, 2000, new() { Start = 2.5, Duration = 1 })[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Probing_finds_the_same_flat_stretches_as_a_look_at_every_sample() =>
        Gen.Select(Gen.Int[1, 90].Array[0, 40], Gen.Int[1, 300]).Sample(
            (runs, blockLength) =>
            {
                var flat = new FlatStretches(rate: 10);
                foreach (var block in runs.SelectMany((run, i) => Enumerable.Repeat((double)(i % 3), run)).Chunk(blockLength))
                {
                    flat.Add(block);
                }

                Assert.Equal(runs.Where(run => run >= 32).Sum(), flat.Count());
            },
            seed: "0000000000001",
            threads: 1);

    [Fact]
    public void The_vector_summary_equals_a_plain_one_at_every_length()
    {
        var values = TestSignals.Noise(70, seed: 2).Select(value => value > 0.5 ? double.NaN : value).ToArray();
        for (var length = 0; length <= values.Length; length++)
        {
            var present = values[..length].Where(double.IsFinite).ToArray();
            var plain = new BlockSummary(
                present.Append(double.PositiveInfinity).Min(),
                present.Append(double.NegativeInfinity).Max(),
                length - present.Length);

            Assert.Equal(plain, BlockSummary.Of(values.AsSpan(0, length)));
        }
    }

    private static double[] Emg() => EmgSimulator.Simulate(MuscleProfile.Healthy, 2000, 5, seed: 1);

    private static IReadOnlyList<QualityFlaw> Check(double[] signal, double? rate, SignalRecipe? recipe = null) =>
        SignalQuality.Check(new(null, null, rate, Samples.From(signal)), recipe);
}
