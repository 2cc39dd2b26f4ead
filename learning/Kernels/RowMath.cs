using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Learning.Kernels;

/// <summary>Arithmetic along a row. Sums always run in eight logical lanes, so every machine adds in the same order.</summary>
internal static class RowMath
{
    private const int Step = 8;

    private interface ITerm
    {
        static abstract double Of(double left, double right);

        static abstract Vector256<double> Of(Vector256<double> left, Vector256<double> right);
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right) => Sum<Product>(left, right);

    public static double SquaredDistance(ReadOnlySpan<double> left, ReadOnlySpan<double> right) => Sum<SquaredGap>(left, right);

    public static double Sum(ReadOnlySpan<double> values) => Sum<First>(values, values);

    /// <summary>The largest of values that are not NaN.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        var tops = Vector.Create(double.NegativeInfinity);
        var i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            tops = Vector.MaxNative(tops, Vector.LoadUnsafe(in values[i]));
        }

        var top = double.NegativeInfinity;
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            top = double.MaxNative(top, tops[lane]);
        }

        for (; i < values.Length; i++)
        {
            top = double.MaxNative(top, values[i]);
        }

        return top;
    }

    /// <summary>Scales a row to length 1. A row of zeros stays as it is, and gives false.</summary>
    public static bool Normalise(Span<double> row)
    {
        var length = Math.Sqrt(Dot(row, row));
        if (length == 0)
        {
            row.Clear();
            return false;
        }

        Divide(row, length);
        return true;
    }

    public static void Divide(Span<double> values, double divisor)
    {
        var i = 0;
        for (; i <= values.Length - Vector256<double>.Count; i += Vector256<double>.Count)
        {
            (Vector256.LoadUnsafe(ref values[i]) / divisor).StoreUnsafe(ref values[i]);
        }

        for (; i < values.Length; i++)
        {
            values[i] /= divisor;
        }
    }

    public static void Add(Span<double> sums, ReadOnlySpan<double> values)
    {
        values = values[..sums.Length];
        var i = 0;
        for (; i <= sums.Length - Vector256<double>.Count; i += Vector256<double>.Count)
        {
            (Vector256.LoadUnsafe(ref sums[i]) + Vector256.LoadUnsafe(in values[i])).StoreUnsafe(ref sums[i]);
        }

        for (; i < sums.Length; i++)
        {
            sums[i] += values[i];
        }
    }

    private static unsafe double Sum<TTerm>(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
        where TTerm : struct, ITerm
    {
        fixed (double* a = left, b = right[..left.Length])
        {
            Vector256<double> low = default, high = default;
            nint i = 0;
            for (; i <= left.Length - Step; i += Step)
            {
                low += TTerm.Of(Vector256.Load(a + i), Vector256.Load(b + i));
                high += TTerm.Of(Vector256.Load(a + i + 4), Vector256.Load(b + i + 4));
            }

            var pair = (low + high).GetLower() + (low + high).GetUpper();
            var sum = pair[0] + pair[1];
            for (; i < left.Length; i++)
            {
                sum += TTerm.Of(a[i], b[i]);
            }

            return sum;
        }
    }

    private readonly struct First : ITerm
    {
        public static double Of(double left, double right) => left;

        public static Vector256<double> Of(Vector256<double> left, Vector256<double> right) => left;
    }

    private readonly struct Product : ITerm
    {
        public static double Of(double left, double right) => left * right;

        public static Vector256<double> Of(Vector256<double> left, Vector256<double> right) => left * right;
    }

    private readonly struct SquaredGap : ITerm
    {
        public static double Of(double left, double right) => (left - right) * (left - right);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<double> Of(Vector256<double> left, Vector256<double> right) => (left - right) * (left - right);
    }
}
