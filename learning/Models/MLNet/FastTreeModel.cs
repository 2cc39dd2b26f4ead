using Biosweep.Learning.Kernels;
using Biosweep.Learning.Models.Trees;

namespace Biosweep.Learning.Models.MLNet;

/// <summary>ML.NET's gradient-boosted trees.</summary>
internal sealed class FastTreeModel : OneAgainstAllModel
{
    private static readonly Parameter Leaves = Parameter.Whole("leaves", "The most leaves in a tree.", 2, 4096, 20);

    private static readonly Parameter MinLeaf = Parameter.Whole(
        "min_leaf", "The fewest rows in a leaf. Without it, a twentieth of the training rows, from 1 to 10.", 1, 1_000_000);

    private static readonly Parameter Rate = Parameter.Real("rate", "The learning rate.", 0.001, 1, 0.2);

    public override string Name => "fasttree";

    internal override string Summary => "ML.NET's gradient-boosted trees, one series for each class against the rest.";

    internal override string MethodsPhrase => "ML.NET's gradient-boosted FastTree, one class against the rest";

    internal override IReadOnlyList<Parameter> Parameters { get; } = [Trees, Leaves, MinLeaf, Rate, ClassWeights.Parameter];

    private protected override int TreesPerBatch => MostTrees;

    private protected override TreeEnsemble[][] Grow(WeightedExamples examples, GridPoint point, int trees, FitOptions options)
    {
        var drawn = examples.Draw(options.Seed);
        var minLeaf = MinLeaf.WholeAt(point, otherwise: Math.Clamp(drawn.Count / 20, 1, 10));
        var shape = new TreeShape(trees, Math.Min(Leaves.WholeAt(point), drawn.Count), minLeaf);
        var ensembles = new TreeEnsemble[examples.Classes][];
        options.Workers.For(ensembles.Length, label =>
        {
            var seed = Rng.SeedFor(options.Seed, label);
            ensembles[label] = [Trainers.FastTree(drawn, label, shape, Rate.NumberAt(point), seed)];
        });
        return ensembles;
    }

    private protected override double Probability(double sum, int trees)
    {
        var odds = Exponential.Exp2(-Math.Abs(sum) * Exponential.Log2E);
        return (sum > 0 ? 1 : odds) / (1 + odds);
    }
}
