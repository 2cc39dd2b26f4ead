using System.Runtime.Intrinsics;
using Biosweep.Learning;
using Biosweep.Learning.Kernels;
using Biosweep.Tests.Learning.Models;

namespace Biosweep.Tests.Learning.Kernels;

public sealed class KernelTests
{
    [Fact]
    public void Powers_of_two_match_the_library_s_and_do_not_depend_on_the_lane()
    {
        double[] exponents = [.. Enumerable.Range(0, 10_003).Select(i => i * -0.10203)];
        var powers = new double[exponents.Length];

        Exponential.Exp2(exponents, top: 0, scale: 1, powers);

        Assert.All(exponents, (x, i) => Assert.Equal(1, powers[i] / Math.Pow(2, x), 7e-16));
        Assert.Equal(exponents.Select(Exponential.Exp2), powers);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(-3, 0.125)]
    [InlineData(-1022, 0)]
    [InlineData(-1e300, 0)]
    [InlineData(double.NegativeInfinity, 0)]
    public void Whole_powers_are_exact_until_they_underflow(double exponent, double power) =>
        Assert.Equal(power, Exponential.Exp2(exponent));

    [Fact]
    public void The_logarithm_is_the_library_s() => Assert.All(
        [1e-9, 0.001, 1 / 7.0, 0.499999, 0.5, 0.999, 1, 12345.6], x => Assert.Equal(Math.Log(x), Exponential.Log(x), 1e-14));

    [Fact]
    public void Sums_along_a_row_of_any_length_match_plain_ones() => Assert.All(Enumerable.Range(0, 35), length =>
    {
        var (a, b) = (Tables.Noise(1, length, seed: 1).Values.ToArray(), Tables.Noise(1, length, seed: 2).Values.ToArray());

        Assert.Equal(a.Sum(), RowMath.Sum(a), 1e-12);
        Assert.Equal(a.Zip(b, (x, y) => x * y).Sum(), RowMath.Dot(a, b), 1e-12);
        Assert.Equal(a.Zip(b, (x, y) => (x - y) * (x - y)).Sum(), RowMath.SquaredDistance(a, b), 1e-12);
        Assert.Equal(a.Append(double.NegativeInfinity).Max(), RowMath.Largest(a));
    });

    [Fact]
    public void Distances_to_many_rows_are_exactly_those_to_each() => Assert.All(Enumerable.Range(1, 33), width =>
    {
        var (rows, distances) = (Tables.Noise(11, width, seed: 1), new double[10]);

        RowMath.SquaredDistances(rows.Row(10), rows.Values, distances);

        Assert.Equal(Enumerable.Range(0, 10).Select(row => RowMath.SquaredDistance(rows.Row(10), rows.Row(row))), distances);
    });

    [Fact]
    public void The_merge_sort_is_the_library_s_stable_sort() => Assert.All(Enumerable.Range(0, 70), count =>
    {
        var table = Tables.Noise(count, 2, seed: 1).Select(value => Math.Round(4 * value) + 0.5);
        var rows = Indexes.UpTo(count);

        new ColumnSorter(count).Sort(rows, table, column: 1);

        Assert.Equal(Enumerable.Range(0, count).OrderBy(row => table[row, 1]), rows);
    });

    [Theory]
    [InlineData(2047, 0, 1)]
    [InlineData(2048, 0, 1)]
    [InlineData(5000, 0, 1e200)]
    [InlineData(5000, -7, 1e-9)]
    public void Dealing_by_digits_keeps_the_stable_order(int count, double centre, double spread)
    {
        var table = Tables.Noise(count, 2, seed: 1).Select(value => centre + spread * (Math.Round(400 * value) + 0.5));
        var rows = Indexes.UpTo(count);

        new ColumnSorter(count).Sort(rows, table, column: 1);

        Assert.Equal(Enumerable.Range(0, count).OrderBy(row => table[row, 1]), rows);
    }

    [Fact]
    public unsafe void Packing_by_a_shuffle_keeps_the_chosen_lanes_in_order()
    {
        int[] lanes = [11, 5, 8, 2, 40, 7, 1, 9];
        var packed = stackalloc int[lanes.Length];
        for (var chosen = 0u; chosen < 256; chosen++)
        {
            int[] expected = [.. lanes.Where((_, lane) => (chosen >> lane & 1) != 0)];

            VectorPartition.Pack(Vector256.Create(lanes), chosen, VectorPartition.Shuffles, packed);

            Assert.Equal(expected, new Span<int>(packed, expected.Length).ToArray());
        }
    }

    [Theory]
    [InlineData(0, 1e9)]
    [InlineData(10, 1)]
    [InlineData(10, 3e6)]
    [InlineData(10, 1e12)]
    public void Batches_cover_each_step_once(int steps, double cost)
    {
        List<int> batched = [], inTurn = [];

        Workers.Serial.InBatches(steps, cost, (from, to) => batched.AddRange(Enumerable.Range(from, to - from)));
        Workers.Serial.InSequence(steps, cost, (from, to) => inTurn.AddRange(Enumerable.Range(from, to - from)));

        Assert.Equal(Enumerable.Range(0, steps), batched.Order());
        Assert.Equal(Enumerable.Range(0, steps), inTurn);
    }
}
