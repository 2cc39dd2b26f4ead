using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Biosweep.Learning.Kernels;

/// <summary>
/// A vector of any width, so that one kernel serves <see cref="Vector{T}"/> and the 512-bit vectors that it leaves unused.
/// No operation mixes lanes, so a kernel that keeps one row in each lane gives the same numbers at every width.
/// </summary>
internal unsafe interface IAnyWidthVector<TSelf, T>
    where TSelf : struct, IAnyWidthVector<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf Load(T* source);

    static abstract TSelf All(T value);

    /// <summary>Doubles are rounded twice on every machine. Floats may be fused, so no result may rest on them.</summary>
    TSelf AddProduct(TSelf left, TSelf right);

    void Store(T* destination);
}

/// <summary>512 bits, for use where <see cref="Vector512.IsHardwareAccelerated"/>.</summary>
internal readonly unsafe struct WideVector<T>(Vector512<T> value) : IAnyWidthVector<WideVector<T>, T>
    where T : unmanaged
{
    private readonly Vector512<T> _value = value;

    public static int Count => Vector512<T>.Count;

    public static WideVector<T> Load(T* source) => new(Vector512.Load(source));

    public static WideVector<T> All(T value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideVector<T> AddProduct(WideVector<T> left, WideVector<T> right) => new(typeof(T) == typeof(float)
        ? Vector512.MultiplyAddEstimate(left._value.AsSingle(), right._value.AsSingle(), _value.AsSingle()).As<float, T>()
        : _value + left._value * right._value);

    public void Store(T* destination) => _value.Store(destination);
}

/// <summary>The width of <see cref="Vector{T}"/>.</summary>
internal readonly unsafe struct NativeVector<T>(Vector<T> value) : IAnyWidthVector<NativeVector<T>, T>
    where T : unmanaged
{
    private readonly Vector<T> _value = value;

    public static int Count => Vector<T>.Count;

    private Vector256<float> Floats => _value.AsVector256().AsSingle();

    public static NativeVector<T> Load(T* source) => new(Vector.Load(source));

    public static NativeVector<T> All(T value) => new(Vector.Create(value));

    // The portable MultiplyAddEstimate is precompiled as a call for each lane.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NativeVector<T> AddProduct(NativeVector<T> left, NativeVector<T> right) => new(
        typeof(T) == typeof(float) && Fma.IsSupported && Vector<T>.Count == Vector256<T>.Count
            ? Fma.MultiplyAdd(left.Floats, right.Floats, Floats).As<float, T>().AsVector()
            : _value + left._value * right._value);

    public void Store(T* destination) => _value.Store(destination);
}
