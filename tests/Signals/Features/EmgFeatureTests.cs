using Biosweep.Signals.Features.Emg;
using CsCheck;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Features;

public sealed class EmgFeatureTests
{
    /// <summary>Lengths that end anywhere in a vector or a batch; coarse rounding gives ties, zeros and repeats.</summary>
    private static readonly Gen<double[]> Signals = Gen.Select(Gen.Int[384, 2500], Gen.Bool, (length, coarse) =>
        Array.ConvertAll(Noise(length, seed: length), value => coarse ? Math.Round(4 * value) : value));

    [Theory]
    [InlineData("sodp", new[]
    {
        31.85604798, 18.46051316, 31.15628124, 18.46051316, 21.15961346, 4.298567144, 6.197934022, 5.264911696, 5.3982006,
        63.04565145, 17.92735755, 14.36187937, 16.69443519, 14.06197934, 92.00266578, 28.023992, 18.09396868, 27.79073642,
        18.09396868, 99.40019993, 31.4895035, 18.46051316, 30.98967011, 18.46051316, 0.2670564766, 0.4073069768, 0.3417234929,
        0.2179481225, 0.08166886458, 0.1146030368, 0.2470567459,
    })]
    [InlineData("entropy", new[]
    {
        3.453677784, 3.492326778, 4.314534421, 0.3788450749, 0.3736740841, 0.4439488267, 0.3995860758,
    })]
    [InlineData("entropy4", new[] { 3.453677784, 3.492326778, 0.3788450749, 0.3736740841 })]
    [InlineData("geometry", new[]
    {
        2.023838178, 0.1398687744, 281, 9.363545485, 10.6797153, 1.352941176, 1.523720812, 67.82702692, 0.4264448196,
        0.2838747817, 0.1557140573, -1.222992798, 5.580885059, 3.836071981, 0.1784256485, -1.511661317,
    })]
    [InlineData("classic", new[]
    {
        0.8879633251, 0.7311195359, 410.0647198, 175.2749084, 369.2102632, 0.5776856561, 1.898566855, 71.07600343, 46.875,
        0.413564017,
    })]
    public void A_set_gives_the_values_of_NumPy(string set, double[] expected) =>
        AssertClose(expected, Channel(Tones(3001)).Extract(new(), set).Row(0), 1e-8);

    /// <summary>The rows of the histogram study's table. Its slopes tell which bin is the fullest.</summary>
    [Theory]
    [InlineData(1.61, -0.005, 1095, 18.25, 5.48, 0.60, 7)]
    [InlineData(2.02, 0.042, 4262, 71.03, 1.41, 1.11, 10)]
    [InlineData(2.18, 0.075, 1711, 28.52, 3.51, 1.35, 11)]
    [InlineData(1.51, -0.023, 1276, 21.27, 4.70, 0.48, 6)]
    public void Geometry_reproduces_the_published_arithmetic(
        double range, double mode, int amo, double percent, double index, double slope, int bin)
    {
        // 6000 samples of mean 0 from 1 − range to 1: the mode's, and the rest spread evenly on both sides of it.
        var (min, centre, rest) = (1 - range, 1 - range + ((bin + 0.5) * range / 20), 6000 - amo - 2);
        var (below, above) = ((min + centre - (range / 20)) / 2, (1 + centre + (range / 20)) / 2);
        var lower = (int)Math.Round((min + 1 + (amo * centre) + (rest * above)) / (above - below));
        double[] z =
        [
            min, 1, .. Enumerable.Repeat(centre, amo),
            .. Enumerable.Range(0, lower).Select(i => min + (2 * (below - min) * (i + 0.5) / lower)),
            .. Enumerable.Range(0, rest - lower).Select(i => 1 - (2 * (1 - above) * (i + 0.5) / (rest - lower))),
        ];
        new Random(1).Shuffle(z);

        var row = Channel(z).Extract(new(), "geometry").Row(0);

        Assert.Equal([range, amo, percent, index, slope], row[2..6].Prepend(row[0]).Select(v => Math.Round(v, 2)));
        Assert.Equal(mode, row[1], 0.005);
    }

    [Fact]
    public void Bit_planes_and_vector_sums_give_the_plain_difference_plot() =>
        Gen.Select(Signals, Gen.Int[6, 200], (x, length) => x[..length]).Try(100, x =>
            AssertClose(PlainFeatures.Sodp(x), Channel(x).Extract(new(), "sodp").Row(0), 1e-12));

    [Fact]
    public void One_pass_gives_the_plain_classic_features() =>
        Signals.Try(20, x =>
            AssertClose(PlainFeatures.ClassicOverTime(x, 1000), Channel(x).Extract(new(), "classic").Row(0)[..7], 1e-12));

    [Fact]
    public void A_frame_to_a_lane_gives_the_plain_spectrogram() =>
        Signals.Try(20, x =>
        {
            var frames = PlainFeatures.Spectrogram(x);

            var spectrogram = new Spectrogram(x, 256);

            AssertClose([.. Enumerable.Range(0, 129).Select(bin => frames.Sum(frame => frame[bin]))], spectrogram.Power, 1e-12);
            AssertClose(
                [.. frames.Select(frame => PlainFeatures.Entropy(frame) / Math.Log(129))], [.. spectrogram.Entropies], 1e-12);
            Assert.Equal(
                frames.Select(frame =>
                    (double)Enumerable.Range(0, 129).First(bin => frame[..(bin + 1)].Sum() >= frame.Sum() / 2)),
                spectrogram.MedianFrequencies.ToArray());
        });

    [Fact]
    public void Silent_frames_are_left_out()
    {
        var spectrogram = new Spectrogram(Tones(896).With(256..640, 0), 128);

        Assert.Equal([0, 1, 4, 5], spectrogram.Seconds.ToArray());
    }

    [Fact]
    public void Prefix_sums_give_the_plain_entropy_at_each_scale()
    {
        var x = Array.ConvertAll(Noise(1001, seed: 1), value => value + 1000);

        var (scales, entropies) = ScaleEntropy.Of(x, 128);

        Assert.Equal([1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 26, 32, 40, 51, 64, 81], scales);
        AssertClose(PlainFeatures.ScaleEntropies(x, scales), entropies, 1e-12);
    }

    [Fact]
    public void Sign_words_give_the_plain_half_waves() =>
        Gen.OneOf(Signals, Gen.Int[100, 900].Select(Tones)).Try(40, x =>
        {
            var (peaks, durations) = PlainFeatures.HalfWaves(x, 500);

            using var waves = new HalfWaves(x, 500);

            Assert.Equal(peaks, waves.Peaks.ToArray());
            AssertClose(durations, [.. waves.Durations], 1e-11);
        });

    [Fact]
    public void A_square_wave_whose_half_waves_are_all_alike_has_no_skewness()
    {
        var table = Channel([.. Enumerable.Range(0, 1000).Select(i => i / 5 % 2 * 0.3)]).Extract(new(), "geometry");

        AssertClose([1, 0, 0, 0, 5, 0, 0, 0], table.Row(0)[8..], 1e-12);
    }
}
