using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Signals.Numerics;

/// <summary>Borrowed, uncleared doubles that start on a cache line. Dispose it once, and keep no span of it afterwards.</summary>
internal readonly struct Scratch : IDisposable
{
    private const int CacheLine = 64;

    private readonly double[] _array;
    private readonly int _start;
    private readonly int _length;

    public Scratch(int length)
    {
        _array = BufferPool.Rent<double>(length + Lanes.Count);

        // Should the collector move the array, only speed is lost.
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_array, 0) & (CacheLine - 1)) / sizeof(double);
        _length = length;
    }

    public Span<double> Span => new(_array, _start, _length);

    public Memory<double> Memory => new(_array, _start, _length);

    public Span<Vector512<double>> Vectors => MemoryMarshal.Cast<double, Vector512<double>>(Span);

    public void Dispose()
    {
        if (_array is not null)
        {
            BufferPool.Return(_array);
        }
    }
}
