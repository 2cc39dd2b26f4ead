using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models;

/// <summary>The <c>weights</c> parameter, which says how much each class counts.</summary>
internal static class ClassWeights
{
    /// <summary>A class lighter than this, beside the heaviest, is raised to it: floats would lose it altogether.</summary>
    private const double Lightest = 1e-9;

    public static Parameter Parameter { get; } = new(
        "weights", "How much each class counts. A class that a map leaves out weighs 1.")
    {
        Default = new("weights", Word: "none"),
        Words = ["none", "balanced", "resampled"],
        TakesMap = true,
    };

    /// <summary>Whether equal numbers of rows are drawn from each class, in place of weighing them.</summary>
    public static bool Resamples(GridPoint point) => Parameter.At(point)?.Word == "resampled";

    public static bool Same(GridPoint first, GridPoint second) => Parameter.At(first)?.Text == Parameter.At(second)?.Text;

    /// <summary>The weight of a row of each class as the study gives it; <c>balanced</c> weights average 1.</summary>
    public static double[] Unscaled(GridPoint point, IReadOnlyList<string> classes, int[][] rowsByClass) =>
        Weigh(point, classes, rowsByClass, balancedTotal: (double)rowsByClass.Sum(rows => rows.Length) / classes.Count);

    /// <summary>The weight of a row of each class, the heaviest being 1.</summary>
    public static float[] Of(GridPoint point, IReadOnlyList<string> classes, int[][] rowsByClass)
    {
        var weights = Weigh(point, classes, rowsByClass, balancedTotal: 1);
        var heaviest = RowMath.Largest(weights);
        return Array.ConvertAll(weights, weight => (float)Math.Max(weight / heaviest, Lightest));
    }

    private static double[] Weigh(GridPoint point, IReadOnlyList<string> classes, int[][] rowsByClass, double balancedTotal)
    {
        var (setting, weights) = (Parameter.At(point)!, new double[classes.Count]);
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = setting.Word == "balanced" ? balancedTotal / rowsByClass[i].Length
                : setting.ByClass is { } map && map.TryGetValue(classes[i], out var weight) ? weight
                : 1;
        }

        return weights;
    }
}
