using System.Numerics;
using System.Runtime.CompilerServices;

namespace Biosweep.Learning.Kernels;

/// <summary>Powers of two from plain sums and products. A library's last digit varies with its use of FMA.</summary>
internal static class Exponential
{
    /// <summary>Exponents below this give 0, as the next powers of two are not normal doubles.</summary>
    public const double Underflow = -1021;

    /// <summary>e^x is 2^(x × this).</summary>
    public const double Log2E = 1.4426950408889634;

    /// <summary>2^x for x ≤ 0, to about two units in the last place.</summary>
    public static double Exp2(double x) => Exp2(Vector.Create(x))[0];

    /// <summary>Sets each power to 2^((value − top) × scale). No exponent may be positive.</summary>
    public static void Exp2(ReadOnlySpan<double> values, double top, double scale, Span<double> powers)
    {
        powers = powers[..values.Length];
        var i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Exp2((Vector.LoadUnsafe(in values[i]) - Vector.Create(top)) * scale).StoreUnsafe(ref powers[i]);
        }

        for (; i < values.Length; i++)
        {
            powers[i] = Exp2((values[i] - top) * scale);
        }
    }

    /// <summary>The natural logarithm of a positive number, likewise from plain arithmetic.</summary>
    public static double Log(double x)
    {
        // x = m 2^e with m in [1, 2), and ln m = 2 atanh s for s = (m − 1) / (m + 1), which is below 1/3.
        var exponent = Math.ILogB(x);
        var mantissa = Math.ScaleB(x, -exponent);
        var (s, series) = ((mantissa - 1) / (mantissa + 1), 0.0);
        for (var power = 35; power > 0; power -= 2)
        {
            series = series * s * s + 2.0 / power;
        }

        return exponent / Log2E + series * s;
    }

    /// <summary>Turns finite scores into shares that sum to 1.</summary>
    public static void Softmax(Span<double> scores)
    {
        Exp2(scores, RowMath.Largest(scores), Log2E, scores);
        RowMath.Divide(scores, RowMath.Sum(scores));
    }

    /// <summary>2^x in each lane, for x ≤ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Exp2(Vector<double> x)
    {
        // Adding 1.5 × 2^52 rounds to a whole number, and leaves that number in the low bits.
        var rounder = Vector.Create(6755399441055744.0);
        var shifted = x + rounder;
        var t = (x - (shifted - rounder)) * 0.6931471805599453;

        // Taylor's series of e^t for |t| ≤ ln 2 / 2, with the even and odd terms apart to halve the chain of dependence.
        var square = t * t;
        var even = square * (1.0 / 479001600) + Vector.Create(1.0 / 3628800);
        var odd = square * (1.0 / 39916800) + Vector.Create(1.0 / 362880);
        even = (even * square + Vector.Create(1.0 / 40320)) * square + Vector.Create(1.0 / 720);
        odd = (odd * square + Vector.Create(1.0 / 5040)) * square + Vector.Create(1.0 / 120);
        even = (even * square + Vector.Create(1.0 / 24)) * square + Vector.Create(0.5);
        odd = (odd * square + Vector.Create(1.0 / 6)) * square + Vector<double>.One;
        var fraction = even * square + odd * t + Vector<double>.One;

        var power = Vector.AsVectorInt64(fraction) + (Vector.AsVectorInt64(shifted) << 52);
        return Vector.AsVectorDouble(power & Vector.GreaterThanOrEqual(x, Vector.Create(Underflow)));
    }
}
