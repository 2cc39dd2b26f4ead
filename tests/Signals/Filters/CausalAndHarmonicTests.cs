using Biosweep.Signals.Filters;
using Biosweep.Tests.Signals.Simulation;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Filters;

public sealed class CausalAndHarmonicTests
{
    private static readonly SignalRecipe Causal = new() { Band = new(10, 200), Notch = 50, Harmonics = 2, Causal = true };

    [Fact]
    public void Causal_filters_match_SciPys_sosfilt_from_a_steady_state()
    {
        var y = Prepare(Tones(500), Causal);

        AssertClose([0.01201358276, -0.9898349803, -0.6206521327], [y[1], y[250], y[499]], 1e-9);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(300)]
    [InlineData(2500)]
    public void No_causal_sample_depends_on_a_later_one(int rate)
    {
        var (x, recipe) = (Noise(2000, seed: 1), Causal with { Resample = rate });

        var (whole, changed) = (Prepare(x, recipe), Prepare(x.With(1001.., 9), recipe));

        Assert.Equal(whole[..(rate + 1)], changed[..(rate + 1)]);
        Assert.NotEqual(whole[rate + 40], changed[rate + 40]);
    }

    [Theory]
    [InlineData(3, 150, false)]
    [InlineData(3, 200, true)]
    [InlineData(40, 450, false)]
    public void Harmonics_below_half_the_rate_are_removed(int harmonics, double hertz, bool remains)
    {
        var y = Prepare(TestSignals.Sine(8000, 1000, hertz, amplitude: 1), new() { Notch = 50, Harmonics = harmonics });

        Assert.Equal(remains ? 0.5 : 0, y[3000..5000].Average(value => value * value), 0.01);
    }

    [Theory]
    [InlineData(null, 2, "Harmonics need a notch; give one, or leave the harmonics out.")]
    [InlineData(50.0, 0, "The number of harmonics must be from 1 to 100, not 0.")]
    public void Harmonics_that_mean_nothing_are_refused(double? notch, int harmonics, string fault) =>
        Assert.Equal([fault], RecipeRules.Check(new() { Notch = notch, Harmonics = harmonics }));

    private static double[] Prepare(double[] values, SignalRecipe recipe)
    {
        using var prepared = Preparation.Prepare(Channel(values), recipe);
        return prepared.Longest.Samples.ToArray();
    }
}
