using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Models.SupportVectors;

/// <summary>
/// What one grid point learned for every pair of classes. A pair's margin is its bias, plus each of its rows' coefficients times
/// the kernel. It is positive for the earlier class.
/// </summary>
/// <param name="Gamma">The kernel is exp(−gamma × d² / p), for p columns.</param>
/// <param name="Coefficients">For each stored row, its coefficient against each other class.</param>
/// <param name="Biases">By the earlier class and then the later.</param>
internal sealed record Machine(double Gamma, Matrix Coefficients, Matrix Biases)
{
    public const double MostGamma = 1e6;

    /// <summary>The bound on c times a class's weight, and so on a coefficient.</summary>
    public const double MostCost = 1e12;

    /// <summary>The machines' indexes, so that those with the same kernel follow each other.</summary>
    public static int[] InOrderOfGamma(Machine[] machines)
    {
        var order = Indexes.UpTo(machines.Length);
        Array.Sort(Array.ConvertAll(machines, machine => machine.Gamma), order);
        return order;
    }

    /// <summary>The kernel is 2^(this × d²).</summary>
    public double Log2Decay(int columns) => -Gamma / columns * Exponential.Log2E;

    public bool Uses(int row) => RowMath.Dot(Coefficients.Row(row), Coefficients.Row(row)) > 0;
}
