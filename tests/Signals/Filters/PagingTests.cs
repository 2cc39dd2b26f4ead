using Biosweep.Signals.Filters;
using static Biosweep.Tests.Signals.Features.Synthetic;

namespace Biosweep.Tests.Signals.Filters;

public sealed class PagingTests
{
    private static readonly double[] Long =
        [.. Noise(1_200_003, seed: 1).Select((value, i) => i % 1000 is > 500 and < 530 ? double.NaN : 5 + value)];

    private static readonly SignalRecipe Recipe = new() { Band = new(10, 400), Notch = 60, Harmonics = 3 };

    [Theory]
    [InlineData(null, false)]
    [InlineData(null, true)]
    [InlineData(360.0, false)]
    public void Pages_equal_the_whole_stretch_filtered_at_once(double? resample, bool causal)
    {
        var whole = All(new());
        ZeroPhaseFilter[] filters =
        [
            new(Biquad.Butterworth(Recipe.Band!, 1000)),
            .. Enumerable.Range(1, 3).Select(multiple => new ZeroPhaseFilter(Biquad.Notch(60 * multiple, 1000))),
        ];
        foreach (var filter in filters)
        {
            (causal ? (Action<Span<double>>)filter.ApplyForwards : filter.Apply)(whole);
        }

        using var expected = Preparation.Prepare(Channel(whole), new() { Resample = resample });

        AssertClose(expected.Longest.Samples.ToArray(), All(Recipe with { Resample = resample, Causal = causal }), 1e-12);
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData(null, PageBuffer.SharedRoom)]
    [InlineData(360.0, 50_000)]
    public void A_sample_has_one_value_whatever_the_room_and_the_order_of_reading(double? resample, int room)
    {
        var (recipe, random) = (Recipe with { Resample = resample }, new Random(1));
        var all = All(recipe);
        using var prepared = Preparation.Prepare(Channel(Long), recipe, room: room);

        for (int read = 0, start = 0; read < 60; read++)
        {
            start = read % 6 == 0 ? random.Next(all.Length) : Math.Min(start + random.Next(60_000), all.Length - 1);
            var length = Math.Min(1 + random.Next(read % 5 == 0 ? 300_000 : 40_000), all.Length - start);
            Assert.True(prepared.Longest.Read(start, length).Span.SequenceEqual(all.AsSpan(start, length)), $"Read {read}");
        }
    }

    [Fact]
    public void The_samples_between_two_times_come_as_a_piece_for_each_stretch()
    {
        using var prepared = Preparation.Prepare(Channel(Tones(3000).With(1000..1500, double.NaN)), SignalRecipe.Emg);

        var pieces = prepared.Between(0.75, 2);

        Assert.Equal([(0.75, 250), (1.5, 500)], pieces.Select(piece => (piece.Start, piece.Samples.Length)));
        Assert.Equal(prepared.Stretches[0].Samples[750..].ToArray(), pieces[0].Samples);
        Assert.Empty(prepared.Between(1.1, 1.4));
        Assert.Equal(2500, prepared.Between(double.NegativeInfinity, 1e12).Sum(piece => piece.Samples.Length));
    }

    private static double[] All(SignalRecipe recipe)
    {
        using var prepared = Preparation.Prepare(Channel(Long), recipe);
        return prepared.Longest.Read(0, prepared.Longest.Length).ToArray();
    }
}
