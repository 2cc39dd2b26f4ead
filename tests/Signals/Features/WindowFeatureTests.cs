using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Features;

public sealed class WindowFeatureTests
{
    private static readonly string[] Sets = ["hudgins", "amplitude", "ar", "tdpsd", "spectrum", "level", "covariance"];

    [Theory]
    [InlineData("hudgins", new[] { 0.4928178664, 17, 27, 21.21216153 })]
    [InlineData(
        "amplitude",
        new[] { 0.5994978192, 25.13371119, 0.2958889362, 0.5330123625, 0.3140652811, 0.5042603093, 1.326584926, 50 })]
    [InlineData("ar", new[] { -0.8085490129, 0.4077622763, -0.3032438494, 0.1456468897 })]
    [InlineData("tdpsd", new[] { -0.9964075692, -0.9385137945, -0.9492819504, -0.9996503463, -0.9980966589, -0.9738268206 })]
    [InlineData("spectrum", new[] { 146.9185159, 164.7218475, -31.86052272 })]
    [InlineData("level", new[] { -0.007732231382, -0.9012675722, -0.2963332008, -0.8384779857, -0.6927522204, -0.8476413509 })]
    [InlineData("covariance", new[] { 0.1374681615, 0.1870210561, -0.7509967574, -0.3737294234, 0.4231188507, -1.498473111 })]
    public void The_last_columns_of_a_window_are_NumPys(string set, double[] expected)
    {
        var table = Record(Tones(3000).Chunk(1000)).Extract(new() { Window = 0.051, Step = 0.007 }, set);

        AssertClose(expected, table.Row(100)[^expected.Length..], 1e-9);
    }

    [Fact]
    public void A_window_among_overlapping_ones_has_the_values_that_it_has_alone() =>
        Gen.Select(Gen.Int[16, 140], Gen.Int[1, 60], Gen.Int[1, 3], Gen.Int[150, 700]).Try(25, trial =>
        {
            var (length, step, channels, total) = trial;
            double[][] signals = [.. Noise(channels * total, seed: total).Chunk(total)];

            var table = Record(signals).Extract(new() { Window = length / 1000.0, Step = step / 1000.0 }, Sets);

            Assert.Equal(((total - length) / step) + 1, table.Rows.Count);
            for (var row = table.Rows.Count - 1; row >= 0; row -= 1 + (table.Rows.Count / 12))
            {
                var alone = Record(signals.Select(x => x[(row * step)..((row * step) + length)])).Extract(new(), Sets);
                AssertClose(alone.Row(0), table.Row(row), 1e-9);
            }
        });

    [Fact]
    public void A_huge_artefact_leaves_no_error_in_the_windows_after_it()
    {
        var (clean, recipe) = (Noise(4000, seed: 1), new SignalRecipe { Window = 0.1, Step = 0.01 });

        var table = Channel(clean.With(50..51, 1e15)).Extract(recipe, Sets);

        Assert.Equal(Channel(clean).Extract(recipe, Sets).Row(6), table.Row(6));
    }

    [Fact]
    public void The_l_scale_is_half_the_mean_distance_between_samples() => Gen.Int[16, 300].Try(40, n =>
    {
        var x = Noise(n, seed: n);

        var table = Channel(x).Extract(new(), "amplitude.l_scale");

        AssertClose([x.Sum(a => x.Sum(b => Math.Abs(a - b))) / (2.0 * n * (n - 1))], table.Row(0), 1e-12);
    });

    [Theory]
    [InlineData(64)]
    [InlineData(128)]
    [InlineData(2048)]
    public void A_tone_has_its_own_mean_and_median_frequency(int length)
    {
        double[] tone = [.. Enumerable.Range(0, length).Select(i => 7 + Math.Sin(Math.Tau * i / 8))];

        AssertClose([125, 125], Channel(tone).Extract(new(), "spectrum").Row(0)[..2], 1e-9);
    }

    [Theory]
    [InlineData(2, 100)]
    [InlineData(9, 100)]
    [InlineData(40, 16)]
    public void The_covariance_is_the_matrix_logarithm_even_of_copied_channels_on_an_offset(int channels, int length)
    {
        double[][] signals = [.. Noise(channels * length, seed: 2).Select(x => 1e5 + x).Chunk(length)];
        signals[^1] = signals[0];
        var centred = Matrix<double>.Build.DenseOfRows(signals.Select(x => x.Select(value => value - x.Average())));
        var covariance = centred.TransposeAndMultiply(centred) / length;
        covariance += Matrix<double>.Build.DenseIdentity(channels) * (0.001 * covariance.Trace() / channels);
        var evd = covariance.Evd(Symmetricity.Symmetric);
        var logs = Matrix<double>.Build.DenseOfDiagonalVector(evd.D.Diagonal().PointwiseLog());
        var logarithm = evd.EigenVectors * logs * evd.EigenVectors.Transpose();

        var table = Record(signals).Extract(new(), "covariance");

        var expected =
            from i in Enumerable.Range(0, channels)
            from j in Enumerable.Range(i, channels - i)
            select logarithm[i, j] * (i == j ? 1 : Math.Sqrt(2));
        AssertClose([.. expected], table.Row(0), 1e-9);
    }

    [Fact]
    public void A_dead_channel_keeps_its_rows_with_zeros_and_is_counted()
    {
        var recording = Record([Noise(1000, seed: 1), [.. Enumerable.Repeat(0.3, 1000)]]);

        var table = recording.Extract(SignalRecipe.Emg with { Window = 0.2 }, "ar", "tdpsd", "spectrum");

        Assert.Equal((5, 1), (table.Rows.Count, table.FlatChannels));
        Assert.All(table.Blocks, block => Assert.All(block.Values.ToArray()[^block.Names.Count..], x => Assert.Equal(0, x)));
        Assert.StartsWith("Channel 2: Its value never changes.", Assert.Single(table.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_window_that_is_flat_in_every_channel_has_zeros_for_what_is_undefined()
    {
        var recording = Record(Noise(2000, seed: 1).Chunk(1000).Select(x => x.With(200..400, 0.1)));

        var table = recording.Extract(new() { Window = 0.2 }, "ar", "spectrum", "level.wl", "covariance", "amplitude.mfl");

        Assert.All(table.Row(1), value => Assert.Equal(0, value));
        Assert.All(table.Row(2), value => Assert.NotEqual(0, value));
    }

    [Fact]
    public void A_set_that_costs_the_others_rows_is_named()
    {
        var recipe = new SignalRecipe { Window = 0.5 };
        var (noise, cause) = (Noise(2000, seed: 1), "That is because of classic: all sets keep the same rows.");

        var flatWindow = Channel(noise.With(500..1000, 0)).Extract(recipe, "hudgins", "classic");
        var dead = Assert.Throws<UnusableSignalException>(
            () => Record([noise, new double[2000]]).Extract(recipe, "ar", "classic"));
        var ramp = Channel([.. noise[..500], .. Enumerable.Range(0, 500).Select(i => (double)i)])
            .Extract(recipe, "ar", "geometry");

        Assert.Equal($"Left out 1 flat window, the first at 0.5 s. {cause}", Assert.Single(flatWindow.Warnings));
        Assert.Equal($"It is flat in every window. {cause}", dead.Message);
        Assert.Contains("because of geometry:", Assert.Single(ramp.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Channels_of_different_rates_have_their_own_windows_but_no_covariance()
    {
        var (slow, recipe) = (Channel(Noise(750, seed: 2), 750), new SignalRecipe { Window = 0.2, Step = 0.01 });
        var recording = new Recording([Channel(Noise(1000, seed: 1)), slow]);

        var table = recording.Extract(recipe, "hudgins");

        AssertClose(Channel(Noise(750, seed: 2)[30..180], 750).Extract(new(), "hudgins").Row(0), table.Row(4)[4..], 1e-12);
        Assert.Contains(
            "covariance needs them alike",
            Assert.Throws<UnusableSignalException>(() => recording.Extract(recipe, "covariance")).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("hudgins.wl", "a/hudgins.wl:0 b/hudgins.wl:1")]
    [InlineData("level", "a/level.mav:01 a/level.wl:01 b/level.mav:01 b/level.wl:01")]
    [InlineData("covariance", "covariance.1_1:01 covariance.1_2:01 covariance.2_2:01")]
    [InlineData("covariance.1_2", "covariance.1_2:01")]
    public void Columns_say_which_channels_they_draw_on(string set, string expected) => Assert.Equal(
        expected.Split(' '),
        FeatureSets.Find(set)!.Columns(["a", "b"], null).Select(column => $"{column.Name}:{string.Concat(column.Channels)}"));

    [Theory]
    [InlineData("hudgins.rms")]
    [InlineData("hudgins.mav.mav")]
    [InlineData("sodp25.std1")]
    [InlineData("covariance.2_1")]
    [InlineData("covariance.0_1")]
    [InlineData("shape.07")]
    public void A_feature_that_a_set_lacks_is_not_found(string name) => Assert.Null(FeatureSets.Find(name));

    [Fact]
    public void A_pair_of_channels_that_the_rows_lack_is_refused() => Assert.Equal(
        "There is no feature covariance.1_2 in these rows; the last of covariance is covariance.1_1.",
        Assert.Throws<UnusableSignalException>(() => Channel(Noise(99, seed: 1)).Extract(new(), "covariance.1_2")).Message);

    private static Recording Record(IEnumerable<double[]> signals) => new([.. signals.Select(signal => Channel(signal))]);
}
