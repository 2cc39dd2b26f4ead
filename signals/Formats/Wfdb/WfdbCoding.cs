using System.Buffers.Binary;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Wfdb;

/// <summary>A sample format of WFDB: how it stores counts, and the count that marks a missing sample.</summary>
internal sealed record WfdbCoding(NumberCodec Codec, int? Missing)
{
    /// <summary>The format that stores the difference of each count from the one before.</summary>
    public const int Differences = 8;

    /// <summary>The format with this number, or null if there is none.</summary>
    public static WfdbCoding? Find(int format) => format switch
    {
        Differences => new(Codecs.Signed(1)!, null),
        16 => new(Codecs.Signed(2)!, short.MinValue),
        24 => new(Codecs.Signed(3)!, -1 << 23),
        32 => new(Codecs.Signed(4)!, int.MinValue),
        61 => new(Codecs.Signed(2, bigEndian: true)!, short.MinValue),
        80 => new(new NumberCodec<short>(1, 1, Decode80), sbyte.MinValue),
        160 => new(new NumberCodec<short>(2, 1, Decode160), short.MinValue),
        212 => new(new NumberCodec<short>(3, 2, Decode212), -1 << 11),
        310 => new(new NumberCodec<short>(4, 3, Decode310) { WordBytes = 2 }, -1 << 9),
        311 => new(new NumberCodec<short>(4, 3, Decode311), -1 << 9),
        _ => null,
    };

    private static void Decode80(Span<byte> bytes, Span<short> counts)
    {
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = (short)(bytes[i] - 128);
        }
    }

    private static void Decode160(Span<byte> bytes, Span<short> counts)
    {
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = (short)(BinaryPrimitives.ReadUInt16LittleEndian(bytes[(2 * i)..]) - 32768);
        }
    }

    /// <summary>Two 12-bit counts in three bytes: a low byte, both high nibbles (the first count's below), a low byte.</summary>
    private static void Decode212(Span<byte> bytes, Span<short> counts)
    {
        // Eight counts at once. A shuffle pairs each low byte with the shared one; a product lifts the count's own nibble to
        // the top of the word, from where an arithmetic shift brings it down with its sign.
        var pairs = Vector128.Create((byte)0, 1, 2, 1, 3, 4, 5, 4, 6, 7, 8, 7, 9, 10, 11, 10);
        var lift = Vector128.Create(16, 1, 16, 1, 16, 1, 16, (short)1);
        var lowByte = Vector128.Create((short)0xFF);
        int at = 0, i = 0;
        for (; at <= bytes.Length - Vector128<byte>.Count; at += 12, i += 8)
        {
            var words = Vector128.Shuffle(Vector128.Create<byte>(bytes[at..]), pairs).AsInt16();
            Vector128.ConditionalSelect(lowByte, words, (words * lift) >> 4).CopyTo(counts[i..]);
        }

        for (; at < bytes.Length; at += 3, i += 2)
        {
            counts[i] = Signed(bytes[at] | (bytes[at + 1] << 8), 12);
            counts[i + 1] = Signed(bytes[at + 2] | (bytes[at + 1] >> 4 << 8), 12);
        }
    }

    /// <summary>Two words, each with a count in bits 1 to 10 and half of a third count above it.</summary>
    private static void Decode310(Span<byte> bytes, Span<short> counts)
    {
        for (int at = 0, i = 0; at < bytes.Length; at += 4, i += 3)
        {
            int first = BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);
            int second = BinaryPrimitives.ReadUInt16LittleEndian(bytes[(at + 2)..]);
            counts[i] = Signed(first >> 1, 10);
            counts[i + 1] = Signed(second >> 1, 10);
            counts[i + 2] = Signed((first >> 11) | (second >> 11 << 5), 10);
        }
    }

    /// <summary>Three 10-bit counts from the low end of a 32-bit word.</summary>
    private static void Decode311(Span<byte> bytes, Span<short> counts)
    {
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i] = Signed(BinaryPrimitives.ReadInt32LittleEndian(bytes[(i / 3 * 4)..]) >> (i % 3 * 10), 10);
        }
    }

    private static short Signed(int field, int bits) => (short)(field << (32 - bits) >> (32 - bits));
}
