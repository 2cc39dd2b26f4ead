using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Signals.Features.Windows;

/// <summary>A function of a few successive samples, which <see cref="WindowBatch.Sum"/> adds up over windows.</summary>
internal interface ITerm
{
    /// <summary>The samples that it takes.</summary>
    static abstract int Samples { get; }

    static abstract Vector512<double> At(ReadOnlySpan<Vector512<double>> x, int i);
}

/// <summary>|x|.</summary>
internal readonly struct Magnitude : ITerm
{
    public static int Samples => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> At(ReadOnlySpan<Vector512<double>> x, int i) => Vector512.Abs(x[i]);
}

/// <summary>x².</summary>
internal readonly struct Square : ITerm
{
    public static int Samples => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> At(ReadOnlySpan<Vector512<double>> x, int i) => x[i] * x[i];
}

/// <summary>√x where x is positive.</summary>
internal readonly struct PositiveRoot : ITerm
{
    public static int Samples => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> At(ReadOnlySpan<Vector512<double>> x, int i) =>
        Vector512.Sqrt(x[i] & Vector512.GreaterThan(x[i], default));
}

/// <summary>√−x where x is negative.</summary>
internal readonly struct NegativeRoot : ITerm
{
    public static int Samples => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> At(ReadOnlySpan<Vector512<double>> x, int i) =>
        Vector512.Sqrt(-x[i] & Vector512.LessThan(x[i], default));
}

/// <summary>1 where the sign changes.</summary>
internal readonly struct ZeroCrossing : ITerm
{
    public static int Samples => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> At(ReadOnlySpan<Vector512<double>> x, int i) =>
        Vector512.LessThan(x[i] * x[i + 1], default) & Vector512<double>.One;
}

/// <summary>The magnitude of the first difference.</summary>
internal readonly struct StepMagnitude : ITerm
{
    public static int Samples => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> At(ReadOnlySpan<Vector512<double>> x, int i) => Vector512.Abs(x[i + 1] - x[i]);
}

/// <summary>The square of the first difference.</summary>
internal readonly struct StepSquare : ITerm
{
    public static int Samples => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> At(ReadOnlySpan<Vector512<double>> x, int i) => (x[i + 1] - x[i]) * (x[i + 1] - x[i]);
}

/// <summary>1 where the first difference exceeds Willison's threshold.</summary>
internal readonly struct LargeStep : ITerm
{
    public static int Samples => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> At(ReadOnlySpan<Vector512<double>> x, int i) =>
        Vector512.GreaterThan(StepMagnitude.At(x, i), Vector512.Create(0.002)) & Vector512<double>.One;
}

/// <summary>1 where successive differences have a product of 0 or less.</summary>
internal readonly struct SlopeChange : ITerm
{
    public static int Samples => 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> At(ReadOnlySpan<Vector512<double>> x, int i) =>
        Vector512.LessThanOrEqual((x[i + 1] - x[i]) * (x[i + 2] - x[i + 1]), default) & Vector512<double>.One;
}

/// <summary>The magnitude of the second difference.</summary>
internal readonly struct BendMagnitude : ITerm
{
    public static int Samples => 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> At(ReadOnlySpan<Vector512<double>> x, int i) =>
        Vector512.Abs(x[i + 2] - x[i + 1] - (x[i + 1] - x[i]));
}

/// <summary>The square of the second difference.</summary>
internal readonly struct BendSquare : ITerm
{
    public static int Samples => 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> At(ReadOnlySpan<Vector512<double>> x, int i) =>
        BendMagnitude.At(x, i) * BendMagnitude.At(x, i);
}
