using Biosweep.Learning.Models.Trees;

namespace Biosweep.Learning.Models.MLNet;

/// <summary>ML.NET's random forest.</summary>
internal sealed class FastForestModel : OneAgainstAllModel
{
    private static readonly Parameter Leaves = Parameter.Whole("leaves", "The most leaves in a tree.", 2, 4096, 128);
    private static readonly Parameter MinLeaf = Parameter.Whole("min_leaf", "The fewest rows in a leaf.", 1, 1_000_000, 1);

    public override string Name => "fastforest";

    internal override string Summary => "ML.NET's random forest, one for each class against the rest.";

    internal override IReadOnlyList<Parameter> Parameters { get; } = [Trees, Leaves, MinLeaf, ClassWeights.Parameter];

    /// <summary>Each lot has a seed of its own, so that one forest can use many cores.</summary>
    private protected override int Lot => 25;

    private protected override Grove[][] Grow(Lesson lesson, GridPoint point, int trees, FitOptions options)
    {
        var lots = (trees + Lot - 1) / Lot;
        var groves = new Grove[lesson.Classes * lots];
        options.Workers.For(groves.Length, item =>
        {
            var (label, lot) = Math.DivRem(item, lots);
            var seed = Rng.SeedFor(options.Seed, lot);
            var examples = lesson.Examples(seed);
            var shape = new TreeShape(Lot, Math.Min(Leaves.WholeAt(point), examples.Count), MinLeaf.WholeAt(point));
            groves[item] = Trainers.FastForest(examples, label, shape, Rng.SeedFor(seed, label));
        });
        return [.. groves.Chunk(lots)];
    }

    private protected override double Probability(double sum, int trees) => (1 + sum / Math.Max(trees, 1)) / 2;
}
