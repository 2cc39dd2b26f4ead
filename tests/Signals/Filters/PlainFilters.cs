using Biosweep.Signals.Filters;
using MathNet.Numerics;

namespace Biosweep.Tests.Signals.Filters;

/// <summary>The filters as a textbook gives them, for the tests and the benchmarks to compare with.</summary>
internal static class PlainFilters
{
    public static double[] ZeroPhase(Biquad[] sections, double[] x)
    {
        var pad = 3 * ((2 * sections.Length) + 1);
        double[] y =
        [
            .. x[1..(pad + 1)].Reverse().Select(value => (2 * x[0]) - value),
            .. x,
            .. x[^(pad + 1)..^1].Reverse().Select(value => (2 * x[^1]) - value),
        ];
        for (var pass = 0; pass < 2; pass++)
        {
            foreach (var (b0, b1, b2, a1, a2) in sections)
            {
                double x1 = y[0], x2 = x1, y1 = x1 * (b0 + b1 + b2) / (1 + a1 + a2), y2 = y1;
                for (var i = 0; i < y.Length; i++)
                {
                    var output = (b0 * y[i]) + (b1 * x1) + (b2 * x2) - (a1 * y1) - (a2 * y2);
                    (x2, x1, y2, y1, y[i]) = (x1, y[i], y1, output, output);
                }
            }

            Array.Reverse(y);
        }

        return y[pad..^pad];
    }

    public static double[] Resample(double[] x, int up, int down)
    {
        var reach = 10 * Math.Max(up, down);
        var taps = Enumerable.Range(-reach, (2 * reach) + 1)
            .Select(tap => (double)tap / reach)
            .Select(place => Trig.Sinc(10 * place) * SpecialFunctions.BesselI0(5 * Math.Sqrt(1 - (place * place))))
            .ToArray();
        var gain = up / taps.Sum();
        var y = new double[(((long)x.Length * up) + down - 1) / down];
        for (long i = 0; i < y.Length; i++)
        {
            var last = (i * down) + reach;
            for (var k = Math.Min(last / up, x.Length - 1); k >= 0 && last - (k * up) < taps.Length; k--)
            {
                y[i] += gain * taps[last - (k * up)] * x[k];
            }
        }

        return y;
    }
}
