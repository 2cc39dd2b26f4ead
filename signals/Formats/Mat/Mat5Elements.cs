using System.IO.Compression;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Mat;

/// <summary>Reads the tagged elements that a file of versions 5 to 7 is made of. Each variable may be compressed.</summary>
internal sealed class Mat5Elements(SourceFile file, ByteOrder order)
{
    public const int MatrixType = 14, Utf8Type = 16;

    private const int CompressedType = 15, TagBytes = 8;

    /// <summary>Each variable's tag, with a reader of what follows it that serves until the next is asked for.</summary>
    public IEnumerable<(ForwardReader Reader, Mat5Element Matrix)> Variables(Stream stream, long offset)
    {
        while (offset <= file.Length - TagBytes)
        {
            var part = Sentence.Of($"the variable at byte {offset:N0}");
            stream.Position = offset;
            var reader = new ForwardReader(file, stream, file.Length - offset, part);
            var element = Open(reader);
            if (element is { Type: 0, Bytes: 0 })
            {
                // Zeros pad the end of some files.
                yield break;
            }

            if (element.Type == CompressedType)
            {
                using var inflated = new ZLibStream(stream, CompressionMode.Decompress, leaveOpen: true);
                var tag = new ForwardReader(file, inflated, long.MaxValue, part).Read(TagBytes);
                var bytes = order.UInt32(tag.AsSpan(4));
                yield return (new(file, inflated, bytes, part), new(order.UInt32(tag), bytes, bytes));
            }
            else
            {
                yield return (reader, element);
            }

            offset += TagBytes + element.Bytes;
        }
    }

    public NumberCodec CodecOf(ForwardReader reader, Mat5Element data) => data.Type switch
    {
        1 => Codecs.Signed(1),
        2 or Utf8Type => Codecs.Unsigned(1),
        3 => Codecs.Signed(2, order.BigEndian),
        4 or 17 => Codecs.Unsigned(2, order.BigEndian),
        5 => Codecs.Signed(4, order.BigEndian),
        6 or 18 => Codecs.Unsigned(4, order.BigEndian),
        7 => Codecs.Float(4, order.BigEndian),
        9 => Codecs.Float(8, order.BigEndian),
        12 => Codecs.Signed(8, order.BigEndian),
        13 => Codecs.Unsigned(8, order.BigEndian),
        _ => null,
    } ?? throw reader.Damaged(Sentence.Of($"its numbers are of the unknown type {data.Type}"));

    public byte[] Field(ForwardReader reader)
    {
        var element = Open(reader);
        var bytes = element.Inline ?? reader.Read(element.Bytes);
        Close(reader, element);
        return bytes;
    }

    // Up to four bytes of data share the tag, whose first word then holds the size too.
    public Mat5Element Open(ForwardReader reader)
    {
        var tag = reader.Read(TagBytes);
        var (type, bytes) = (order.UInt32(tag), order.UInt32(tag.AsSpan(4)));
        if (type >> 16 is > 0 and <= 4 and var small)
        {
            return new(type & 0xFFFF, small, reader.Position, tag[4..(4 + (int)small)]);
        }

        reader.Require(bytes);
        return new(type, bytes, reader.Position + bytes);
    }

    // Elements are padded to eight bytes, though the last one sometimes is not.
    public static void Close(ForwardReader reader, Mat5Element element) =>
        reader.Skip(Math.Min(((element.End + 7) & ~7) - reader.Position, reader.Remaining));
}

/// <summary>A tag, with the place where its data end, and those data if they are within it.</summary>
internal sealed record Mat5Element(uint Type, long Bytes, long End, byte[]? Inline = null)
{
    public Action<Span<byte>> Source(ForwardReader reader) =>
        Inline is null ? reader.Read : new MemoryStream(Inline).ReadExactly;
}
