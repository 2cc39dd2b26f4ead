using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Emg;

/// <summary>The second-order difference plot of a signal that is not flat: point i is (Steps[i], Steps[i + 1]).</summary>
internal sealed class DifferencePlot : IDisposable
{
    /// <summary>The circles that points are counted in have radii of 1/4, 2/4, 3/4 and 1.</summary>
    public const int Circles = 4;

    private readonly Scratch _steps;
    private readonly Scratch _radii;

    public DifferencePlot(ReadOnlySpan<double> signal)
    {
        _steps = new(signal.Length - 1);
        _radii = new(signal.Length - 2);
        var largest = LargestStep(signal);
        Normalise(signal, largest, _steps.Span);
        var points = signal.Length - 2;
        Centre = ((signal[^2] - signal[0]) / largest / points, (signal[^1] - signal[1]) / largest / points);
        Count();
        Sum();
    }

    /// <summary>The first differences, over the largest magnitude among them.</summary>
    public ReadOnlySpan<double> Steps => _steps.Span;

    /// <summary>The mean of the points, and the centre of the ellipse.</summary>
    public (double X, double Y) Centre { get; }

    /// <summary>The sample deviation across the line Y = X: one half-axis of the ellipse.</summary>
    public double Across { get; private set; }

    /// <summary>The sample deviation along that line: the other half-axis.</summary>
    public double Along { get; private set; }

    /// <summary>The points strictly inside each quadrant.</summary>
    public int[] InQuadrant { get; } = new int[4];

    /// <summary>The points strictly inside each circle.</summary>
    public int[] InCircle { get; } = new int[Circles];

    /// <summary>For each circle in turn, its points in each quadrant.</summary>
    public int[] InCircleAndQuadrant { get; } = new int[Circles * 4];

    /// <summary>The sum of the points' distances from the line Y = X.</summary>
    public double LineDistances { get; private set; }

    /// <summary>The sum, over successive points, of their dot product over the sum of their lengths.</summary>
    public double Turns { get; private set; }

    /// <summary>The sum of the areas of the triangles of three successive points.</summary>
    public double TriangleAreas { get; private set; }

    /// <summary>The sum of the distances between successive triangles' centroids.</summary>
    public double CentroidDistances { get; private set; }

    public void Dispose()
    {
        _steps.Dispose();
        _radii.Dispose();
    }

    private static double LargestStep(ReadOnlySpan<double> signal)
    {
        var (largest, last) = (Vector512<double>.Zero, signal[^1]);
        for (var i = 0; i < signal.Length; i += Lanes.Count)
        {
            largest = Vector512.MaxNative(largest, Vector512.Abs(Lanes.Load(signal, i + 1, last) - Lanes.Load(signal, i, last)));
        }

        return largest.Largest();
    }

    /// <summary>Multiplying by a reciprocal would round some of a quantised signal's points across a circle.</summary>
    private static void Normalise(ReadOnlySpan<double> signal, double largest, Span<double> steps)
    {
        for (var i = 0; i < steps.Length; i += Lanes.Count)
        {
            ((Lanes.Load(signal, i + 1) - Lanes.Load(signal, i)) / largest).Store(steps, i);
        }
    }

    /// <summary>
    /// Each of eight tests gives a bit for each of 64 points, so each of the 24 counts is one population count.
    /// </summary>
    private void Count()
    {
        var steps = Steps;
        var radii = _radii.Span;
        Span<ulong> planes = stackalloc ulong[4 + Circles];
        var bytes = MemoryMarshal.AsBytes(planes);
        for (var start = 0; start < radii.Length; start += 64)
        {
            for (var part = 0; part < 8; part++)
            {
                var i = start + (part * Lanes.Count);
                var (x, y) = (Lanes.Load(steps, i, double.NaN), Lanes.Load(steps, i + 1, double.NaN));
                var radius = Vector512.Sqrt((x * x) + (y * y));
                radius.Store(radii, i);
                bytes[part] = Below(-x, 0);
                bytes[part + 8] = Below(x, 0);
                bytes[part + 16] = Below(-y, 0);
                bytes[part + 24] = Below(y, 0);
                bytes[part + 32] = Below(radius, 0.25);
                bytes[part + 40] = Below(radius, 0.5);
                bytes[part + 48] = Below(radius, 0.75);
                bytes[part + 56] = Below(radius, 1);
            }

            var (right, left, up, down) = (planes[0], planes[1], planes[2], planes[3]);
            ReadOnlySpan<ulong> quadrants = [right & up, left & up, left & down, right & down];
            for (var a = 0; a < 4; a++)
            {
                InQuadrant[a] += BitOperations.PopCount(quadrants[a]);
                InCircle[a] += BitOperations.PopCount(planes[4 + a]);
                for (var b = 0; b < 4; b++)
                {
                    InCircleAndQuadrant[(4 * a) + b] += BitOperations.PopCount(planes[4 + a] & quadrants[b]);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static byte Below(Vector512<double> lanes, double limit) =>
            (byte)Vector512.LessThan(lanes, Vector512.Create(limit)).ExtractMostSignificantBits();
    }

    private void Sum()
    {
        ReadOnlySpan<double> steps = Steps, radii = _radii.Span;
        var (meanAcross, meanAlong) = (Vector512.Create(Centre.X - Centre.Y), Vector512.Create(Centre.X + Centre.Y));
        Vector512<double> across = default, along = default, line = default;
        Vector512<double> turns = default, areas = default, centroids = default;
        for (var i = 0; i < radii.Length; i += Lanes.Count)
        {
            var d0 = Lanes.Load(steps, i, double.NaN);
            var d1 = Lanes.Load(steps, i + 1, double.NaN);
            var d2 = Lanes.Load(steps, i + 2, double.NaN);
            var d3 = Lanes.Load(steps, i + 3, double.NaN);
            var d4 = Lanes.Load(steps, i + 4, double.NaN);
            across += Square(d0 - d1 - meanAcross).OrZero();
            along += Square(d0 + d1 - meanAlong).OrZero();
            line += Vector512.Abs(d0 - d1).OrZero();

            // Two points at the origin give 0/0, which is taken as 0.
            turns += (((d0 * d1) + (d1 * d2)) / (Lanes.Load(radii, i) + Lanes.Load(radii, i + 1))).OrZero();
            areas += Vector512.Abs(((d1 - d0) * (d3 - d1)) - ((d2 - d0) * (d2 - d1))).OrZero();
            centroids += Vector512.Sqrt(Square(d3 - d0) + Square(d4 - d1)).OrZero();
        }

        Across = Math.Sqrt(across.Total() / 2 / (radii.Length - 1));
        Along = Math.Sqrt(along.Total() / 2 / (radii.Length - 1));
        LineDistances = line.Total() / Math.Sqrt(2);
        Turns = turns.Total();
        TriangleAreas = areas.Total() / 2;
        CentroidDistances = centroids.Total() / 3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<double> Square(Vector512<double> lanes) => lanes * lanes;
    }
}
