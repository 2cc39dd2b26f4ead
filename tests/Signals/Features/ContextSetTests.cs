using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Ecg.Context;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Numerics;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Features;

public sealed class ContextSetTests
{
    private static readonly Recording Annotated = new([Channel(Ecg(), EcgRate)]) { Annotations = Annotations() };

    [Theory]
    [InlineData(0, 256, new[]
    {
        -0.105003309, -0.093684162, 0.019108862, 0.000000000, 2.669751071, 0.043552478, 0.006739037, 0.124360732, -0.004573154,
        -0.004080177, -0.004080177, 0.005405393, 0.970397841, 0.106475155, 0.108516002, 0.410688997, 0.154062537, 0.066114580,
        -4.517778862, -0.016298921, -0.047098751, 0.054710639, 0.282608696, 0.040392113, 0.023894466, 0.040149402,
    })]
    [InlineData(3, 256, new[]
    {
        -0.495973979, -0.481449693, 0.050015557, -10.110150239, 11.744667268, 0.058591156, 0.014306398, 0.240199026, -0.029059689,
        -0.028208694, -0.028208694, 0.031990158, -0.517876772, 4.011130963, 4.040624805, 3.301925338, 2.282038841, 0.860763111,
        -3.636245732, 0.865234209, 0.785894711, 0.377014488, 0.130434783, -0.420222094, 0.484677989, -0.420222094,
    })]
    [InlineData(44, 100, new[]
    {
        0.003252035, 0.003252035, 0.003252035, -0.889284963, 0.000000000, 0.041440510, 0.149934192, -0.154996332, 0.000134766,
        0.000134766, 0.000134766, 0.000000000, 0.905989679, 0.368713576, 0.325756496, 0.498513238, 0.104158619, 0.000000000,
        -4.438440761, -0.013302702, -0.002425446, 0.000000000, 0.239130435, 0.050110174, -0.072338928, 0.018690266,
    })]
    public void A_beat_gives_the_values_of_NumPy(int row, double rate, double[] expected)
    {
        var signal = SignalRecipe.Ecg with { Resample = rate };
        var recipe = new FeatureRecipe([new() { Number = 1 }], signal, ["context"], new(20, 20));

        AssertClose(expected, FeatureExtractor.Extract(Annotated, recipe).Row(row), 1e-8);
    }

    [Fact]
    public void A_second_lead_has_the_values_that_it_has_alone()
    {
        var both = Annotated with { Channels = [Channel(Noise(Ecg().Length, seed: 1), EcgRate), Annotated.Channels[0]] };

        Assert.Equal(
            Annotated.Extract(SignalRecipe.Ecg, "context").Row(7), both.Extract(SignalRecipe.Ecg, "context").Row(7)[26..]);
    }

    [Theory]
    [InlineData(1, 5)]
    [InlineData(16, 3)]
    [InlineData(203, 7)]
    [InlineData(531, 4)]
    public void Similar_beats_are_those_that_a_plain_search_finds(int count, int width)
    {
        double[][] shapes = [.. Enumerable.Range(0, count).Select(beat => Noise(width, beat * beat))];
        var values = Noise(count, seed: -1);

        // The limit lies nearer to one pair's correlation than single precision can tell.
        var pair = Enumerable.Range(0, count).LastOrDefault(beat => beat < 200 && Correlation(0, beat) > 0.3);
        foreach (var limit in new[] { Correlation(0, pair) - 1e-10, Correlation(0, pair) + 1e-10 })
        {
            var similar = SimilarBeats.Summarise(new(count, width, (beat, row) => shapes[beat].CopyTo(row)), limit, values);

            for (var beat = 0; beat < count; beat++)
            {
                int[] nearby = [.. Enumerable.Range(0, count).Where(other => Math.Abs(other - beat) <= 200)];
                int[] alike = [.. nearby.Where(other => other == beat || Correlation(beat, other) > limit)];
                Assert.Equal((double)alike.Length / nearby.Length, similar.Share[beat]);
                Assert.Equal(alike.Average(other => values[other]), similar.Means[0][beat], 1e-12);
            }
        }

        double Correlation(int a, int b) =>
            Series.Dot(shapes[a], shapes[b]) / BeatTable.Norm(shapes[a]) / BeatTable.Norm(shapes[b]);
    }
}
