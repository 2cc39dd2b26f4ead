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
        where T : unmanaged
    {
        var four = Vector<T>.Count == Vector128<T>.Count ? values.AsVector128()
            : Vector<T>.Count == Vector256<T>.Count ? Fold(values.AsVector256())
            : Fold(Vector256.MinNative(values.AsVector512().GetLower(), values.AsVector512().GetUpper()));
        four = Vector128.MinNative(four, Vector128.Shuffle(four.AsInt32(), Vector128.Create(2, 3, 0, 1)).As<int, T>());
        return Vector128.MinNative(four, Vector128.Shuffle(four.AsInt32(), Vector128.Create(1, 0, 3, 2)).As<int, T>()).ToScalar();

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector128<T> Fold(Vector256<T> eight) => Vector128.MinNative(eight.GetLower(), eight.GetUpper());
    }
}
