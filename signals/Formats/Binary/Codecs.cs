using System.Buffers.Binary;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Biosweep.Signals.Formats.Binary;

/// <summary>The codecs of plain machine numbers, of <c>bytes</c> bytes each. A size that does not exist gives null.</summary>
internal static class Codecs
{
    public static NumberCodec? Signed(int bytes, bool bigEndian = false) => bytes switch
    {
        1 => Whole<sbyte, short>(bigEndian),
        2 => Whole<short, short>(bigEndian),
        3 => new NumberCodec<int>(3, 1, (stored, numbers) => DecodeInt24(stored, numbers, bigEndian)),
        4 => Whole<int, int>(bigEndian),
        8 => Whole<long, double>(bigEndian),
        _ => null,
    };

    public static NumberCodec? Unsigned(int bytes, bool bigEndian = false) => bytes switch
    {
        1 => Whole<byte, short>(bigEndian),
        2 => Whole<ushort, int>(bigEndian),
        4 => Whole<uint, double>(bigEndian),
        8 => Whole<ulong, double>(bigEndian),
        _ => null,
    };

    /// <summary>IEEE numbers. An infinity is no measurement, so it becomes a missing sample.</summary>
    public static NumberCodec? Float(int bytes, bool bigEndian = false) => bytes switch
    {
        2 => Real<Half, float>(bigEndian),
        4 => Real<float, float>(bigEndian),
        8 => Real<double, double>(bigEndian),
        _ => null,
    };

    private static NumberCodec<T> Whole<TStored, T>(bool bigEndian)
        where TStored : unmanaged, INumberBase<TStored>
        where T : unmanaged, INumberBase<T> =>
        new(Unsafe.SizeOf<TStored>(), 1, (stored, numbers) => Widen<TStored, T>(stored, numbers, bigEndian));

    private static NumberCodec<T> Real<TStored, T>(bool bigEndian)
        where TStored : unmanaged, INumberBase<TStored>
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new(Unsafe.SizeOf<TStored>(), 1, (stored, numbers) =>
        {
            Widen<TStored, T>(stored, numbers, bigEndian);
            DropInfinities(numbers);
        });

    private static void Widen<TStored, T>(Span<byte> stored, Span<T> numbers, bool bigEndian)
        where TStored : unmanaged, INumberBase<TStored>
        where T : unmanaged, INumberBase<T>
    {
        if (bigEndian)
        {
            Swap(stored, Unsafe.SizeOf<TStored>());
        }

        if (typeof(TStored) == typeof(T))
        {
            MemoryMarshal.Cast<byte, T>(stored).CopyTo(numbers);
        }
        else
        {
            TensorPrimitives.ConvertTruncating<TStored, T>(MemoryMarshal.Cast<byte, TStored>(stored), numbers);
        }
    }

    private static void Swap(Span<byte> stored, int size)
    {
        switch (size)
        {
            case 2:
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, short>(stored), MemoryMarshal.Cast<byte, short>(stored));
                break;
            case 4:
                BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, int>(stored), MemoryMarshal.Cast<byte, int>(stored));
                break;
            case 8:
                BinaryPrimitives.ReverseEndianness(
                    MemoryMarshal.Cast<byte, long>(stored), MemoryMarshal.Cast<byte, long>(stored));
                break;
        }
    }

    private static void DropInfinities<T>(Span<T> numbers)
        where T : IFloatingPointIeee754<T>
    {
        foreach (ref var number in numbers)
        {
            if (!T.IsFinite(number))
            {
                number = T.NaN;
            }
        }
    }

    private static void DecodeInt24(Span<byte> stored, Span<int> numbers, bool bigEndian)
    {
        var (low, high) = bigEndian ? (2, 0) : (0, 2);
        for (var i = 0; i < numbers.Length; i++)
        {
            numbers[i] = stored[(3 * i) + low] | (stored[(3 * i) + 1] << 8) | ((sbyte)stored[(3 * i) + high] << 16);
        }
    }
}
