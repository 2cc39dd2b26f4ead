using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Learning.Kernels;

/// <summary>Arithmetic on rows, column by column. No two columns meet, so every machine gives the same numbers.</summary>
internal static unsafe class Elementwise
{
    private const int Step = 4;

    /// <summary>sums += values × factor.</summary>
    public static void AddScaled(Span<double> sums, ReadOnlySpan<double> values, double factor)
    {
        fixed (double* to = sums, from = values[..sums.Length])
        {
            nint i = 0;
            for (; i <= sums.Length - Step; i += Step)
            {
                (Vector256.Load(to + i) + Vector256.Load(from + i) * factor).Store(to + i);
            }

            for (; i < sums.Length; i++)
            {
                to[i] += from[i] * factor;
            }
        }
    }

    /// <summary>sums += (values − centre)².</summary>
    public static void AddSquaredGaps(Span<double> sums, ReadOnlySpan<double> values, ReadOnlySpan<double> centre)
    {
        fixed (double* to = sums, from = values[..sums.Length], middle = centre[..sums.Length])
        {
            nint i = 0;
            for (; i <= sums.Length - Step; i += Step)
            {
                var gap = Vector256.Load(from + i) - Vector256.Load(middle + i);
                (Vector256.Load(to + i) + gap * gap).Store(to + i);
            }

            for (; i < sums.Length; i++)
            {
                to[i] += (from[i] - middle[i]) * (from[i] - middle[i]);
            }
        }
    }

    /// <summary>gaps = values − centre.</summary>
    public static void Subtract(ReadOnlySpan<double> values, ReadOnlySpan<double> centre, Span<double> gaps)
    {
        fixed (double* from = values, middle = centre[..values.Length], to = gaps[..values.Length])
        {
            nint i = 0;
            for (; i <= values.Length - Step; i += Step)
            {
                (Vector256.Load(from + i) - Vector256.Load(middle + i)).Store(to + i);
            }

            for (; i < values.Length; i++)
            {
                to[i] = from[i] - middle[i];
            }
        }
    }

    /// <summary>scaled = (values − centre) / scale, held within ±limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Standardise(
        ReadOnlySpan<double> values, double[] centre, double[] scale, double limit, Span<double> scaled)
    {
        var count = values.Length;
        fixed (double* from = values, middle = centre.AsSpan(0, count), unit = scale.AsSpan(0, count), to = scaled[..count])
        {
            var (bound, i) = (Vector256.Create(limit), (nint)0);
            for (; i <= count - Step; i += Step)
            {
                var value = (Vector256.Load(from + i) - Vector256.Load(middle + i)) / Vector256.Load(unit + i);
                var beyond = Vector256.GreaterThan(Vector256.Abs(value), bound);
                Vector256.ConditionalSelect(beyond, Vector256.CopySign(bound, value), value).Store(to + i);
            }

            for (; i < count; i++)
            {
                to[i] = Math.Clamp((from[i] - middle[i]) / unit[i], -limit, limit);
            }
        }
    }

    /// <summary>The index of the first value that is NaN or beyond ±limit, or −1.</summary>
    public static int IndexBeyond(ReadOnlySpan<double> values, double limit)
    {
        var i = 0;
        while (i <= values.Length - Step
            && Vector256.LessThanOrEqualAll(Vector256.Abs(Vector256.LoadUnsafe(in values[i])), Vector256.Create(limit)))
        {
            i += Step;
        }

        while (i < values.Length && Math.Abs(values[i]) <= limit)
        {
            i++;
        }

        return i < values.Length ? i : -1;
    }
}
