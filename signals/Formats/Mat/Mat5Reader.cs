using System.IO.Compression;
using Biosweep.Signals.Formats.Arrays;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Mat;

/// <summary>Versions 5 to 7: tagged elements within one another, each variable perhaps compressed by itself.</summary>
internal sealed class Mat5Reader(VariableSet workspace, ByteOrder order, MatSelection selection)
{
    // The types of elements, the classes of arrays, and their flags.
    private const int MatrixType = 14, CompressedType = 15, Utf8Type = 16;
    private const int CellClass = 1, StructClass = 2, CharClass = 4, FirstNumericClass = 6, LastNumericClass = 15;
    private const int LogicalFlag = 0x200, ComplexFlag = 0x800;
    private const int TagBytes = 8, MostSides = 32;

    public void ReadFrom(long offset)
    {
        // Sizes come first, so that a file past a limit is refused before any of it is unpacked.
        var stream = new BufferedStream(workspace.File.Rewind());
        foreach (var (_, matrix) in Variables(stream, offset))
        {
            workspace.Visit(0);
            workspace.Expand(matrix.Bytes);
        }

        foreach (var (reader, matrix) in Variables(stream, offset))
        {
            ReadMatrix(reader, matrix, null, 0);
        }
    }

    /// <summary>Each variable's tag, with a reader of what follows it that serves until the next is asked for.</summary>
    private IEnumerable<(ForwardReader Reader, Element Matrix)> Variables(Stream stream, long offset)
    {
        var file = workspace.File;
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

    /// <summary>
    /// Reads an array to its end. A variable has its own name; a field or a cell is given its <paramref name="path"/>.
    /// </summary>
    private void ReadMatrix(ForwardReader reader, Element matrix, VariablePath? path, int depth)
    {
        if (path is not null && !selection.Wants(path))
        {
            Close(reader, matrix);
            return;
        }

        if (depth > 0)
        {
            workspace.Visit(depth);
        }

        if (matrix.Type != MatrixType)
        {
            throw reader.Damaged(Sentence.Of($"an element of type {matrix.Type} stands where an array should"));
        }

        if (matrix.Bytes > 0)
        {
            ReadContent(reader, path, depth);
        }
        else if (path is not null)
        {
            workspace.AddText(path, "");
        }

        Close(reader, matrix);
    }

    private void ReadContent(ForwardReader reader, VariablePath? path, int depth)
    {
        var flags = Field(reader) is { Length: >= 4 } word ? order.UInt32(word) : throw reader.Damaged("an array has no class");
        var kind = flags & 0xFF;
        if (kind is not (CellClass or StructClass or CharClass or (>= FirstNumericClass and <= LastNumericClass)) ||
            (flags & ComplexFlag) != 0)
        {
            workspace.Unsupported++;
            return;
        }

        long[] shape = Field(reader) is { Length: >= 4 and <= 4 * MostSides } sides && sides.Length % 4 == 0
            ? [.. sides.Chunk(4).Select(side => (long)order.UInt32(side))]
            : throw reader.Damaged("an array has no valid size");
        var count = shape.Aggregate(1.0, (product, side) => side == 0 || product == 0 ? 0 : product * side);

        // A variable with no name is MATLAB's own store of objects.
        var name = HeaderText.Field(Field(reader));
        if ((path ?? (name is null ? null : VariablePath.Of(name))) is not { } place || !selection.Wants(place))
        {
            return;
        }

        if (kind == CellClass)
        {
            for (var i = 0L; i < count; i++)
            {
                ReadMatrix(reader, Open(reader), place.Cell(i), depth + 1);
            }
        }
        else if (kind == StructClass)
        {
            ReadStructures(reader, place, count, depth);
        }
        else if (kind == CharClass)
        {
            ReadText(reader, place, shape[0], count);
        }
        else if (count > 0 && (flags & LogicalFlag) == 0)
        {
            // The numbers may be stored narrower than their class: a double's 1000 as a 16-bit integer.
            var data = Open(reader);
            var codec = CodecOf(reader, data);
            if (count * codec.GroupBytes != data.Bytes)
            {
                throw reader.Damaged(Sentence.Of($"an array of {count:N0} numbers has {data.Bytes:N0} bytes"));
            }

            workspace.AddArray(place, selection.Shape(shape), codec, data.Source(reader));
        }
    }

    private void ReadStructures(ForwardReader reader, VariablePath path, double count, int depth)
    {
        var width = Field(reader) is { Length: 4 } word
            ? (int)Math.Clamp(order.UInt32(word), 1, int.MaxValue)
            : throw reader.Damaged("a structure has no fields");
        var packed = Field(reader);
        for (var i = 0L; i < count && packed.Length >= width; i++)
        {
            var element = count == 1 ? path : path.Element(i);
            for (var field = 0; field < packed.Length / width; field++)
            {
                var name = HeaderText.Field(packed.AsSpan(field * width, width)) ?? "";
                ReadMatrix(reader, Open(reader), element.Field(name), depth + 1);
            }
        }
    }

    private void ReadText(ForwardReader reader, VariablePath path, long rows, double count)
    {
        if (count == 0)
        {
            workspace.AddText(path, "");
        }
        else if (Open(reader) is { Bytes: <= VariableSet.LongestText } data)
        {
            var codec = CodecOf(reader, data);
            var units = codec.Read(data.Source(reader), (int)codec.NumbersIn(data.Bytes));
            var text = data.Type == Utf8Type
                ? HeaderText.Decode(Array.ConvertAll(units.ToDoubles(), unit => (byte)unit))
                : null;
            workspace.AddText(path, text is null ? units : Numbers.Of(text.Select(c => (int)c).ToArray()), rows);
        }
    }

    private NumberCodec CodecOf(ForwardReader reader, Element data) => data.Type switch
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

    private byte[] Field(ForwardReader reader)
    {
        var element = Open(reader);
        var bytes = element.Inline ?? reader.Read(element.Bytes);
        Close(reader, element);
        return bytes;
    }

    // Up to four bytes of data share the tag, whose first word then holds the size too.
    private Element Open(ForwardReader reader)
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
    private static void Close(ForwardReader reader, Element element) =>
        reader.Skip(Math.Min(((element.End + 7) & ~7) - reader.Position, reader.Remaining));

    private sealed record Element(uint Type, long Bytes, long End, byte[]? Inline = null)
    {
        public Action<Span<byte>> Source(ForwardReader reader) =>
            Inline is null ? reader.Read : new MemoryStream(Inline).ReadExactly;
    }
}
