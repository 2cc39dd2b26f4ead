using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;
using Biosweep.Tests.Signals.Features;
using CsCheck;
using MathNet.Numerics.Statistics;
using static Biosweep.Tests.Signals.Features.Synthetic;
using Histogram = Biosweep.Signals.Numerics.Histogram;

namespace Biosweep.Tests.Signals.Numerics;

public sealed class NumericsTests
{
    /// <summary>Lengths that end anywhere in a vector, with many ties or none.</summary>
    private static readonly Gen<double[]> Values = Gen.OneOf(
        Gen.Int[-4, 4].Select(count => count / 10.0).Array[1, 90],
        Gen.Double[-1e3, 1e3].Array[1, 90]);

    [Fact]
    public void The_vector_logarithm_is_right_to_thirteen_digits() =>
        Gen.OneOf(Gen.Double[-700, 700].Select(Math.Exp), Gen.Double[0.5, 2]).Try(2000, x =>
            Assert.Equal(Math.Log(x), Lanes.Log(Vector512.Create(x))[3], 1e-13 * Math.Abs(Math.Log(x))));

    [Fact]
    public void Bisection_finds_the_median_of_sorting() =>
        Values.Try(300, values => Assert.Equal(values.Median(), Median.Of(values), 1e-12));

    [Fact]
    public void Bisection_ends_on_neighbouring_doubles() =>
        Assert.Equal(Math.BitIncrement(1.0), Median.Of([1, Math.BitIncrement(1.0), Math.BitIncrement(Math.BitIncrement(1.0))]));

    [Fact]
    public void Column_medians_take_only_the_rows_given() =>
        Gen.Select(Gen.Int[1, 20], Gen.Int[0, 29].ArrayUnique[1, 15]).Try(100, trial =>
        {
            var (width, rows) = trial;
            var table = Array.ConvertAll(Noise(30 * width, seed: width), value => Math.Round(value, 1));

            var medians = ColumnMedians.Of(rows, width, (row, values) => table.AsSpan(row * width, width).CopyTo(values));

            AssertClose(PlainFeatures.ColumnMedians(table, width, rows), medians, 1e-12);
        });

    [Theory]
    [InlineData(2001, 64)]
    [InlineData(2000, 400)]
    public void Column_medians_from_a_sample_are_exact_even_if_the_sample_misleads(int count, int size)
    {
        var (noise, sampled) = (Noise(count, seed: 1), new HashSet<int>());
        int[] rows = [.. Enumerable.Range(0, count)];

        // The first pass shows which rows are sampled, and the last column is high in those alone.
        var medians = ColumnMedians.OfSampled(rows, 5, Read, size);

        var table = new double[5 * count];
        Array.ForEach(rows, row => Read(row, table.AsSpan(5 * row, 5)));
        Assert.Equal(Median.OfColumns(table, 5), medians);

        void Read(int row, Span<double> values)
        {
            _ = sampled.Count < size && sampled.Add(row);
            double[] own = [noise[row], Math.Round(noise[row], 1), 7, row % 2, noise[row] + (sampled.Contains(row) ? 9 : 0)];
            own.CopyTo(values);
        }
    }

    [Fact]
    public void The_median_of_very_many_values_is_that_of_sorting()
    {
        var values = Noise(20_000, seed: 2);

        Assert.Equal(values.Median(), Median.Of(values), 1e-15);
    }

    [Fact]
    public void The_sliding_window_gives_the_plain_running_median() =>
        Gen.Select(Values, Gen.Int[0, 16]).Try(200, trial =>
            AssertClose(PlainFeatures.RunningMedian(trial.Item1, trial.Item2), Median.Running(trial.Item1, trial.Item2), 1e-12));

    [Fact]
    public void A_value_on_an_edge_falls_in_the_bin_that_starts_there() =>
        Values.Where(values => values.Min() < values.Max()).Try(300, values =>
            Assert.Equal(PlainFeatures.Histogram(values, 20), Histogram.Of(values, 20).Counts));

    [Fact]
    public void Equal_values_fill_the_middle_bin_and_have_no_shape()
    {
        Assert.Equal([0, 0, 3, 0], Histogram.Of([7, 7, 7], 4).Counts);
        Assert.Equal(new Moments(7, 0, 0, 0), Moments.Of([7, 7, 7]));
    }

    [Fact]
    public void Moments_are_those_of_the_population_but_for_the_deviation() =>
        Gen.Int[4, 40].Try(40, length =>
        {
            var x = Noise(length, seed: length);
            var (mean, deviation, skewness, kurtosis) = Moments.Of(x);

            AssertClose(
                [x.Mean(), x.StandardDeviation(), x.PopulationSkewness(), x.PopulationKurtosis()],
                [mean, deviation, skewness, kurtosis],
                1e-12);
        });
}
