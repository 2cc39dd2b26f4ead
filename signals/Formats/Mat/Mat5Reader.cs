using Biosweep.Signals.Formats.Arrays;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Mat;

/// <summary>Versions 5 to 7: arrays, text, cells and structures within one another.</summary>
internal sealed class Mat5Reader(VariableSet variables, ByteOrder order, MatSelection selection)
{
    // The classes of arrays, and their flags.
    private const int CellClass = 1, StructClass = 2, CharClass = 4, FirstNumericClass = 6, LastNumericClass = 15;
    private const int LogicalFlag = 0x200, ComplexFlag = 0x800;
    private const int MostSides = 32;

    private readonly Mat5Elements _elements = new(variables.File, order);

    public void ReadFrom(long offset)
    {
        // Sizes come first, so that a file past a limit is refused before any of it is unpacked.
        var stream = new BufferedStream(variables.File.Rewind());
        foreach (var (_, matrix) in _elements.Variables(stream, offset))
        {
            variables.Visit(0);
            variables.Expand(matrix.Bytes);
        }

        foreach (var (reader, matrix) in _elements.Variables(stream, offset))
        {
            ReadMatrix(reader, matrix, null, 0);
        }
    }

    /// <summary>
    /// Reads an array to its end. A variable has its own name; a field or a cell is given its <paramref name="path"/>.
    /// </summary>
    private void ReadMatrix(ForwardReader reader, Mat5Element matrix, VariablePath? path, int depth)
    {
        if (path is not null && !selection.Wants(path))
        {
            Mat5Elements.Close(reader, matrix);
            return;
        }

        if (depth > 0)
        {
            variables.Visit(depth);
        }

        if (matrix.Type != Mat5Elements.MatrixType)
        {
            throw reader.Damaged(Sentence.Of($"an element of type {matrix.Type} stands where an array should"));
        }

        if (matrix.Bytes > 0)
        {
            ReadContent(reader, path, depth);
        }
        else if (path is not null)
        {
            variables.AddText(path, "");
        }

        Mat5Elements.Close(reader, matrix);
    }

    private void ReadContent(ForwardReader reader, VariablePath? path, int depth)
    {
        var flags = _elements.Field(reader) is { Length: >= 4 } word
            ? order.UInt32(word)
            : throw reader.Damaged("an array has no class");
        var kind = flags & 0xFF;
        if (kind is not (CellClass or StructClass or CharClass or (>= FirstNumericClass and <= LastNumericClass)) ||
            (flags & ComplexFlag) != 0)
        {
            variables.Unsupported++;
            return;
        }

        long[] shape = _elements.Field(reader) is { Length: >= 4 and <= 4 * MostSides } sides && sides.Length % 4 == 0
            ? [.. sides.Chunk(4).Select(side => (long)order.UInt32(side))]
            : throw reader.Damaged("an array has no valid size");
        var count = shape.Aggregate(1.0, (product, side) => side == 0 || product == 0 ? 0 : product * side);

        // A variable with no name is MATLAB's own store of objects.
        var name = HeaderText.Field(_elements.Field(reader));
        if ((path ?? (name is null ? null : VariablePath.Of(name))) is not { } place || !selection.Wants(place))
        {
            return;
        }

        if (kind == CellClass)
        {
            for (var i = 0L; i < count; i++)
            {
                ReadMatrix(reader, _elements.Open(reader), place.Cell(i), depth + 1);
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
            var data = _elements.Open(reader);
            var codec = _elements.CodecOf(reader, data);
            if (count * codec.GroupBytes != data.Bytes)
            {
                throw reader.Damaged(Sentence.Of($"an array of {count:N0} numbers has {data.Bytes:N0} bytes"));
            }

            variables.AddArray(place, selection.Shape(shape), codec, data.Source(reader));
        }
    }

    private void ReadStructures(ForwardReader reader, VariablePath path, double count, int depth)
    {
        var width = _elements.Field(reader) is { Length: 4 } word
            ? (int)Math.Clamp(order.UInt32(word), 1, int.MaxValue)
            : throw reader.Damaged("a structure has no fields");
        var packed = _elements.Field(reader);
        for (var i = 0L; i < count && packed.Length >= width; i++)
        {
            var element = count == 1 ? path : path.Element(i);
            for (var field = 0; field < packed.Length / width; field++)
            {
                var name = HeaderText.Field(packed.AsSpan(field * width, width)) ?? "";
                ReadMatrix(reader, _elements.Open(reader), element.Field(name), depth + 1);
            }
        }
    }

    private void ReadText(ForwardReader reader, VariablePath path, long rows, double count)
    {
        if (count == 0)
        {
            variables.AddText(path, "");
        }
        else if (_elements.Open(reader) is { Bytes: <= VariableSet.LongestText } data)
        {
            var codec = _elements.CodecOf(reader, data);
            var units = codec.Read(data.Source(reader), (int)codec.NumbersIn(data.Bytes));
            var text = data.Type == Mat5Elements.Utf8Type
                ? HeaderText.Decode(Array.ConvertAll(units.ToDoubles(), unit => (byte)unit))
                : null;
            variables.AddText(path, text is null ? units : Numbers.Of(text.Select(c => (int)c).ToArray()), rows);
        }
    }
}
