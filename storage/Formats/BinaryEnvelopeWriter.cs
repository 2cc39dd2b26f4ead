using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Biosweep.Learning;
using Biosweep.Signals.Numerics;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Formats;

/// <summary>
/// Writes a stored binary file: <c>BSWP</c>, the format version, little-endian fields, and an XXH3 checksum of all that.
/// Arrays and text start with their length.
/// </summary>
internal sealed class BinaryEnvelopeWriter
{
    private Memory<byte> _buffer;
    private int _length;

    /// <param name="expectedBytes">The size of the large arrays to come, which saves copying them.</param>
    /// <param name="format">The earliest format that has this layout.</param>
    public BinaryEnvelopeWriter(long expectedBytes = 0, int format = StoredFormat.First)
        : this(Allocate(expectedBytes + 1024), format)
    {
    }

    /// <param name="room">Where to write, for as long as it fits.</param>
    /// <param name="format">The earliest format that has this layout.</param>
    public BinaryEnvelopeWriter(Memory<byte> room, int format = StoredFormat.First)
    {
        _buffer = room;
        Magic.CopyTo(Reserve(Magic.Length));
        Write(format);
    }

    public static ReadOnlySpan<byte> Magic => "BSWP"u8;

    /// <summary>The bytes written so far.</summary>
    public int Length => _length;

    public void Write<T>(T value)
        where T : unmanaged => MemoryMarshal.Write(Reserve(Unsafe.SizeOf<T>()), in value);

    public void WriteArray<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Write(values.Length);
        var room = Reserve((long)values.Length * Unsafe.SizeOf<T>());
        MemoryMarshal.AsBytes(values).CopyTo(room);
    }

    /// <summary>Writes an array of so many values, without making that array.</summary>
    public void WriteColumn<T>(int count, Func<int, T> valueOf)
        where T : unmanaged
    {
        Write(count);
        var values = MemoryMarshal.Cast<byte, T>(Reserve((long)count * Unsafe.SizeOf<T>()));
        for (var i = 0; i < count; i++)
        {
            values[i] = valueOf(i);
        }
    }

    public void WriteText(string? text)
    {
        var length = text is null ? -1 : Encoding.UTF8.GetByteCount(text);
        Write(length);
        Encoding.UTF8.GetBytes(text, Reserve(Math.Max(length, 0)));
    }

    public void WriteList<T>(IReadOnlyList<T> items, Action<T> write)
    {
        Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public void WriteJson<T>(T value, JsonTypeInfo<T> type) => WriteArray<byte>(JsonSerializer.SerializeToUtf8Bytes(value, type));

    public void WriteMatrix(Matrix matrix) => WriteMatrix(matrix, 0, matrix.Rows);

    /// <summary>Writes some successive rows as a matrix of their own.</summary>
    public void WriteMatrix(Matrix matrix, int first, int rows)
    {
        Write(rows);
        Write(matrix.Columns);
        WriteArray<double>(matrix.Values.Slice(first * matrix.Columns, rows * matrix.Columns));
    }

    public ReadOnlyMemory<byte> Seal()
    {
        Write(XxHash3.HashToUInt64(_buffer.Span[.._length]));
        return _buffer[.._length];
    }

    private static byte[] Allocate(long bytes) => bytes <= Array.MaxLength
        ? HugePages.Allocate<byte>((int)bytes)
        : throw new StoreException("It would take more than 2 GB in the store, which is the most for one stored file.");

    private Span<byte> Reserve(long bytes)
    {
        if (_length + bytes > _buffer.Length)
        {
            var larger = Allocate(Math.Max(_length + bytes, Math.Min(2L * _buffer.Length, Array.MaxLength)));
            _buffer.Span[.._length].CopyTo(larger);
            _buffer = larger;
        }

        _length += (int)bytes;
        return _buffer.Span.Slice(_length - (int)bytes, (int)bytes);
    }
}
