using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Signals.Numerics;

/// <summary>Sums and ranges of finite values, the same on every processor.</summary>
internal static class Series
{
    /// <summary>NaN if there are no values.</summary>
    public static double Mean(ReadOnlySpan<double> values) => AddTo(default, values).Total() / values.Length;

    /// <summary>Adds each value to the sum of its lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> AddTo(Vector512<double> sums, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i += Lanes.Count)
        {
            sums += Lanes.Load(values, i);
        }

        return sums;
    }

    /// <summary>There must be a value.</summary>
    public static (double Min, double Max) Range(ReadOnlySpan<double> values)
    {
        var first = values[0];
        Vector512<double> min = Vector512.Create(first), max = min;
        for (var i = 0; i < values.Length; i += Lanes.Count)
        {
            var lanes = Lanes.Load(values, i, first);
            min = Vector512.MinNative(min, lanes);
            max = Vector512.MaxNative(max, lanes);
        }

        // Adding zero turns -0 into 0: processors differ on which of the two is larger.
        return (0 - (-min).Largest(), max.Largest() + 0);
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = Vector512<double>.Zero;
        for (var i = 0; i < a.Length; i += Lanes.Count)
        {
            sum += Lanes.Load(a, i) * Lanes.Load(b, i);
        }

        return sum.Total();
    }

    public static void Shift(Span<double> values, double by)
    {
        for (var i = 0; i < values.Length; i += Lanes.Count)
        {
            (Lanes.Load(values, i) + Vector512.Create(by)).Store(values, i);
        }
    }

    /// <summary>Writes (value − <paramref name="centre"/>) / <paramref name="scale"/>, in place if wished.</summary>
    public static void Rescale(ReadOnlySpan<double> values, double centre, double scale, Span<double> result)
    {
        for (var i = 0; i < values.Length; i += Lanes.Count)
        {
            ((Lanes.Load(values, i) - Vector512.Create(centre)) / scale).Store(result, i);
        }
    }

    /// <summary>The entropy, in nats, of weights taken as shares of their sum. NaN if all are zero.</summary>
    public static double Entropy(ReadOnlySpan<double> weights)
    {
        var total = Mean(weights) * weights.Length;
        var entropy = Vector512<double>.Zero;
        for (var i = 0; i < weights.Length; i += Lanes.Count)
        {
            var share = Lanes.Load(weights, i) / total;
            entropy -= share * Lanes.Log(share);
        }

        return entropy.Total();
    }
}
