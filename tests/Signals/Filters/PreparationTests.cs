using Biosweep.Signals;
using Biosweep.Signals.Filters;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Filters;

public sealed class PreparationTests
{
    private static readonly double[] Ramp = [.. Enumerable.Range(0, 5000).Select(i => (double)i)];

    [Theory]
    [InlineData("V", "mV", 1000)]
    [InlineData(" mv ", "mV", 1)]
    [InlineData("uV", "mV", 0.001)]
    [InlineData("\u00B5V", "mV", 0.001)]
    [InlineData("[\u03BCV]", "mV", 0.001)]
    [InlineData("mmHg", "mmHg", 1)]
    [InlineData("\uFFFDV", null, 1)]
    [InlineData(" ", null, 1)]
    [InlineData(null, null, 1)]
    public void Voltages_become_millivolts_and_other_values_stay(string? unit, string? expected, double factor)
    {
        using var prepared = Preparation.Prepare(Channel([1, 2], unit: unit), new());

        Assert.Equal(expected, Units.Normalise(unit).Unit);
        Assert.Equal([factor, 2 * factor], prepared.Longest.Samples.ToArray());
    }

    [Theory]
    [InlineData(8)]
    [InlineData(21)]
    public void Counts_decoded_in_one_pass_equal_the_samples_own_values(int length)
    {
        var counts = Array.ConvertAll(Noise(length, seed: 1), value => (short)(30_000 * value));
        counts[^2] = short.MinValue;
        var samples = Samples.FromCounts(counts, gain: 203.7, baseline: 1024, missing: short.MinValue);
        var values = new double[length];

        var complete = new SampleReader(new(null, "uV", 1000, samples)).Read(0, values);

        Assert.False(complete);
        Assert.Equal(samples.ToArray().Select(value => value * 1e-3), values);
    }

    [Theory]
    [InlineData(200, 0, 20, true)]
    [InlineData(200, 21, 19, true)]
    [InlineData(200, 0, 21, false)]
    [InlineData(200, 20, 20, false)]
    [InlineData(1e-99, 0, 20, false)]
    public void Counts_are_whole_without_decoding_only_if_each_value_is(double gain, int start, int length, bool whole)
    {
        var counts = Enumerable.Repeat((short)30_000, 40).ToArray();
        counts[20] = short.MinValue;
        var reader = new SampleReader(new(null, "mV", 1000, Samples.FromCounts(counts, gain, 0, missing: short.MinValue)));
        var values = new double[length];

        Assert.Equal(whole, reader.IsKnownComplete(start, length));
        Assert.Equal(whole, reader.Read(start, values));
        Assert.Equal(whole, values.All(value => Math.Abs(value) <= SampleReader.LargestValue));
    }

    [Fact]
    public void The_crop_is_rounded_to_samples()
    {
        using var prepared = Preparation.Prepare(Channel(Ramp), new() { Start = 1.0006, Duration = 0.0034 });

        Assert.Equal([1001, 1002, 1003], prepared.Longest.Samples.ToArray());
        Assert.Equal(1.001, prepared.Longest.Seconds);
    }

    [Fact]
    public void Missing_ends_are_trimmed_and_a_gap_of_50_ms_is_filled_by_a_line()
    {
        var values = Ramp.With(..7, double.NaN).With(2030..2080, double.NaN).With(^3.., double.NaN);

        using var prepared = Preparation.Prepare(Channel(values), new());

        Assert.Equal(Ramp[7..^3], Assert.Single(prepared.Stretches).Samples.ToArray());
        Assert.Contains("50 missing samples", Assert.Single(prepared.Warnings));
    }

    [Fact]
    public void A_longer_gap_leaves_stretches_that_are_filtered_by_themselves()
    {
        var x = Tones(3000);
        using var cut = Preparation.Prepare(Channel(x.With(1000..1051, double.NaN)), SignalRecipe.Emg);
        using var alone = Preparation.Prepare(Channel(x[1051..]), SignalRecipe.Emg);

        Assert.Equal([(0, 1000), (1.051, 1949)], cut.Stretches.Select(stretch => (stretch.Seconds, stretch.Length)));
        Assert.Equal(alone.Longest.Samples.ToArray(), cut.Longest.Samples.ToArray());
    }

    [Fact]
    public void The_crop_counts_the_time_that_a_discontinuity_skips()
    {
        var channel = Channel(Ramp) with { Discontinuities = [new(2000, 10), new(4000, 20)] };

        using var prepared = Preparation.Prepare(channel, new() { Start = 1.5, Duration = 9 });

        Assert.Equal(
            [(1.5, 1500, 500), (10, 2000, 500)],
            prepared.Stretches.Select(s => (s.Seconds, s.Samples.Span[0], s.Length)));
    }

    [Fact]
    public void Flat_and_tiny_stretches_are_left_out_with_a_warning()
    {
        var channel = Channel(Tones(3000).With(..1000, 4)) with { Discontinuities = [new(1000, 5), new(1010, 9)] };

        using var prepared = Preparation.Prepare(channel, SignalRecipe.Emg);

        Assert.Equal(9, Assert.Single(prepared.Stretches).Seconds);
        Assert.Contains("2 stretches", Assert.Single(prepared.Warnings));
    }

    [Fact]
    public void Places_follow_the_rate_that_resampling_reached_when_it_would_drift()
    {
        using var prepared = Preparation.Prepare(Channel(Tones(100_000), 256.01), new() { Resample = 256 });

        Assert.Equal((256, 99_999), (prepared.Rate, prepared.Place(99_999)));
    }

    [Fact]
    public void An_unusable_channel_is_refused_with_the_reason()
    {
        Assert.Contains("no sampling rate", Reason(Channel(Ramp, rate: null)));
        Assert.Contains("no samples", Reason(Channel([])));
        Assert.Contains("starts at 7.5 s", Reason(Channel(Ramp), new() { Start = 7.5 }));
        Assert.Contains("are missing", Reason(Channel(Ramp.With(.., double.NaN))));
        Assert.Contains("flat", Reason(Channel(Ramp.With(.., 3).With(20..30, double.NaN))));
        Assert.Contains("27 samples in a row, where 28", Reason(Channel(Ramp[..27], 2000)));
        Assert.Contains("2.5 s is infinite", Reason(Channel(Ramp.With(2500..2501, double.NegativeInfinity))));
        Assert.Contains("too large", Reason(Channel(Ramp.With(2500..2501, 1e200))));
        Assert.Contains("half the rate", Reason(Channel(Ramp, 20)));

        static string Reason(Channel channel, SignalRecipe? recipe = null) =>
            Assert.Throws<UnusableSignalException>(() => Preparation.Prepare(channel, recipe ?? SignalRecipe.Emg)).Message;
    }

    [Fact]
    public void Each_broken_rule_gives_a_sentence()
    {
        Assert.Empty(RecipeRules.Check(SignalRecipe.Emg with { Notch = 50, Resample = 256, Window = 1, Step = 0.5 }, 500));
        Assert.Contains("start", Fault(new() { Start = -1 }));
        Assert.Contains("duration", Fault(new() { Duration = double.NaN }));
        Assert.Contains("upper edge, 9.5 Hz", Fault(new() { Band = new(10, 9.5) }));
        Assert.Contains("lower edge, 250 Hz", Fault(new() { Band = new(250, 400) }));
        Assert.Contains("at least 0.0005 Hz", Fault(new() { Band = new(1e-9, 40) }));
        Assert.Contains("notch", Fault(new() { Notch = 250 }));
        Assert.Contains("0.05 to 32000 Hz", Fault(new() { Resample = 1e9 }));
        Assert.Contains("needs a window", Fault(new() { Step = 1 }));
        Assert.Contains("shorter than a sample", Fault(new() { Window = 1, Step = 0.001 }));

        static string Fault(SignalRecipe recipe) => Assert.Single(RecipeRules.Check(recipe, 500));
    }
}
