using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.Templates;

/// <summary>Template matching. A grid shares the scaled rows, and the rounds of the corrective method.</summary>
internal sealed class TemplatesModel : Model
{
    private static readonly Parameter Method = new("method", "How each class's templates are made.")
    {
        Default = new("method", Word: "mean"),
        Words = ["mean", "all", "corrective", "kmeans", "correlation", "stride"],
    };

    private static readonly Parameter Iterations = Parameter.Whole(
        "iterations", "The most rounds of correction. Only corrective takes it, and needs it.", 1, 1000);

    private static readonly Parameter ClusterSize = Parameter.Whole(
        "cluster_size", "The rows for each template. Only kmeans, correlation and stride take it, and need it.", 1, 1_000_000);

    public override string Name => "templates";

    internal override string Summary => "Each class has a family of shapes, and the shape most like the row wins.";

    internal override string MethodsPhrase => "families of templates matched by normalised dot product";

    internal override string Disclosure => Discloses("the features of its training rows, or means of them");

    internal override bool HasTemplates => true;

    internal override IReadOnlyList<Parameter> Parameters { get; } = [Method, Iterations, ClusterSize];

    internal override bool Clusters(GridPoint point) => MethodAt(point) is "kmeans" or "correlation";

    internal override double Cost(GridPoint[] points, FitSize size) => points.Sum(point =>
    {
        var (method, clusters) = (MethodAt(point), size.Train / ClusterSize.WholeAt(point, otherwise: 1));
        var templates = method switch { "mean" => size.Classes, "corrective" => size.Train / 10, _ => clusters };
        var passes = method is "kmeans" or "correlation" or "corrective" ? 10 / size.Classes : 0;
        return size.Columns * (5 * size.Train + templates * (size.Test + passes * size.Train) / 10);
    });

    internal override Scorer Read(ModelReader reader, int columns, int classes) => Families.Read(reader, columns, classes);

    private protected override IEnumerable<(string Parameter, string Message)> CheckTogether(GridPoint point)
    {
        var method = MethodAt(point);
        var needed = method switch
        {
            "corrective" => Iterations,
            "kmeans" or "correlation" or "stride" => ClusterSize,
            _ => null,
        };

        if (needed is not null && point.Find(needed.Name) is null)
        {
            yield return (Method.Name, $"templates with method: {method} needs {needed.Name}. It must be {needed.Allowed}.");
        }

        foreach (var setting in point.Settings.Where(setting => setting.Name != Method.Name && setting.Name != needed?.Name))
        {
            yield return (setting.Name,
                $"templates with method: {method} has no use for {setting.Name}. Remove it, or list that method by itself.");
        }
    }

    private protected override Scorer Train(TrainingSet training, GridPoint point, FitOptions options) =>
        new FamilyBuilder(training, options).Build(point);

    private protected override bool Shares(GridPoint first, GridPoint second) => true;

    private protected override Prediction[] SweepShared(TrainingSet training, Matrix test, GridPoint[] points, FitOptions options)
    {
        // All points share, so no other sweep needs the rows as they were.
        var (builder, directions) = (new FamilyBuilder(training, options), Families.Directions(test, options.OwnsRows));
        return InRisingOrder(points, Iterations, point =>
            new(builder.Build(point).ScoreDirections(directions, options.Workers), null));
    }

    private static string MethodAt(GridPoint point) => Method.At(point)!.Word!;

    private sealed class FamilyBuilder(TrainingSet training, FitOptions options)
    {
        private readonly Matrix _rows = Families.Directions(training.Rows, options.OwnsRows);
        private readonly int[][] _byClass = Indexes.ByGroup(training.Labels.Span, training.Classes.Count);
        private readonly RowDistances?[] _within = new RowDistances?[training.Classes.Count];
        private CorrectiveTrainer? _corrective;

        public Families Build(GridPoint point)
        {
            var method = MethodAt(point);
            if (method == "corrective")
            {
                return (_corrective ??= new(_rows, _byClass, options.Workers)).After(Iterations.WholeAt(point));
            }

            var size = method switch { "mean" => int.MaxValue, "all" => 1, _ => ClusterSize.WholeAt(point) };
            var groups = new int[_byClass.Length][][];
            for (var label = 0; label < groups.Length; label++)
            {
                var own = _byClass[label];
                var count = (own.Length - 1) / size + 1;
                var seed = Rng.SeedFor(options.Seed, label);
                var clusters = method is "kmeans" or "correlation"
                    ? KMeans.Cluster(Within(label), count, spherical: method == "correlation", seed, options.Workers)
                    : RoundRobin(own.Length, count);
                groups[label] = Array.ConvertAll(clusters, positions => Indexes.Pick(own, positions));
            }

            return Families.FromGroups(_rows, groups);
        }

        private RowDistances Within(int label) => _within[label] ??= new(_rows.TakeRows(_byClass[label]));

        private static int[][] RoundRobin(int rows, int clusters) =>
            Indexes.ByGroup(Array.ConvertAll(Indexes.UpTo(rows), row => row % clusters), clusters);
    }
}
