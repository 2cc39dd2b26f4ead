using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Signals.Numerics;

/// <summary>The power spectra of eight real signals, one in each lane, whose length is a power of two.</summary>
/// <remarks>
/// With a signal in each lane, the butterflies are those of a scalar FFT, with no shuffles. A signal's even and odd samples
/// are the two parts of a complex signal of half its length, whose transform is split into the real one's at the end.
/// </remarks>
internal sealed class RealFourier
{
    private static readonly RealFourier?[] ByPower = new RealFourier?[32];

    private readonly double[] _cosines;
    private readonly double[] _sines;
    private readonly int[] _reversed;

    private RealFourier(int length)
    {
        (_cosines, _sines, _reversed) = (new double[length], new double[length], new int[length / 2]);
        for (var i = 0; i < length; i++)
        {
            _cosines[i] = Math.Cos(2 * Math.PI * i / length);
            _sines[i] = Math.Sin(2 * Math.PI * i / length);
        }

        for (var i = 1; i < _reversed.Length; i++)
        {
            _reversed[i] = (_reversed[i / 2] / 2) + (i % 2 * (length / 4));
        }
    }

    /// <summary>One period of the cosine, over the signal's length.</summary>
    public ReadOnlySpan<double> Cosines => _cosines;

    public static RealFourier Of(int length) => ByPower[int.Log2(length)] ??= new(length);

    /// <summary>The bit-reversed place of the point that holds samples 2i and 2i + 1.</summary>
    public int Reversed(int i) => _reversed[i];

    /// <param name="points">The samples, each pair at its <see cref="Reversed"/> place. They are overwritten.</param>
    /// <param name="transformed">The length of the transforms that the points already hold: 1, or 2 after one round.</param>
    /// <param name="power">Receives the bins from 0 to half the length.</param>
    public void Power(Span<ComplexLanes> points, int transformed, Span<Vector512<double>> power)
    {
        if (transformed == 1 && int.Log2(points.Length) % 2 == 1)
        {
            for (var i = 0; i < points.Length; i += 2)
            {
                (points[i], points[i + 1]) = (points[i] + points[i + 1], points[i] - points[i + 1]);
            }

            transformed = 2;
        }

        Butterflies(points, transformed);
        var (cosines, sines) = (_cosines, _sines);
        for (var k = 0; k <= points.Length / 2; k++)
        {
            var (a, b) = (points[k], points[-k & (points.Length - 1)]);
            var even = new ComplexLanes(a.Re + b.Re, a.Im - b.Im);
            var odd = new ComplexLanes(a.Im + b.Im, b.Re - a.Re) * ComplexLanes.Of(cosines[k], -sines[k]);
            power[k] = (even + odd).Power * 0.25;
            power[points.Length - k] = (even - odd).Power * 0.25;
        }
    }

    /// <summary>The remaining rounds, two at a time (radix 4), which halves the trips to memory.</summary>
    private void Butterflies(Span<ComplexLanes> points, int transformed)
    {
        var (cosines, sines) = (_cosines, _sines);
        for (var span = transformed; span < points.Length; span *= 4)
        {
            for (int k = 0, angle = 0, turn = points.Length / (2 * span); k < span; k++, angle += turn)
            {
                var once = ComplexLanes.Of(cosines[angle], -sines[angle]);
                var twice = ComplexLanes.Of(cosines[2 * angle], -sines[2 * angle]);
                var thrice = ComplexLanes.Of(cosines[3 * angle], -sines[3 * angle]);
                for (var i = k; i < points.Length; i += 4 * span)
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
}

/// <summary>A complex number in each lane.</summary>
internal readonly record struct ComplexLanes(Vector512<double> Re, Vector512<double> Im)
{
    public Vector512<double> Power
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (Re * Re) + (Im * Im);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Of(double re, double im) => new(Vector512.Create(re), Vector512.Create(im));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) =>
        new((a.Re * b.Re) - (a.Im * b.Im), (a.Re * b.Im) + (a.Im * b.Re));
}
