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

    /// <summary>The same sums, from a point to each of some successive rows. Four at a time share the point's loads.</summary>
    public static unsafe void SquaredDistances(ReadOnlySpan<double> point, ReadOnlySpan<double> rows, Span<double> distances)
    {
        var (width, row) = (point.Length, 0);
        fixed (double* first = point, table = rows[..(distances.Length * width)])
        {
            for (; width % Step == 0 && row <= distances.Length - 4; row += 4)
            {
                Lanes a = default, b = default, c = default, d = default;
                for (double* at = first, own = table + row * width; at < first + width; at += Step, own += Step)
                {
                    Vector256<double> low = Vector256.Load(at), high = Vector256.Load(at + 4);
                    a.Add<SquaredGap>(low, high, own);
                    b.Add<SquaredGap>(low, high, own + width);
                    c.Add<SquaredGap>(low, high, own + 2 * (nint)width);
                    d.Add<SquaredGap>(low, high, own + 3 * (nint)width);
                }

                (distances[row], distances[row + 1]) = (a.Total(), b.Total());
                (distances[row + 2], distances[row + 3]) = (c.Total(), d.Total());
            }
        }

        for (; row < distances.Length; row++)
        {
            distances[row] = SquaredDistance(point, rows.Slice(row * width, width));
        }
    }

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
            Lanes lanes = default;
            nint i = 0;
            for (; i <= left.Length - Step; i += Step)
            {
                lanes.Add<TTerm>(Vector256.Load(a + i), Vector256.Load(a + i + 4), b + i);
            }

            var sum = lanes.Total();
            for (; i < left.Length; i++)
            {
                sum += TTerm.Of(a[i], b[i]);
            }

            return sum;
        }
    }

    /// <summary>Eight running sums.</summary>
    private struct Lanes
    {
        private Vector256<double> _low, _high;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public unsafe void Add<TTerm>(Vector256<double> low, Vector256<double> high, double* right)
            where TTerm : struct, ITerm
        {
            _low += TTerm.Of(low, Vector256.Load(right));
            _high += TTerm.Of(high, Vector256.Load(right + 4));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Total()
        {
            var pair = (_low + _high).GetLower() + (_low + _high).GetUpper();
            return pair[0] + pair[1];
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
