using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.IO.Hashing;
using System.Text;

namespace Biosweep.Learning.Serialization;

/// <summary>
/// Reads what <see cref="ModelWriter"/> wrote, and trusts none of it: every number has a range, and nothing is allocated
/// for bytes that are not there. All faults are an <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class ModelReader(ReadOnlyMemory<byte> body)
{
    private const int LongestName = 64;

    private ReadOnlyMemory<byte> _rest = body;

    public bool AtEnd => _rest.IsEmpty;

    public static ModelReader Open(Stream stream, int version)
    {
        var header = ReadExactly(stream, ModelWriter.HeaderBytes).Span;
        if (BinaryPrimitives.ReadInt32LittleEndian(header) != version)
        {
            throw new InvalidDataException("The classifier is damaged, or was saved by a later version.");
        }

        var body = ReadExactly(stream, BinaryPrimitives.ReadInt32LittleEndian(header[4..]));
        Require(Crc32.HashToUInt32(body.Span) == BinaryPrimitives.ReadUInt32LittleEndian(header[8..]), "its checksum is wrong");
        return new(body);
    }

    public static void Require([DoesNotReturnIf(false)] bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException($"The classifier is damaged: {fault}.");
        }
    }

    public string ReadName() => Encoding.ASCII.GetString(Take(ReadInt(1, LongestName), 1));

    public int ReadInt(int min, int max) => ReadInts(1, min, max)[0];

    public int[] ReadInts(long count, int min, int max)
    {
        var bytes = Take(count, sizeof(int));
        var values = new int[count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = BinaryPrimitives.ReadInt32LittleEndian(bytes[(i * sizeof(int))..]);
            Require(values[i] >= min && values[i] <= max, "a count or an index is out of range");
        }

        return values;
    }

    public double[] ReadDoubles(long count, double min, double max)
    {
        var bytes = Take(count, sizeof(double));
        var values = new double[count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = BinaryPrimitives.ReadDoubleLittleEndian(bytes[(i * sizeof(double))..]);
            Require(values[i] >= min && values[i] <= max, "a number is out of range");
        }

        return values;
    }

    /// <summary>A matrix whose values lie within ±<paramref name="largest"/>.</summary>
    public Matrix ReadMatrix(int rows, int columns, double largest) =>
        new(rows, columns, ReadDoubles((long)rows * columns, -largest, largest));

    // The buffer grows as bytes arrive, since the stream may not know its length.
    private static ReadOnlyMemory<byte> ReadExactly(Stream stream, int length)
    {
        Require(length >= 0 && length <= Array.MaxLength, "its length is out of range");
        var bytes = Array.Empty<byte>();
        while (bytes.Length < length)
        {
            var filled = bytes.Length;
            Array.Resize(ref bytes, (int)Math.Min(length, Math.Max(4L * filled, 1 << 16)));
            var wanted = bytes.Length - filled;
            Require(stream.ReadAtLeast(bytes.AsSpan(filled), wanted, throwOnEndOfStream: false) == wanted, "it ends early");
        }

        return bytes;
    }

    private ReadOnlySpan<byte> Take(long count, int size)
    {
        Require(count >= 0 && count <= _rest.Length / size, "it ends early");
        var taken = _rest.Span[..(int)(count * size)];
        _rest = _rest[taken.Length..];
        return taken;
    }
}
