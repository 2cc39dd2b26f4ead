using Biosweep.Learning;
using Biosweep.Learning.Kernels;
using Biosweep.Learning.Models;
using Biosweep.Learning.Models.Templates;
using static Biosweep.Tests.Learning.Models.Tables;

namespace Biosweep.Tests.Learning.Models;

public sealed class TemplatesTests
{
    /// <summary>The last row of class a lies nearer to class b's mean than to its own.</summary>
    private static readonly TrainingSet Fan = Labelled(Directions(0, 10, 20, 110, 130, 150), 0, 0, 0, 0, 1, 1);

    [Fact]
    public void The_score_is_half_of_1_plus_the_cosine_to_the_mean() => AssertClose(
        [(1 + Cos(20)) / 2, (1 + Cos(150)) / 2],
        Fit("templates", Labelled(Directions(0, 60, 200), 0, 0, 1))
            .Score(Directions(50).Select(value => 7 * value)).Values.ToArray());

    [Fact]
    public void With_all_the_most_similar_row_decides() =>
        AssertClose(
            [(1 + Cos(5)) / 2, (1 + Cos(15)) / 2], Fit("templates method=all", Fan).Score(Directions(115)).Values.ToArray());

    [Fact]
    public void Corrective_sets_a_misclassified_row_apart_and_takes_the_mean_again()
    {
        var templates = Template.Of(Fit("templates method=corrective iterations=1", Fan));

        Assert.Equal([[0, 1, 2], [3], [4, 5]], templates.Select(template => template.Members));
        AssertClose(Directions(10, 110, 140).Values.ToArray(), [.. templates.SelectMany(template => template.Shape)]);
    }

    [Fact]
    public void Corrective_stops_when_no_mistake_is_new() => Assert.Equal(
        Fit("templates method=corrective iterations=1", Fan).Saved(),
        Fit("templates method=corrective iterations=1000", Fan).Saved());

    [Fact]
    public void Stride_deals_rows_in_turn_into_as_many_clusters_as_the_size_needs() => Assert.Equal(
        [[0, 2], [1, 3], [4, 5]],
        Template.Of(Fit("templates method=stride cluster_size=3", Fan)).Select(template => template.Members));

    [Theory]
    [InlineData("kmeans")]
    [InlineData("correlation")]
    public void Clustering_finds_the_groups_within_a_class(string method)
    {
        var rows = Directions(0, 120, 240, 2, 122, 242, 4, 124, 244);
        var training = new TrainingSet(rows, Enumerable.Repeat(1, 9).ToArray(), ["absent", "b"]);

        var templates = Template.Of(Fit($"templates method={method} cluster_size=3", training));

        Assert.Equal([[0, 3, 6], [1, 4, 7], [2, 5, 8]],
            templates.Select(template => template.Members).OrderBy(members => members[0]));
        Assert.All(templates, template => Assert.Equal(1, template.Class));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void K_means_ends_with_every_row_at_its_nearest_centre(bool spherical)
    {
        var rows = Families.Directions(Noise(200, 4, seed: 1));

        var clusters = KMeans.Cluster(new(rows), 12, spherical, seed: 1, Workers.Serial);

        var centres = Array.ConvertAll(clusters, members => spherical
            ? Template.Mean(0, rows, members)!.Shape
            : [.. Enumerable.Range(0, 4).Select(column => members.Average(row => rows[row, column]))]);
        Assert.Equal(Enumerable.Range(0, 200), clusters.SelectMany(members => members).Order());
        Assert.All(clusters, (members, cluster) => Assert.All(members, row =>
            Assert.Same(centres[cluster], centres.MinBy(centre => RowMath.SquaredDistance(centre, rows.Row(row))))));
    }

    [Fact]
    public void Skipping_rows_by_the_triangle_inequality_changes_no_start()
    {
        var rows = Families.Directions(Noise(150, 3, seed: 1));
        var rng = new Rng(5);
        List<int> centres = [rng.Next(rows.Rows)];
        while (centres.Count < 20)
        {
            var distances = Distances(centres);
            var candidates = Enumerable.Range(0, 4).Select(_ => distances.Sum() * rng.NextDouble())
                .Select(target => Enumerable.Range(0, rows.Rows).First(row => distances[..(row + 1)].Sum() > target));
            centres.Add(candidates.MinBy(candidate => Distances([.. centres, candidate]).Sum()));
        }

        Assert.Equal(rows.TakeRows([.. centres]).Values, new KMeans(new(rows), 20, seed: 5, Workers.Serial).Centres.Values);

        double[] Distances(List<int> chosen) =>
            [.. Enumerable.Range(0, rows.Rows)
                .Select(row => chosen.Min(centre => RowMath.SquaredDistance(rows.Row(row), rows.Row(centre))))];
    }

    [Fact]
    public void Other_models_have_no_templates() => Assert.Empty(Template.Of(Fit("knn k=1", Fan)));

    private static double Cos(double degrees) => Math.Cos(double.DegreesToRadians(degrees));

    private static Matrix Directions(params double[] degrees) =>
        Rows([.. degrees.Select(angle => new[] { Cos(angle), Cos(angle - 90) })]);
}
