using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Learning.Kernels;

/// <summary>Operations across the lanes of a <see cref="Vector{T}"/> that involve no rounding, and so suit any width.</summary>
internal static class AcrossLanes
{
    /// <summary>A bit for each lane in which a comparison held, the first lane lowest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Bits<T>(Vector<T> mask) =>
        Vector<T>.Count == Vector128<T>.Count ? mask.AsVector128().ExtractMostSignificantBits()
        : Vector<T>.Count == Vector256<T>.Count ? mask.AsVector256().ExtractMostSignificantBits()
        : (uint)mask.AsVector512().ExtractMostSignificantBits();

    /// <summary>The least lane of a 32-bit type. None may be NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Least<T>(Vector<T> values)
        where T : unmanaged =>
        Vector<T>.Count == Vector128<T>.Count ? Least(values.AsVector128())
        : Vector<T>.Count == Vector256<T>.Count ? Least(values.AsVector256())
        : Least(Vector256.MinNative(values.AsVector512().GetLower(), values.AsVector512().GetUpper()));

    /// <inheritdoc cref="Least{T}(Vector{T})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Least<T>(Vector256<T> values)
        where T : unmanaged => Least(Vector128.MinNative(values.GetLower(), values.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Least<T>(Vector128<T> values)
        where T : unmanaged
    {
        var pairs = Vector128.MinNative(values, Vector128.Shuffle(values.AsInt32(), Vector128.Create(2, 3, 0, 1)).As<int, T>());
        var swapped = Vector128.Shuffle(pairs.AsInt32(), Vector128.Create(1, 0, 3, 2)).As<int, T>();
        return Vector128.MinNative(pairs, swapped).ToScalar();
    }
}
