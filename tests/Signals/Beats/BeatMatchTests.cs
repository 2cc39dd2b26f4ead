using Biosweep.Signals;
using Biosweep.Signals.Beats;

namespace Biosweep.Tests.Signals.Beats;

public class BeatMatchTests
{
    [Theory]
    [InlineData(new[] { 1.15, 2.151 }, new[] { 1.0, 2 }, new[] { 0, -1 })]
    [InlineData(new[] { 0.88, 1.02 }, new[] { 1.0 }, new[] { -1, 0 })]
    [InlineData(new[] { 1.0 }, new[] { 0.88, 1.02 }, new[] { 1 })]
    [InlineData(new[] { 1.0, 1.2 }, new[] { 1.12, 1.22 }, new[] { 0, 1 })]
    public void A_beat_pairs_once_with_the_nearest_within_150_ms(double[] detected, double[] reference, int[] partners) =>
        Assert.Equal(partners, BeatMatch.Pair(detected, reference));

    [Fact]
    public void Beats_are_counted_outside_ventricular_flutter()
    {
        Annotation[] reference =
            [Beat(1), new(1.5, "+", false), Beat(2), new(3, "[", false), new(5, "]", false), Beat(6), new(8, "[", false)];

        var match = BeatMatch.Of([1.01, 1.5, 4, 5.98, 7, 9], reference);

        Assert.Equal([10, -20], match.Offsets);
        Assert.Equal((2, 1, 2), (match.Matched, match.Missed, match.Extra));
        Assert.Equal((2.0 / 3, 0.5), (match.Sensitivity, match.PositivePredictivity));
    }

    [Fact]
    public void A_ratio_of_no_beats_is_null()
    {
        Assert.Null(BeatMatch.Of([], [Beat(1)]).PositivePredictivity);
        Assert.Null(BeatMatch.Of([1], []).Sensitivity);
    }

    private static Annotation Beat(double seconds) => new(seconds, "N", IsBeat: true);
}
