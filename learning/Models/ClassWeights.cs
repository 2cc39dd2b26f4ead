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

    /// <summary>The weight of a row of each class, the heaviest being 1.</summary>
    public static float[] Of(GridPoint point, IReadOnlyList<string> classes, int[][] rowsByClass)
    {
        var setting = Parameter.At(point)!;
        var (weights, heaviest) = (new double[classes.Count], 0.0);
        for (var i = 0; i < weights.Length; i++)
        {
            weights[i] = setting.Word == "balanced" ? 1.0 / rowsByClass[i].Length
                : setting.ByClass is { } map && map.TryGetValue(classes[i], out var weight) ? weight
                : 1;
            heaviest = Math.Max(heaviest, weights[i]);
        }

        return Array.ConvertAll(weights, weight => (float)Math.Max(weight / heaviest, Lightest));
    }
}
