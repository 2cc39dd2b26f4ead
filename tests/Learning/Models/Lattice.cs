using Biosweep.Learning;
using Biosweep.Learning.Models;

namespace Biosweep.Tests.Learning.Models;

/// <summary>Three overlapping synthetic classes from a formula, so that another library can be given the same rows.</summary>
internal static class Lattice
{
    public static TrainingSet Training { get; } = Make(0, [.. Enumerable.Range(0, 39).Select(i => i < 20 ? 0 : i < 32 ? 1 : 2)]);

    public static Matrix Test { get; } = Make(101, [1, 2]).Rows;

    private static TrainingSet Make(int first, int[] labels) => Tables.Labelled(
        new(labels.Length, 3, [.. labels.SelectMany((label, i) => Enumerable.Range(0, 3)
            .Select(j => (first + i) * (7 + j) % (11 + 6 * j) / 4.0 + (j == label ? 1 : 0)))]),
        labels);
}
