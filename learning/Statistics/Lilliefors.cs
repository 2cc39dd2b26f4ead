using MathNet.Numerics;

namespace Biosweep.Learning.Statistics;

/// <summary>
/// Lilliefors' test of normality: Kolmogorov and Smirnov's distance D from the normal with the sample's own mean and deviation.
/// </summary>
internal static class Lilliefors
{
    private const int LeastValues = 4;
    private const int Line = 5;

    // Each line is a p, then the value of D√n that normal samples exceed with that chance, as a cubic in 1/√n. The cubics were
    // fitted to simulated samples of 4 to 4000 values, and level off beyond, so any n costs the same. The tests check them by
    // simulation.
    private static ReadOnlySpan<double> Quantiles =>
    [
        0.99, 0.3808, -0.2650, 0.6973, -1.0708,
        0.95, 0.4399, -0.3368, 0.9040, -1.2625,
        0.85, 0.4916, -0.1985, 0.1614, -0.2436,
        0.7, 0.5415, -0.0521, -0.5313, 0.6115,
        0.5, 0.6129, -0.0806, -0.3952, 0.3218,
        0.3, 0.7039, -0.2569, 0.3903, -0.8054,
        0.2, 0.7649, -0.3690, 0.8796, -1.5223,
        0.1, 0.8350, -0.1584, -0.1885, -0.1467,
        0.05, 0.9041, -0.0947, -0.5229, 0.1759,
        0.02, 1.0000, -0.2311, 0.0097, -0.6835,
        0.005, 1.1364, -0.5493, 1.3809, -2.8598,
        0.001, 1.2813, -0.9490, 3.1841, -5.8422,
    ];

    /// <summary>Tests finite values in ascending order. Null for fewer than four, or if all are equal.</summary>
    public static Significance? TestSorted(ReadOnlySpan<double> values)
    {
        var n = values.Length;
        if (n < LeastValues || values[0] == values[^1])
        {
            return null;
        }

        // Measured from the least value in units of the range, squares neither overflow nor vanish.
        var (least, range) = (values[0], values[^1] - values[0]);
        double mean = 0, squares = 0, distance = 0;
        foreach (var value in values)
        {
            mean += (value - least) / range / n;
        }

        foreach (var value in values)
        {
            var deviation = (value - least) / range - mean;
            squares += deviation * deviation;
        }

        var scale = Math.Sqrt(2 * squares / (n - 1));
        for (var i = 0; i < n; i++)
        {
            var expected = SpecialFunctions.Erfc((mean - (values[i] - least) / range) / scale) / 2;
            distance = Math.Max(distance, Math.Max((i + 1.0) / n - expected, expected - (double)i / n));
        }

        return new(distance, P(distance, n));
    }

    // Between quantiles, and beyond them, ln p is taken to be straight in D², as it is in Kolmogorov's tail.
    private static double P(double distance, int n)
    {
        var (squared, t) = (distance * distance * n, 1 / Math.Sqrt(n));
        var upper = Line;
        while (upper + Line < Quantiles.Length && Squared(upper) < squared)
        {
            upper += Line;
        }

        var along = (squared - Squared(upper - Line)) / (Squared(upper) - Squared(upper - Line));
        return Math.Min(1, Quantiles[upper - Line] * Math.Pow(Quantiles[upper] / Quantiles[upper - Line], along));

        double Squared(int at) =>
            Math.Pow(Quantiles[at + 1] + t * (Quantiles[at + 2] + t * (Quantiles[at + 3] + t * Quantiles[at + 4])), 2);
    }
}
