using System.Buffers;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Signals.Numerics;

/// <summary>
/// Borrowed, uncleared doubles that start on a cache line. A fresh array of a signal's size costs more in page faults
/// than filtering it does. Dispose it once, and keep no span of it afterwards.
/// </summary>
internal readonly struct Scratch : IDisposable
{
    // Larger arrays are rare, and the pool would hold on to them.
    private const int LargestPooled = 1 << 23;
    private const int CacheLine = 64;

    private readonly double[] _array;
    private readonly int _start;
    private readonly int _length;

    public Scratch(int length)
    {
        var padded = length + Lanes.Count;
        _array = padded <= LargestPooled ? ArrayPool<double>.Shared.Rent(padded) : GC.AllocateUninitializedArray<double>(padded);

        // Should the collector move the array, only speed is lost.
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0) & (CacheLine - 1)) / sizeof(double);
        _length = length;
    }

    public Span<double> Span => new(_array, _start, _length);

    public Memory<double> Memory => new(_array, _start, _length);

    public Span<Vector512<double>> Vectors => MemoryMarshal.Cast<double, Vector512<double>>(Span);

    public void Dispose()
    {
        if (_array is { Length: <= LargestPooled })
        {
            ArrayPool<double>.Shared.Return(_array);
        }
    }
}
