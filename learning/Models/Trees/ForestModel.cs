using Biosweep.Learning.Kernels;
using Biosweep.Learning.Serialization;

namespace Biosweep.Learning.Models.Trees;

/// <summary>Breiman's random forest, and bagging. The first trees of the largest forest in a grid are the smaller ones.</summary>
internal sealed class ForestModel(string name, string phrase, string summary, Func<int, int> columnsTried) : Model
{
    /// <summary>A sweep scores its trees and frees them once they have drawn this many rows, which bounds its memory.</summary>
    private const int RowsPerBatch = 1 << 23;

    private static readonly Parameter Trees = Parameter.Whole("trees", "How many trees vote.", 1, 10_000, 100);

    private static readonly Parameter MinLeaf = Parameter.Whole(
        "min_leaf", "The fewest rows of a tree's sample, repeats included, that a leaf may hold.", 1, 1_000_000, 1);

    private static readonly Parameter MaxDepth = Parameter.Whole(
        "max_depth", "The most splits between the root and a leaf. Without it, trees grow until they are pure.", 1, 1000);

    public static ForestModel Forest { get; } = new(
        "forest",
        "random forests",
        "Trees on bootstrap samples vote; each split tries a few columns at random.",
        columns => (int)Math.Sqrt(columns));

    public static ForestModel Bagging { get; } = new(
        "bagging",
        "bagged decision trees",
        "Trees on bootstrap samples vote; each split tries every column.",
        columns => columns);

    public override string Name => name;

    internal override string Summary => summary;

    internal override string MethodsPhrase => phrase;

    internal override IReadOnlyList<Parameter> Parameters { get; } = [Trees, ClassWeights.Parameter, MinLeaf, MaxDepth];

    internal override double Cost(GridPoint[] points, FitSize size) =>
        30 * size.Train * size.Columns
        + points.Max(point => Trees.WholeAt(point)) * (size.Train * (10 + 20 * columnsTried((int)size.Columns)) + 15 * size.Test);

    internal override Scorer Read(ModelReader reader, int columns, int classes)
    {
        var ensembles = TreeEnsemble.Read(reader, columns, classes);
        ModelReader.Require(ensembles.Length > 0, "it has no trees");
        return new Fitted(ensembles, classes, null);
    }

    internal ForestPlan Plan(TrainingSet training, GridPoint point, FitOptions options)
    {
        var rows = training.Rows;
        var byClass = Indexes.ByGroup(training.Labels.Span, training.Classes.Count);
        int[][] strata = ClassWeights.Resamples(point) ? byClass : [Indexes.UpTo(rows.Rows)];
        return new(
            new(rows, options.Workers),
            training.Labels.ToArray(),
            ClassWeights.Of(point, training.Classes, byClass),
            strata,
            strata.Min(stratum => stratum.Length),
            columnsTried(rows.Columns),
            MinLeaf.WholeAt(point),
            MaxDepth.WholeAt(point, otherwise: int.MaxValue),
            options.Seed);
    }

    private protected override Scorer Train(TrainingSet training, GridPoint point, FitOptions options)
    {
        var builder = new ForestBuilder(Plan(training, point, options), options.Workers);
        return new Fitted(builder.Grow(Trees.WholeAt(point)), training.Classes.Count, builder.Importance());
    }

    private protected override bool Shares(GridPoint first, GridPoint second) => ClassWeights.Same(first, second)
        && MinLeaf.WholeAt(first) == MinLeaf.WholeAt(second) && MaxDepth.WholeAt(first) == MaxDepth.WholeAt(second);

    private protected override Prediction[] SweepShared(TrainingSet training, Matrix test, GridPoint[] points, FitOptions options)
    {
        var builder = new ForestBuilder(Plan(training, points[0], options), options.Workers);
        var votes = new Matrix(test.Rows, training.Classes.Count);
        var batch = Math.Max(64, RowsPerBatch / training.Rows.Rows);
        return InRisingOrder(points, Trees, point =>
        {
            var trees = Trees.WholeAt(point);
            while (builder.Grown < trees)
            {
                TreeEnsemble.AddLeaves(builder.Grow(Math.Min(batch, trees - builder.Grown)), test, votes, options.Workers);
            }

            var shares = votes.Copy();
            RowMath.Divide(shares.Values, trees);
            return new(shares, builder.Importance());
        });
    }

    private sealed class Fitted(TreeEnsemble[] ensembles, int classes, double[]? importance) : Scorer
    {
        public override double[]? Importance => importance;

        public override Matrix Score(Matrix rows, Workers workers)
        {
            var votes = new Matrix(rows.Rows, classes);
            TreeEnsemble.AddLeaves(ensembles, rows, votes, workers);
            RowMath.Divide(votes.Values, ensembles.Sum(ensemble => ensemble.Roots.Length));
            return votes;
        }

        public override void Write(ModelWriter writer) => TreeEnsemble.Write(writer, ensembles);
    }
}
