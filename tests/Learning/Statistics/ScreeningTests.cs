using System.Text.Json.Nodes;
using Biosweep.Learning;
using Biosweep.Learning.Statistics;

namespace Biosweep.Tests.Learning.Statistics;

public class ScreeningTests
{
    // Made with SciPy's mannwhitneyu and statsmodels' lilliefors.
    private static readonly JsonArray Cases =
        JsonNode.Parse(File.ReadAllText(Repository.PathOf("tests/Learning/Statistics/screening.json")))!.AsArray();

    public static TheoryData<string> Names => [.. Cases.Select(entry => (string)entry!["name"]!)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_tests_agree_with_SciPy_and_statsmodels(string name)
    {
        var expected = Cases.Single(entry => (string)entry!["name"]! == name)!;
        double[] a = [.. expected["a"]!.AsArray().GetValues<double>()], b = [.. expected["b"]!.AsArray().GetValues<double>()];
        int[] labels = [.. a.Select(_ => 0), .. b.Select(_ => 1)];

        var tests = Screening.Describe(new(new Matrix(labels.Length, 1, [.. a, .. b]), labels, ["a", "b"]), 0);

        var rankSum = Assert.Single(tests.Pairs).RankSum;
        Assert.Equal((double)expected["u"]!, rankSum.Statistic);
        Assert.Equal((double)expected["p"]!, rankSum.P, 1e-9);
        foreach (var (found, wanted) in tests.Normality.Zip([expected["lilliefors_a"]!, expected["lilliefors_b"]!]))
        {
            var p = (double)wanted["p_roughly"]!;
            Assert.Equal((double)wanted["d"]!, found!.Value.Statistic, 1e-9);
            Assert.Equal(p, found.Value.P, p < 0.2 ? 0.01 : 0.03);
        }
    }

    [Theory]
    [InlineData(4, 5000)]
    [InlineData(9, 5000)]
    [InlineData(60, 3000)]
    [InlineData(1500, 400)]
    public void Lilliefors_p_is_uniform_on_normal_samples(int size, int samples)
    {
        var random = new Random(size);
        var ps = Enumerable.Range(0, samples)
            .Select(_ => Lilliefors.TestSorted([.. random.Gaussians(size).Order()])!.Value.P).ToList();

        foreach (var level in new[] { 0.01, 0.05, 0.2, 0.6 })
        {
            Assert.Equal(
                level,
                ps.Count(p => p < level) / (double)samples,
                3.5 * Math.Sqrt(level * (1 - level) / samples) + 0.1 * level);
        }
    }

    [Fact]
    public void Lilliefors_tells_a_slight_skew_from_none_in_100000_values()
    {
        var normal = new Random(1).Gaussians(100_000).Order().ToArray();

        Assert.InRange(Lilliefors.TestSorted(normal)!.Value.P, 0.05, 1);
        Assert.InRange(Lilliefors.TestSorted([.. normal.Select(x => Math.Exp(0.05 * x))])!.Value.P, 0, 1e-4);
    }

    [Fact]
    public void Lilliefors_needs_four_values_that_differ_and_ignores_their_scale()
    {
        Assert.Null(Lilliefors.TestSorted([1, 2, 3]));
        Assert.Null(Lilliefors.TestSorted([7, 7, 7, 7, 7]));
        Assert.Equal(
            Lilliefors.TestSorted([1, 2, 3, 9])!.Value.P,
            Lilliefors.TestSorted([1e-200, 2e-200, 3e-200, 9e-200])!.Value.P,
            1e-12);
    }

    [Fact]
    public void Separate_small_samples_get_the_exact_p_of_two_orderings_in_all()
    {
        Assert.Equal(2.0 / 20, RankSum.TestSorted([1, 2, 3], [4, 5, 6]).P, 1e-15);
        Assert.Equal(2.0 / 19, RankSum.TestSorted([0], [.. Enumerable.Range(1, 18).Select(i => (double)i)]).P, 1e-15);
    }

    [Fact]
    public void Equal_values_or_an_empty_sample_show_no_difference()
    {
        Assert.Equal(1, RankSum.TestSorted([5, 5, 5], [5, 5]).P);
        Assert.Equal(1, RankSum.TestSorted([], [1, 2]).P);
    }

    [Fact]
    public void A_feature_is_kept_if_any_pair_of_classes_differs_in_it() =>
        Assert.Equal([1, 3], Screening.Keep(Table((label, i) => [i, label == 2 ? 100 + i : i, 7, label * 100 + i]), 0.05));

    [Fact]
    public void If_no_feature_differs_the_nearest_to_it_is_kept() =>
        Assert.Equal([2], Screening.Keep(Table((label, i) => [i, 7, i + label * 0.6]), 0.05));

    // The fourth class has no row.
    private static LabelledRows Table(Func<int, int, double[]> row)
    {
        int[] labels = [.. Enumerable.Range(0, 36).Select(i => i % 3)];
        double[] values = [.. labels.SelectMany((label, i) => row(label, i / 3))];
        return new(new Matrix(labels.Length, values.Length / labels.Length, values), labels, ["a", "b", "c", "d"]);
    }
}
