using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Emg;

/// <summary>The power spectra of Hann-windowed frames of 256 samples, eight frames at a time.</summary>
/// <remarks>
/// Each lane holds one frame, so the butterflies are those of a scalar FFT, with no shuffles. A frame's even and odd samples
/// are the two parts of a complex signal of half its length, whose transform is split into that of the real frame at the end.
/// </remarks>
internal static class FrameTransform
{
    public const int Length = 256;
    public const int Hop = Length / 2;
    public const int Bins = (Length / 2) + 1;

    /// <summary>The samples that eight frames cover.</summary>
    public const int BatchLength = (Lanes.Count + 1) * Hop;

    private const int Points = Length / 2;

    private static readonly double[] Cosines = Table(Math.Cos);
    private static readonly double[] Sines = Table(Math.Sin);

    /// <param name="batch"><see cref="BatchLength"/> samples.</param>
    /// <param name="work">Room for <see cref="Length"/> vectors.</param>
    /// <param name="power">Receives <see cref="Bins"/> vectors.</param>
    public static void Power(ReadOnlySpan<double> batch, Span<Vector512<double>> work, Span<Vector512<double>> power)
    {
        var points = MemoryMarshal.Cast<Vector512<double>, Point>(work[..Length]);
        Gather(batch[..BatchLength], points);
        Butterflies(points);
        RealPower(points, power);
    }

    private static double[] Table(Func<double, double> function)
    {
        var table = new double[Length];
        for (var i = 0; i < Length; i++)
        {
            table[i] = function(2 * Math.PI * i / Length);
        }

        return table;
    }

    /// <summary>
    /// Windows the samples, puts them in bit-reversed order, and does the first round of butterflies on the way.
    /// </summary>
    private static void Gather(ReadOnlySpan<double> batch, Span<Point> points)
    {
        ReadOnlySpan<byte> reversed = [0, 4, 2, 6, 1, 5, 3, 7];
        var cosines = Cosines;
        for (var i = 0; i < Points / 2; i++)
        {
            // Half a frame on, the Hann window is 1 less what it is here.
            var (even, odd) = (0.5 - (0.5 * cosines[2 * i]), 0.5 - (0.5 * cosines[(2 * i) + 1]));
            ref var sample = ref Unsafe.Add(ref MemoryMarshal.GetReference(batch), 2 * i);
            var early = new Point(Frames(ref sample, 0) * even, Frames(ref sample, 1) * odd);
            var late = new Point(Frames(ref sample, Hop) * (1 - even), Frames(ref sample, Hop + 1) * (1 - odd));
            var at = 2 * ((reversed[i & 7] << 3) | reversed[i >> 3]);
            points[at] = early + late;
            points[at + 1] = early - late;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<double> Frames(ref double first, int at) => Vector512.Create(
            Unsafe.Add(ref first, at),
            Unsafe.Add(ref first, at + Hop),
            Unsafe.Add(ref first, at + (2 * Hop)),
            Unsafe.Add(ref first, at + (3 * Hop)),
            Unsafe.Add(ref first, at + (4 * Hop)),
            Unsafe.Add(ref first, at + (5 * Hop)),
            Unsafe.Add(ref first, at + (6 * Hop)),
            Unsafe.Add(ref first, at + (7 * Hop)));
    }

    /// <summary>The other six rounds, two at a time (radix 4), which halves the trips to memory.</summary>
    private static void Butterflies(Span<Point> points)
    {
        var (cosines, sines) = (Cosines, Sines);
        for (var span = 2; span < Points; span *= 4)
        {
            for (var k = 0; k < span; k++)
            {
                var angle = k * Length / (4 * span);
                var (once, twice) = (Point.Of(cosines[angle], -sines[angle]), Point.Of(cosines[2 * angle], -sines[2 * angle]));
                var thrice = Point.Of(cosines[3 * angle], -sines[3 * angle]);
                for (var i = k; i < Points; i += 4 * span)
                {
                    var (a, b) = (points[i], points[i + span] * twice);
                    var (c, d) = (points[i + (2 * span)] * once, points[i + (3 * span)] * thrice);
                    var (sum, difference, otherSum, other) = (a + b, a - b, c + d, c - d);
                    points[i] = sum + otherSum;
                    points[i + span] = new(difference.Re + other.Im, difference.Im - other.Re);
                    points[i + (2 * span)] = sum - otherSum;
                    points[i + (3 * span)] = new(difference.Re - other.Im, difference.Im + other.Re);
                }
            }
        }
    }

    private static void RealPower(ReadOnlySpan<Point> points, Span<Vector512<double>> power)
    {
        var (cosines, sines) = (Cosines, Sines);
        for (var k = 0; k <= Points / 2; k++)
        {
            var (a, b) = (points[k], points[(Points - k) % Points]);
            var even = new Point(a.Re + b.Re, a.Im - b.Im);
            var odd = new Point(a.Im + b.Im, b.Re - a.Re) * Point.Of(cosines[k], -sines[k]);
            power[k] = (even + odd).Power * 0.25;
            power[Points - k] = (even - odd).Power * 0.25;
        }
    }

    /// <summary>A complex number of each frame.</summary>
    private readonly record struct Point(Vector512<double> Re, Vector512<double> Im)
    {
        public Vector512<double> Power
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => (Re * Re) + (Im * Im);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Point Of(double re, double im) => new(Vector512.Create(re), Vector512.Create(im));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Point operator +(Point a, Point b) => new(a.Re + b.Re, a.Im + b.Im);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Point operator -(Point a, Point b) => new(a.Re - b.Re, a.Im - b.Im);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Point operator *(Point a, Point b) => new((a.Re * b.Re) - (a.Im * b.Im), (a.Re * b.Im) + (a.Im * b.Re));
    }
}
