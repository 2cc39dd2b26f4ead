namespace Biosweep.Learning.Models.Trees;

/// <summary>All that decides the trees of a forest. Tree number i is the same whatever the forest's size.</summary>
/// <param name="Table">The training rows.</param>
/// <param name="Labels">Their classes.</param>
/// <param name="Weights">The weight of a draw of each class.</param>
/// <param name="Strata">The groups of rows that a tree draws from, with replacement.</param>
/// <param name="DrawsPerStratum">How many it draws from each.</param>
/// <param name="Tried">The columns tried at each node.</param>
/// <param name="MinLeaf">The fewest draws in a leaf.</param>
/// <param name="MaxDepth">The most forks above a leaf.</param>
/// <param name="Seed">Each tree's seed derives from this and its number.</param>
internal sealed record ForestPlan(
    RankedTable Table,
    int[] Labels,
    float[] Weights,
    int[][] Strata,
    int DrawsPerStratum,
    int Tried,
    int MinLeaf,
    int MaxDepth,
    ulong Seed)
{
    /// <summary>Roughly the nanoseconds that a tree takes.</summary>
    public double TreeCost => (10.0 + 20.0 * Tried) * Strata.Length * DrawsPerStratum + 2.0 * Labels.Length;
}
