using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Signals.Numerics;

/// <summary>
/// Arithmetic on eight doubles at a time, whatever the processor: the runtime splits a <see cref="Vector512{T}"/> into
/// the registers that it has. With the lanes fixed and nothing fused, every machine rounds alike.
/// </summary>
internal static class Lanes
{
    public const int Count = 8;

    /// <summary>0 to 7. The runtime's <c>Indices</c> is computed on each use where vectors are narrower.</summary>
    public static Vector512<double> Numbers
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector512.Create(0.0, 1, 2, 3, 4, 5, 6, 7);
    }

    /// <summary>The values from <paramref name="at"/> on, and <paramref name="fill"/> in the lanes past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Load(ReadOnlySpan<double> values, int at, double fill = 0)
    {
        if ((long)(uint)at + Count <= values.Length)
        {
            return Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(values), (uint)at);
        }

        // A method call here would make the caller spill its running sums from registers.
        var lanes = Vector512.Create(fill);
        for (var i = at; i < values.Length; i++)
        {
            var lane = Vector512.Equals(Numbers, Vector512.Create((double)(i - at)));
            lanes = Vector512.ConditionalSelect(lane, Vector512.Create(values[i]), lanes);
        }

        return lanes;
    }

    /// <summary>Stores the lanes that fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(this Vector512<double> lanes, Span<double> values, int at)
    {
        if ((long)(uint)at + Count <= values.Length)
        {
            lanes.StoreUnsafe(ref MemoryMarshal.GetReference(values), (uint)at);
            return;
        }

        for (var i = at; i < values.Length; i++)
        {
            values[i] = lanes[i - at];
        }
    }

    /// <summary>
    /// Zero in place of NaN. After loads with a fill of NaN, this drops the terms that reach past the end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> OrZero(this Vector512<double> lanes) => lanes & Vector512.Equals(lanes, lanes);

    /// <summary>The sum of the lanes, in a fixed order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(this Vector512<double> lanes)
    {
        var four = lanes.GetLower() + lanes.GetUpper();
        var two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }

    /// <summary>The largest lane. None may be NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(this Vector512<double> lanes)
    {
        var four = Vector256.MaxNative(lanes.GetLower(), lanes.GetUpper());
        var two = Vector128.MaxNative(four.GetLower(), four.GetUpper());
        return double.MaxNative(two[0], two[1]);
    }

    /// <summary>
    /// The natural logarithm of positive numbers, to 13 digits; zero gives a finite value. The runtime's own fuses its
    /// multiplications on some processors only.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Log(Vector512<double> x)
    {
        const ulong One = 0x3FF0_0000_0000_0000, RootHalf = 0x3FE6_A09E_667F_3BCD, TwoTo52 = 0x4330_0000_0000_0000;

        // x = m 2^e with m between the roots of 1/2 and 2, and ln m = 2 atanh s.
        var biased = (x.AsUInt64() + Vector512.Create(One - RootHalf)) >> 52;
        var m = (x.AsUInt64() + Vector512.Create(One) - (biased << 52)).AsDouble();
        var e = (biased | Vector512.Create(TwoTo52)).AsDouble() - Vector512.Create((1L << 52) + 1023.0);
        var s = (m - Vector512<double>.One) / (m + Vector512<double>.One);
        var s2 = s * s;
        var s4 = s2 * s2;
        var s8 = s4 * s4;
        var series = Pair(1, s2) + (Pair(5, s2) * s4) + ((Pair(9, s2) + (Pair(13, s2) * s4)) * s8);
        return (e * 0.6931471805599453) + (series * s);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<double> Pair(double power, Vector512<double> s2) =>
            Vector512.Create(2 / power) + (s2 * (2 / (power + 2)));
    }

    /// <summary><see cref="Log"/> of positive finite numbers, and NaN for any other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> LogOrNaN(Vector512<double> x) => Vector512.ConditionalSelect(
        Vector512.GreaterThan(x, default) & Vector512.IsFinite(x), Log(x), Vector512.Create(double.NaN));

    /// <summary>The exponential of numbers within ±700, to 13 digits, unfused like <see cref="Log"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Exp(Vector512<double> x)
    {
        // x = k ln 2 + r, so the result is Taylor's series of r with k added to its exponent.
        var k = Vector512.Round(x * 1.4426950408889634);
        var r = x - (k * 0.6931471805599453);
        var r2 = r * r;
        var r4 = r2 * r2;
        var series = Pair(1, 1, r) + (Pair(2, 6, r) * r2) + ((Pair(24, 120, r) + (Pair(720, 5040, r) * r2)) * r4)
            + ((Pair(40_320, 362_880, r) + (Pair(3_628_800, 39_916_800, r) * r2)) * (r4 * r4));
        return series * ((k + Vector512.Create((1L << 52) + 1023.0)).AsUInt64() << 52).AsDouble();

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<double> Pair(double even, double odd, Vector512<double> r) =>
            Vector512.Create(1 / even) + (r * (1 / odd));
    }
}
