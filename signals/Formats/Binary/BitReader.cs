using System.Buffers.Binary;
using System.Numerics;

namespace Biosweep.Signals.Formats.Binary;

/// <summary>Reads bits from the most significant down. Running out of them throws <see cref="InvalidDataException"/>.</summary>
internal sealed class BitReader(byte[] bytes)
{
    private const int Window = 56;

    // More than FLAC's largest frame, of 2.2 MB.
    private const int AheadBytes = 4 << 20;

    private readonly SourceFile? _file;
    private Memory<byte> _bytes = bytes;
    private long _first;
    private long _bit;

    /// <summary>Reads a file, of which it holds a part at a time. See <see cref="Refill"/>.</summary>
    public BitReader(SourceFile file)
        : this(file.Read(0, Math.Min(file.Length, 2 * AheadBytes), "the samples")) => _file = file;

    public long Offset => _bit >> 3;

    /// <summary>The number of bits left.</summary>
    public long Remaining => (8 * (_file?.Length ?? _bytes.Length)) - _bit;

    /// <summary>Makes sure that the next 4 MB of the file are held. Bytes before here may be gone afterwards.</summary>
    public void Refill()
    {
        if (_file is not null && _first + _bytes.Length < Math.Min(_file.Length, Offset + AheadBytes))
        {
            (_first, _bytes) = (Offset, _bytes[..(int)Math.Min(_bytes.Length, _file.Length - Offset)]);
            _file.Read(_first, _bytes.Span, "the samples");
        }
    }

    /// <summary>Up to 56 bits.</summary>
    public long Unsigned(int count) => count == 0 ? 0 : (long)(Take(count) >> (64 - count));

    public long Signed(int count) => count == 0 ? 0 : (long)Take(count) >> (64 - count);

    /// <summary>The number of zeros before the next one.</summary>
    public long Unary()
    {
        for (var zeros = 0L; ; zeros += Window)
        {
            var leading = BitOperations.LeadingZeroCount(Peek());
            Skip(Math.Min(leading + 1, Window));
            if (leading < Window)
            {
                return zeros + leading;
            }
        }
    }

    public void Skip(long count) =>
        _bit += count <= Remaining ? count : throw new InvalidDataException("they are cut short");

    public void Align() => Skip(-_bit & 7);

    /// <summary>
    /// FLAC's 16-bit check of the bytes from <paramref name="start"/> to here; zero if they end with a right one.
    /// </summary>
    public int Check(long start)
    {
        var crc = 0;
        foreach (var value in _bytes.Span[Held(start)..Held(Offset)])
        {
            // Eight steps of division by x^16 + x^15 + x^2 + 1 in one.
            var top = (crc >> 8) ^ value;
            crc = ((crc << 8) ^ (top << 1) ^ (top << 2) ^ ((BitOperations.PopCount((uint)top) & 1) * 0x8003)) & 0xFFFF;
        }

        return crc;
    }

    private int Held(long offset) =>
        offset - _first <= _bytes.Length ? (int)(offset - _first) : throw new InvalidDataException("a frame is too long");

    private ulong Take(int count)
    {
        var word = Peek();
        Skip(count);
        return word;
    }

    private ulong Peek()
    {
        var rest = _bytes.Span[Held(Offset)..];
        rest = rest.Length >= sizeof(ulong) ? rest : (byte[])[.. rest, .. new byte[sizeof(ulong)]];
        return BinaryPrimitives.ReadUInt64BigEndian(rest) << (int)(_bit & 7);
    }
}
