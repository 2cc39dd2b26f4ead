using Biosweep.Signals.Filters;
using Biosweep.Tests.Signals.Features;
using CsCheck;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Filters;

public sealed class FilterTests
{
    [Theory]
    [InlineData(10.0, 200.0, null, null, 1003, 0.041642945286, -1.976835498883, 0.124417577429)]
    [InlineData(10.0, 500.0, null, null, 1003, -0.308725014512, -2.077387557082, 0.159983056819)]
    [InlineData(null, null, 50.0, null, 1003, 0.858092045793, -1.563283068134, -0.771959488213)]
    [InlineData(null, null, null, 256.0, 257, 0.372814702454, -0.533072863885, -0.312174027023)]
    [InlineData(null, null, null, 2500.0, 2508, 0.621139291134, 0.153863711672, -0.114460189445)]
    [InlineData(20.0, 400.0, 60.0, 777.7, 781, 0.000801921898, 0.708620277825, -0.009424582342)]
    public void Filtering_gives_the_values_of_SciPy_right_up_to_the_ends(
        double? low, double? high, double? notch, double? resample, int length, double first, double inner, double last)
    {
        var band = low is null ? null : new Band(low.Value, high!.Value);
        var recipe = new SignalRecipe { Band = band, Notch = notch, Resample = resample };

        var y = Prepared(Tones(1003), 1000, recipe);

        Assert.Equal(length, y.Length);
        AssertClose([first, inner, last], [y[0], y[100], y[^1]], 1e-11);
    }

    [Fact]
    public void Block_recursion_equals_the_plain_recursion() =>
        Gen.Select(Gen.Int[28, 300], Gen.Int[2, 200], Gen.Int[210, 700], Gen.Bool).Try(100, trial =>
        {
            var (length, low, high, notch) = trial;
            var sections = notch ? [Biquad.Notch(low, 1000)] : Biquad.Butterworth(new(low, high), 1000);
            var x = Noise(length, seed: low);
            var expected = PlainFilters.ZeroPhase(sections, x);

            new ZeroPhaseFilter(sections).Apply(x);

            AssertClose(expected, x, 1e-10);
        });

    [Fact]
    public void A_low_edge_far_below_the_rate_stays_accurate_on_a_large_offset()
    {
        var x = Array.ConvertAll(Noise(50_000, seed: 1), value => value + 100);

        var y = Prepared(x, 32_768, new() { Band = new(10, 4000) });

        AssertClose(PlainFilters.ZeroPhase(Biquad.Butterworth(new(10, 4000), 32_768), x), y, 1e-7);
    }

    [Fact]
    public void Polyphase_streams_equal_the_plain_convolution() =>
        Gen.Select(Gen.Int[2, 400], Gen.Int[1, 45], Gen.Int[1, 45]).Try(100, trial =>
        {
            var (length, up, down) = trial;
            var x = Noise(length, seed: up);
            var expected = Resampler.For((double)up / down) is { } lowest ? PlainFilters.Resample(x, lowest.Up, lowest.Down) : x;

            AssertClose(expected, Prepared(x, down, new() { Resample = up }), 1e-12);
        });

    [Theory]
    [InlineData(256 / 360.0, 32, 45)]
    [InlineData(1000 / 1925.926, 27, 52)]
    [InlineData(0.7777, 7777, 10_000)]
    [InlineData(Math.PI, 355, 113)]
    [InlineData(1 / 9999.7, 1, 10_000)]
    public void The_ratio_is_the_nearest_fraction_with_a_denominator_of_at_most_10000(double ratio, int up, int down)
    {
        var resampler = Resampler.For(ratio)!;

        Assert.Equal((up, down), (resampler.Up, resampler.Down));
    }

    [Theory]
    [InlineData(40)]
    [InlineData(500)]
    public void Wide_and_narrow_vectors_give_the_same_bytes(double high)
    {
        foreach (var x in (double[][])[Noise(1003, seed: 1), new double[100], Noise(200, seed: 2).With(..120, -0.0)])
        {
            Assert.Equal(Bits(wide: false), Bits(wide: true));

            long[] Bits(bool wide)
            {
                double[] both = [.. x], forwards = [.. x];
                var filter = new ZeroPhaseFilter(Biquad.Butterworth(new(0.5, high), 1000)) { UsesWideVectors = wide };
                filter.Apply(both);
                filter.ApplyForwards(forwards);
                return [.. both.Concat(forwards).Select(BitConverter.DoubleToInt64Bits)];
            }
        }
    }

    private static double[] Prepared(double[] x, double rate, SignalRecipe recipe)
    {
        using var prepared = Preparation.Prepare(Channel(x, rate), recipe);
        return prepared.Longest.Samples.ToArray();
    }
}
