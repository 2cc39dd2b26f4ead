using MathNet.Numerics.Distributions;

namespace Biosweep.Tests.Learning.Statistics;

internal static class Draws
{
    public static double Gaussian(this Random random) => Normal.Sample(random, 0, 1);

    public static double[] Gaussians(this Random random, int count) => [.. Normal.Samples(random, 0, 1).Take(count)];
}
