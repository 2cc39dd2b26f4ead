using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Biosweep.Signals.Numerics;

/// <summary>
/// Arrays to reuse. A fresh one of a signal's size costs more in page faults than filtering it does, and every few megabytes of
/// them start a full collection. <see cref="ArrayPool{T}.Shared"/> keeps a set for each thread, so it serves only small ones.
/// </summary>
internal static class BufferPool
{
    private const int LeastBytes = 128 << 10;

    // Larger arrays are rare, and would push out all the others.
    private const int MostBytes = 64 << 20;

    private static readonly long MostIdleBytes =
        Math.Min((long)MostBytes * Environment.ProcessorCount, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 16);

    // The latest is last.
    private static readonly List<Array> Idle = [];
    private static long _idleBytes;

    /// <summary>An array of this length at least, not cleared. Returning it is optional.</summary>
    public static T[] Rent<T>(int length)
        where T : unmanaged => ((long)length * Unsafe.SizeOf<T>()) switch
        {
            <= LeastBytes => ArrayPool<T>.Shared.Rent(length),
            > MostBytes => HugePages.Allocate<T>(length),
            _ => (T[]?)Take(typeof(T[]), length)
                ?? GC.AllocateUninitializedArray<T>((int)BitOperations.RoundUpToPowerOf2((uint)length)),
        };

    /// <summary>Takes back a rented array, once. Nothing may use it afterwards.</summary>
    public static void Return<T>(T[] array)
        where T : unmanaged
    {
        var bytes = (long)array.Length * Unsafe.SizeOf<T>();
        if (bytes <= LeastBytes)
        {
            ArrayPool<T>.Shared.Return(array);
        }
        else if (bytes <= MostBytes)
        {
            lock (Idle)
            {
                Idle.Add(array);
                _idleBytes += bytes;
                DropDownTo(MostIdleBytes);
            }
        }
    }

    /// <summary>Leaves the idle arrays to the collector.</summary>
    public static void Clear()
    {
        lock (Idle)
        {
            DropDownTo(0);
        }
    }

    // The latest that fits is the likeliest to be in the processor's cache.
    private static Array? Take(Type type, int length)
    {
        lock (Idle)
        {
            for (var i = Idle.Count - 1; i >= 0; i--)
            {
                if (Idle[i].GetType() == type && Idle[i].Length >= length && Idle[i].Length / 4 < length)
                {
                    return RemoveAt(i);
                }
            }

            return null;
        }
    }

    private static void DropDownTo(long bytes)
    {
        while (_idleBytes > bytes)
        {
            RemoveAt(0);
        }
    }

    private static Array RemoveAt(int index)
    {
        var array = Idle[index];
        Idle.RemoveAt(index);
        _idleBytes -= Buffer.ByteLength(array);
        return array;
    }
}
