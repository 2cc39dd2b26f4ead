using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Serialization.Metadata;
using Biosweep.Learning;
using Biosweep.Signals.Numerics;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Formats;

/// <summary>
/// Reads what <see cref="BinaryEnvelopeWriter"/> wrote. A site can write anything, so no length is believed unchecked.
/// </summary>
internal sealed class BinaryEnvelopeReader
{
    private const int HeadBytes = 8;
    private const int ChecksumBytes = sizeof(ulong);

    private readonly string _key;
    private ReadOnlyMemory<byte> _rest;

    public BinaryEnvelopeReader(string key, ReadOnlyMemory<byte> bytes)
    {
        _key = key;
        _rest = IsSound(key, bytes.Span) ? bytes[HeadBytes..^ChecksumBytes] : throw Damaged("does not match its checksum");
        Format = MemoryMarshal.Read<int>(bytes.Span[BinaryEnvelopeWriter.Magic.Length..]);
    }

    public int Format { get; }

    public bool AtEnd => _rest.IsEmpty;

    /// <exception cref="NewerFormatException">It is sound, but of a later format.</exception>
    public static bool IsSound(string key, ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeadBytes + ChecksumBytes || !bytes.StartsWith(BinaryEnvelopeWriter.Magic)
            || XxHash3.HashToUInt64(bytes[..^ChecksumBytes]) != MemoryMarshal.Read<ulong>(bytes[^ChecksumBytes..]))
        {
            return false;
        }

        var format = MemoryMarshal.Read<int>(bytes[BinaryEnvelopeWriter.Magic.Length..]);
        return format <= StoredFormat.Version ? true : throw new NewerFormatException($"The stored file {key}", format);
    }

    public DamagedBlobException Damaged(string fault) => new(_key, fault);

    public T Read<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(Take(Unsafe.SizeOf<T>()).Span);

    /// <summary>A number of items that the rest of the file has room for, at <paramref name="bytesEach"/> or more each.</summary>
    public int ReadCount(int bytesEach)
    {
        var count = Read<int>();
        return count >= 0 && (long)count * bytesEach <= _rest.Length ? count : throw Damaged("declares more than it holds");
    }

    /// <summary>An array of bytes, without copying it.</summary>
    public ReadOnlyMemory<byte> ReadBytes() => Take(Read<int>());

    /// <summary>An array, without copying it.</summary>
    public ReadOnlySpan<T> ReadSpan<T>()
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(Take((long)Read<int>() * Unsafe.SizeOf<T>()).Span);

    public T[] ReadArray<T>()
        where T : unmanaged
    {
        var stored = ReadSpan<T>();
        var values = HugePages.Allocate<T>(stored.Length);
        stored.CopyTo(values);
        return values;
    }

    public string? ReadText() => Read<int>() is >= 0 and var length ? Encoding.UTF8.GetString(Take(length).Span) : null;

    public T[] ReadList<T>(Func<T> read)
    {
        var items = new T[ReadCount(bytesEach: sizeof(int))];
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = read();
        }

        return items;
    }

    public T ReadJson<T>(JsonTypeInfo<T> type) => Document.Parse(_key, ReadBytes().Span, type);

    public Matrix ReadMatrix() => ReadBlock().ToMatrix();

    /// <summary>A matrix, without copying it.</summary>
    public StoredBlock ReadBlock()
    {
        var (rows, columns, count) = (Read<int>(), Read<int>(), Read<int>());
        return rows >= 0 && columns >= 0 && (long)rows * columns == count
            ? new(rows, columns, Take((long)count * sizeof(double)))
            : throw Damaged("holds a table of the wrong size");
    }

    private ReadOnlyMemory<byte> Take(long bytes)
    {
        if (bytes < 0 || bytes > _rest.Length)
        {
            throw Damaged("declares more than it holds");
        }

        var taken = _rest[..(int)bytes];
        _rest = _rest[(int)bytes..];
        return taken;
    }
}
