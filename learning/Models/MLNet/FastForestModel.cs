using Biosweep.Learning.Models.Trees;

namespace Biosweep.Learning.Models.MLNet;

/// <summary>ML.NET's random forest.</summary>
internal sealed class FastForestModel : OneAgainstAllModel
{
    private static readonly Parameter Leaves = Parameter.Whole("leaves", "The most leaves in a tree.", 2, 4096, 128);
    private static readonly Parameter MinLeaf = Parameter.Whole("min_leaf", "The fewest rows in a leaf.", 1, 1_000_000, 1);

    public override string Name => "fastforest";

    internal override string Summary => "ML.NET's random forest, one for each class against the rest.";

    internal override string MethodsPhrase => "ML.NET's FastForest, one class against the rest";

    internal override IReadOnlyList<Parameter> Parameters { get; } = [Trees, Leaves, MinLeaf, ClassWeights.Parameter];

    /// <summary>Each batch has a seed of its own, so that one forest can use many cores.</summary>
    private protected override int TreesPerBatch => 25;

    private protected override TreeEnsemble[][] Grow(WeightedExamples examples, GridPoint point, int trees, FitOptions options)
    {
        var batches = (trees + TreesPerBatch - 1) / TreesPerBatch;
        var ensembles = new TreeEnsemble[examples.Classes * batches];
        options.Workers.For(ensembles.Length, item =>
        {
            var (label, batch) = Math.DivRem(item, batches);
            var seed = Rng.SeedFor(options.Seed, batch);
            var drawn = examples.Draw(seed);
            var shape = new TreeShape(TreesPerBatch, Math.Min(Leaves.WholeAt(point), drawn.Count), MinLeaf.WholeAt(point));
            ensembles[item] = Trainers.FastForest(drawn, label, shape, Rng.SeedFor(seed, label));
        });
        return [.. ensembles.Chunk(batches)];
    }

    private protected override double Probability(double sum, int trees) => (1 + sum / Math.Max(trees, 1)) / 2;
}
