using System.IO.Compression;
using PureHDF;
using PureHDF.Filters;

namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>A MATLAB array of a type such as f8, with its values column by column.</summary>
internal sealed record MatArray(int[] Shape, double[] Values, string Type = "f8")
{
    public bool IsComplex { get; init; }

    public static MatArray Column(params double[] values) => new([values.Length, 1], values);
}

/// <summary>
/// Writes variables, each a <see cref="MatArray"/>, a string, a cell (object[]), a structure (named values) or an array of those.
/// </summary>
internal static class MatWriter
{
    private static readonly string[] Types4 = ["f8", "f4", "i4", "i2", "u2", "u1"];
    private static readonly string[] Types5 = ["", "i1", "u1", "i2", "u2", "i4", "u4", "f4", "", "f8", "", "", "i8", "u8"];

    public static byte[] Version4(bool bigEndian, params (string Name, object Value)[] variables)
    {
        var bytes = new Bytes(bigEndian);
        foreach (var (name, value) in variables)
        {
            var array = ArrayOf(value);
            var type = (bigEndian ? 1000 : 0) + (10 * Array.IndexOf(Types4, array.Type)) + (value is string ? 1 : 0);
            bytes.Whole(4, type, array.Shape[0], array.Shape[1], 0, name.Length + 1).Text(name + "\0")
                .Numbers(array.Type, array.Values);
        }

        return bytes;
    }

    public static byte[] Version5(params (string Name, object Value)[] variables) => Version5(false, false, variables);

    public static byte[] Version5(bool bigEndian, bool compress, params (string Name, object Value)[] variables)
    {
        var bytes = Header(bigEndian, 1);
        foreach (var (name, value) in variables)
        {
            var matrix = Matrix(bigEndian, name, value);
            var packed = compress ? Deflate(matrix) : null;
            _ = packed is null ? bytes.Raw(matrix) : bytes.Whole(4, 15, packed.Length).Raw(packed);
        }

        return bytes;
    }

    public static byte[] Version73(bool compress, params (string Name, object Value)[] variables)
    {
        var (file, references) = (new H5File(), new H5Group());
        file["#refs#"] = references;
        Array.ForEach(variables, variable => file[variable.Name] = Item(variable.Value));
        return Wrap(file);

        H5ObjectReference[] References(IEnumerable<object> values)
        {
            H5Object[] items = [.. values.Select(Item)];
            Array.ForEach(items, item => references[$"r{references.Count}"] = item);
            return Array.ConvertAll(items, item => new H5ObjectReference(item));
        }

        H5Object Item(object value)
        {
            if (value is "")
            {
                return new H5Dataset(new ulong[2]) { Attributes = { ["MATLAB_empty"] = 1 } };
            }

            if (value is (string, object)[] fields)
            {
                var group = new H5Group { Attributes = { ["MATLAB_class"] = "struct" } };
                Array.ForEach(fields, field => group[field.Item1] = Item(field.Item2));
                return group;
            }

            if (value is (string Name, object Value)[][] elements)
            {
                var group = new H5Group { Attributes = { ["MATLAB_class"] = "struct" } };
                foreach (var field in elements.SelectMany(element => element).GroupBy(field => field.Name, field => field.Value))
                {
                    group[field.Key] = new H5Dataset(References(field));
                }

                return group;
            }

            if (value is object[] cells)
            {
                return new H5Dataset(References(cells)) { Attributes = { ["MATLAB_class"] = "cell" } };
            }

            var array = ArrayOf(value);
            object data = array.Type switch
            {
                "f8" => array.Values,
                "f4" => Array.ConvertAll(array.Values, v => (float)v),
                "u2" => Array.ConvertAll(array.Values, v => (ushort)v),
                _ => Array.ConvertAll(array.Values, v => (short)v),
            };
            ulong[] sides = [.. array.Shape.Select(side => (ulong)side).Reverse()];
            var chunks = compress ? Array.ConvertAll(sides, side => (uint)Math.Min(side, 40)) : null;
            return new H5Dataset(
                data, chunks, fileDims: sides, datasetCreation: new(Filters: compress ? [DeflateFilter.Id] : null))
            {
                Attributes = { ["MATLAB_class"] = value is string ? "char" : "double" },
            };
        }
    }

    /// <summary>HDF5 behind the 512 bytes that MATLAB puts first.</summary>
    public static byte[] Wrap(H5File file)
    {
        using var stream = new MemoryStream();
        file.Write(stream, new(DefaultStringLength: 8, UserBlockSize: 512));
        return [.. (byte[])Header(false, 2), .. stream.ToArray()[128..]];
    }

    public static Bytes Header(bool bigEndian, int version) =>
        new Bytes(bigEndian).Text($"MATLAB {(version == 1 ? "5.0" : "7.3")} MAT-file", 124)
            .Whole(2, version << 8, ('M' << 8) + 'I');

    public static byte[] Deflate(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var stream = new ZLibStream(packed, CompressionLevel.Optimal))
        {
            stream.Write(bytes);
        }

        return packed.ToArray();
    }

    private static MatArray ArrayOf(object value) =>
        value is string text
            ? new([1, text.Length], [.. text.Select(c => (double)c)], "u2")
            : value as MatArray ?? MatArray.Column((double)value);

    private static byte[] Matrix(bool bigEndian, string name, object value)
    {
        var body = new Bytes(bigEndian);
        if ((value is (string, object)[] only ? [only] : value as (string, object)[][]) is [var fields, ..] elements)
        {
            Begin(2, [1, elements.Length]).Raw(Element(5, new Bytes(bigEndian).Whole(4, 32)));
            body.Raw(Element(1, new Bytes().Text(string.Concat(fields.Select(field => field.Item1.PadRight(32, '\0'))))));
            body.Raw([.. elements.SelectMany(element => element).SelectMany(field => Matrix(bigEndian, "", field.Item2))]);
        }
        else if (value is object[] cells)
        {
            Begin(1, [1, cells.Length]);
            Array.ForEach(cells, cell => body.Raw(Matrix(bigEndian, "", cell)));
        }
        else
        {
            var array = ArrayOf(value);
            var data = Element(Array.IndexOf(Types5, array.Type), new Bytes(bigEndian).Numbers(array.Type, array.Values));
            Begin(value is string ? 4 : array.IsComplex ? 0x806 : 6, array.Shape).Raw(data).Raw(array.IsComplex ? data : []);
        }

        return Element(14, body);

        Bytes Begin(int flags, int[] shape) => body.Raw(Element(6, new Bytes(bigEndian).Whole(4, flags, 0)))
            .Raw(Element(5, new Bytes(bigEndian).Whole(4, shape.Select(side => (long)side))))
            .Raw(Element(1, new Bytes().Text(name)));

        byte[] Element(int type, byte[] data) => (data.Length is > 0 and <= 4
            ? new Bytes(bigEndian).Whole(4, (data.Length << 16) + type)
            : new Bytes(bigEndian).Whole(4, type, data.Length)).Raw(data).Pad(8);
    }
}
