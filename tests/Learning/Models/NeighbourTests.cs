using Biosweep.Learning;
using Biosweep.Learning.Kernels;
using Biosweep.Learning.Models;
using Biosweep.Learning.Models.Neighbours;
using Biosweep.Learning.Steps;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Models;

public sealed class NeighbourTests
{
    /// <summary>Its mean is 0 and its deviation 1, so standardising changes nothing.</summary>
    private static readonly TrainingSet Line = Labelled(Rows([-1], [1], [-1], [1]), 0, 1, 2, 1);

    public static TheoryData<int, int, string> Searches => new MatrixTheoryData<int, int, string>(
        [40, 1100], [1, 7, 23], ["noise", "ties", "far from 0", "tiny", "outliers", "correlated"]);

    [Fact]
    public void Votes_are_weighted_by_inverse_distance() =>
        AssertClose([1 / 7.0, 6 / 7.0, 0], Fit("knn k=3", Line).Score(Rows([0.5])).Values.ToArray());

    [Fact]
    public void Neighbours_at_distance_0_take_all_the_weight() =>
        Assert.Equal([0.5, 0, 0.5], Fit("knn k=4", Line).Score(Rows([-1])).Values);

    [Fact]
    public void Equal_distances_go_to_the_earlier_row() =>
        Assert.Equal([0.5, 0.5, 0], Fit("knn k=2", Line).Score(Rows([0])).Values);

    [Fact]
    public void A_row_one_spread_away_counts_half() =>
        AssertClose([1 / 6.0, 4 / 6.0, 1 / 6.0], Fit("pnn spread=2", Line).Score(Rows([1])).Values.ToArray());

    [Fact]
    public void The_nearest_class_wins_where_every_term_would_underflow() =>
        Assert.Equal([0, 1, 0], Fit("pnn spread=0.01", Line).Score(Rows([500])).Values);

    [Theory]
    [MemberData(nameof(Searches))]
    public void Each_search_finds_what_sorting_all_distances_finds(int count, int columns, string kind)
    {
        Func<double, double> shape = kind switch
        {
            "ties" => Math.Round,
            "far from 0" => value => 1e6 + value,
            "tiny" => value => value * 1e-25,
            "outliers" => value => Math.Pow(value, 29),
            _ => value => value,
        };
        var (rows, queries) = (Noise(count, columns, seed: 1).Select(shape), Noise(15, columns, seed: 2).Select(shape));
        var k = kind == "correlated" ? count / 4 : 9;
        if (kind == "correlated")
        {
            (rows, queries) = (AlongALine(rows), AlongALine(queries));
        }

        AssertNearest(new FilteredScan(rows));
        AssertNearest(new KdTree(rows));

        void AssertNearest(NeighbourSearch search)
        {
            var found = new Neighbour[queries.Rows][];
            search.Find(queries, k, Workers.Serial, (query, nearest) => found[query] = nearest.ToArray());
            Assert.All(found, (nearest, query) => Assert.Equal(
                Enumerable.Range(0, count)
                    .Select(row => new Neighbour(RowMath.SquaredDistance(queries.Row(query), rows.Row(row)), row))
                    .OrderBy(neighbour => neighbour.SquaredDistance)
                    .Take(k),
                nearest));
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(2)]
    public void Sums_by_tiles_equal_the_plain_formula(double spread)
    {
        var (training, test) = (Blobs([600, 270, 5], columns: 5, gap: 1), Noise(200, 5, seed: 2));
        var scale = Standardiser.Fit(training.Rows);
        var (rows, queries) = (scale.Apply(training.Rows), scale.Apply(test));

        var scores = Fit(FormattableString.Invariant($"pnn spread={spread}"), training).Score(test);

        for (var query = 0; query < test.Rows; query++)
        {
            double[] distances = [.. Enumerable.Range(0, rows.Rows)
                .Select(row => RowMath.SquaredDistance(queries.Row(query), rows.Row(row)))];
            var (sums, least) = (new double[3], distances.Min());
            for (var row = 0; row < rows.Rows; row++)
            {
                sums[training.Labels.Span[row]] += Math.Pow(2, -(distances[row] - least) / (spread * spread));
            }

            AssertClose(sums.Select(sum => sum / sums.Sum()), scores.Row(query).ToArray(), 1e-11);
        }
    }

    private static Matrix AlongALine(Matrix noise) => Rows([.. Enumerable.Range(0, noise.Rows)
        .Select(row => noise.Row(row).ToArray().Select(value => noise[row, 0] + value / 1e4).ToArray())]);
}
