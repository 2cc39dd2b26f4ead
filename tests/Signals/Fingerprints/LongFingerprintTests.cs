using Biosweep.Signals;
using Biosweep.Signals.Fingerprints;

namespace Biosweep.Tests.Signals.Fingerprints;

public sealed class LongFingerprintTests
{
    private static readonly double[] Noise = Draw(new(1), 1_200_000);

    [Fact]
    public void Anchors_do_not_depend_on_how_much_of_the_band_is_held()
    {
        var band = new FingerprintBand(Samples.From(Noise), step: 1.7);
        var whole = AnchorFinder.Find(band, windowLength: int.MaxValue);

        Assert.InRange(whole.Length, 500, 5000);
        Assert.Equal(whole, AnchorFinder.Find(band, windowLength: 10_000));
    }

    [Fact]
    public void The_crop_of_a_long_channel_finds_its_copy_at_the_right_time()
    {
        var crop = Fingerprint.Of([new(null, "mV", 1000, Samples.From(Noise))], new() { Start = 900, Duration = 20 });
        var copy = Fingerprint.Of([new(null, "mV", 1000, Samples.From(Noise.AsMemory(905_000, 10_000)))], new());

        var shared = Assert.Single(CopySearch.Find([crop, copy]));

        Assert.InRange(shared.FirstStart - shared.SecondStart, 904.99, 905.01);
        Assert.All(crop.Anchors, anchor => Assert.InRange(anchor.Position / crop.Rate, 900, 920));
    }

    private static double[] Draw(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
}
