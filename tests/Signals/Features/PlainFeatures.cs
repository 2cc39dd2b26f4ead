using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace Biosweep.Tests.Signals.Features;

/// <summary>The features straight from their definitions, for the tests and the benchmarks to compare with.</summary>
internal static class PlainFeatures
{
    public static double[] Sodp(double[] x)
    {
        var largest = Differences(x).Max(Math.Abs);
        var steps = Array.ConvertAll(Differences(x), step => step / largest);
        var p = steps.Zip(steps.Skip(1), (a, b) => new Complex(a, b)).ToArray();
        var (across, along) = (Deviation(-1), Deviation(1));
        return
        [
            .. Quadrants(p),
            .. Enumerable.Range(1, 4)
                .Select(quarter => Array.FindAll(p, point => Length(point) < quarter / 4.0))
                .SelectMany(inside => Quadrants(inside).Prepend(100.0 * inside.Length / x.Length)),
            across, along, Math.PI * across * along,
            Sum(0, i => Math.Abs(p[i].Real - p[i].Imaginary) / Math.Sqrt(2)),
            Sum(1, i => p[i] == 0 ? 0 : (p[i].Conjugate() * p[i + 1]).Real / (Length(p[i]) + Length(p[i + 1]))),
            Sum(2, i => Math.Abs(((p[i + 1] - p[i]).Conjugate() * (p[i + 2] - p[i])).Imaginary) / 2),
            Sum(3, i => Length(((p[i + 1] + p[i + 2] + p[i + 3]) / 3) - ((p[i] + p[i + 1] + p[i + 2]) / 3))),
        ];

        static double Length(Complex point) => Math.Sqrt(point.MagnitudeSquared());

        double Deviation(int sign) =>
            p.Select(point => (point.Real + (sign * point.Imaginary)) / Math.Sqrt(2)).StandardDeviation();

        double Sum(int ahead, Func<int, double> term) => Enumerable.Range(0, p.Length - ahead).Sum(term) / x.Length;

        IEnumerable<double> Quadrants(Complex[] points) => new[] { (1, 1), (-1, 1), (-1, -1), (1, -1) }.Select(signs =>
            100.0 * points.Count(point => (Math.Sign(point.Real), Math.Sign(point.Imaginary)) == signs) / x.Length);
    }

    /// <summary>The first seven features of <c>classic</c>.</summary>
    public static double[] ClassicOverTime(double[] x, double rate)
    {
        var (d, seconds) = (Differences(x), x.Length / rate);
        return
        [
            x.RootMeanSquare(), x.Average(Math.Abs), d.Sum(Math.Abs) / seconds, Crossings(x) / seconds, Crossings(d) / seconds,
            Mobility(x), Mobility(d) / Mobility(x),
        ];

        static int Crossings(double[] values) => values.Zip(values.Skip(1)).Count(pair => pair.First * pair.Second < 0);

        static double Mobility(double[] values) =>
            Differences(values).PopulationStandardDeviation() / values.PopulationStandardDeviation();
    }

    public static double[][] Spectrogram(double[] x)
    {
        var hann = Window.HannPeriodic(256);
        return [.. Enumerable.Range(0, (x.Length / 128) - 1).Select(Power)];

        double[] Power(int frame)
        {
            var spectrum = hann.Select((weight, i) => new Complex(weight * x[(128 * frame) + i], 0)).ToArray();
            Fourier.Forward(spectrum, FourierOptions.NoScaling);
            return Array.ConvertAll(spectrum[..129], bin => bin.MagnitudeSquared());
        }
    }

    public static double[] ScaleEntropies(double[] x, IEnumerable<int> scales) =>
    [
        .. scales.Select(scale =>
            Entropy(Histogram([.. x.Chunk(scale).Take(x.Length / scale).Select(block => block.Average())], 100))),
    ];

    public static double Entropy(double[] weights)
    {
        var total = weights.Sum();
        return -weights.Where(weight => weight > 0).Sum(weight => weight / total * Math.Log(weight / total));
    }

    public static double[] Histogram(double[] values, int bins)
    {
        var (min, max) = (values.Min(), values.Max());
        var edges = Enumerable.Range(0, bins).Select(bin => (bin * ((max - min) / bins)) + min).ToArray();
        var counts = new double[bins];
        foreach (var value in values)
        {
            counts[Array.BinarySearch(edges, value) is var at && at >= 0 ? at : ~at - 1]++;
        }

        return counts;
    }

    public static (double[] Peaks, double[] Durations) HalfWaves(double[] z, double rate)
    {
        var after = Enumerable.Range(1, z.Length - 1).Where(i => (z[i] > 0) != (z[i - 1] > 0)).ToArray();
        var times = Array.ConvertAll(after, i => (i - 1 + (z[i - 1] / (z[i - 1] - z[i]))) * 1000 / rate);
        return ([.. after.Zip(after.Skip(1), (from, to) => z[from..to].Max(Math.Abs))], Differences(times));
    }

    public static double[] ColumnMedians(double[] table, int width, int[] rows) =>
        [.. Enumerable.Range(0, width).Select(column => rows.Select(row => table[(row * width) + column]).Median())];

    public static double[] RunningMedian(double[] values, int reach) =>
        [.. values.Select((_, i) => values[Math.Max(i - reach, 0)..Math.Min(i + reach + 1, values.Length)].Median())];

    private static double[] Differences(double[] values) => [.. values.Zip(values.Skip(1), (a, b) => b - a)];
}
