using System.Text;
using System.Text.RegularExpressions;
using Biosweep.Signals.Formats.Arrays;
using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Spilling;

namespace Biosweep.Signals.Formats.Npy;

/// <summary>
/// One array: a Python dictionary of its type, order and shape, which is matched and never run, and then its bytes.
/// </summary>
internal static partial class NpyArray
{
    public static bool Begins(ReadOnlySpan<byte> start) => start is [0x93, .. var rest] && rest.StartsWith("NUMPY"u8);

    public static void Read(VariableSet variables, ForwardReader reader, string name)
    {
        variables.Visit(0);
        var lead = reader.Read(8);
        var order = new ByteOrder(BigEndian: false);
        var header = HeaderText.Decode(reader.Read(
            !Begins(lead) || lead[6] is 0 or > 3 ? throw reader.Damaged("it is not of NPY version 1, 2 or 3")
            : lead[6] == 1 ? order.UInt16(reader.Read(2))
            : order.UInt32(reader.Read(4))));
        var (type, columnMajor, sides) = (Description().Match(header), FortranOrder().Match(header), Shape().Match(header));
        if (!type.Success || !columnMajor.Success || !sides.Success)
        {
            throw reader.Damaged("its header gives no type, order and shape that can be read; fields within fields cannot");
        }

        var shape = Sides(reader, sides.Groups[1].Value);
        var fields = type.Groups["field"].Captures.Select(field => ParseField(variables, reader, field.Value)).ToArray();
        var plain = fields.Length == 0 ? ParseType(variables, reader, name, type.Groups["type"].Value, []) : null;
        var count = Count(shape);
        reader.Require(count * (plain?.Bytes ?? fields.Sum(field => field.Bytes)));
        if (plain is null)
        {
            ReadFields(variables, reader, fields, shape.Count(side => side != 1) <= 1 ? count : 0, name is "" ? "" : name + ".");
        }
        else if (plain.Codec is { } codec)
        {
            var rowsFirst = columnMajor.Groups[1].Value == "True";
            variables.AddArray(VariablePath.Of(name), rowsFirst ? shape : shape.Reverse(), codec, reader.Read, rowsFirst);
        }
        else if (plain is { Kind: 'U' or 'S', Bytes: > 0 } && count * plain.Bytes <= VariableSet.LongestText)
        {
            for (var i = 0; i < count; i++)
            {
                var bytes = reader.Read((long)plain.Bytes);
                variables.AddText(
                    VariablePath.Of(name), plain.Kind == 'U' ? Encoding.UTF32.GetString(bytes) : HeaderText.Decode(bytes));
            }
        }
        else if (plain.Kind != 'b')
        {
            variables.Unsupported++;
        }
    }

    /// <summary>
    /// Records of named fields: the bytes are first dealt out to the fields, and then each is an array of its own.
    /// </summary>
    private static void ReadFields(VariableSet variables, ForwardReader reader, Field[] fields, double records, string scope)
    {
        if (records == 0 || fields.Sum(field => field.Bytes) > Limits.HeaderBytes)
        {
            variables.Unsupported++;
            return;
        }

        variables.File.CheckSize(fields.Length, records, 0);
        var columns = Array.ConvertAll(
            fields, field => new BufferedStream(variables.File.Spill.NewStream((long)(records * field.Bytes))));
        var recordBytes = (int)fields.Sum(field => field.Bytes);
        var block = new byte[recordBytes * (1 + (SpillFile.PageBytes / Math.Max(1, recordBytes)))];
        for (var left = (long)records * recordBytes; left > 0; left -= block.Length)
        {
            var bytes = block.AsSpan(0, (int)Math.Min(left, block.Length));
            reader.Read(bytes);
            for (var (f, at) = (0, 0); at < bytes.Length; at += (int)fields[f].Bytes, f = (f + 1) % fields.Length)
            {
                columns[f].Write(bytes.Slice(at, (int)fields[f].Bytes));
            }
        }

        foreach (var (field, column) in fields.Zip(columns))
        {
            if (field.Codec is { } codec)
            {
                column.Position = 0;
                long[] shape = [.. field.Shape.Reverse(), (long)records];
                variables.AddArray(VariablePath.Of(field.Name, scope), shape, codec, column.ReadExactly, rowsFirst: false);
            }
        }
    }

    private static Field ParseField(VariableSet variables, ForwardReader reader, string text)
    {
        variables.Visit(0);
        var parts = FieldParts().Match(text).Groups;
        return ParseType(variables, reader, parts["name"].Value, parts["type"].Value, Sides(reader, parts["shape"].Value));
    }

    private static Field ParseType(VariableSet variables, ForwardReader reader, string name, string type, long[] shape)
    {
        if (type.TrimStart('|', '<', '>', '=').StartsWith('O'))
        {
            throw variables.File.Error("It holds pickled Python objects, which are never loaded. Save a plain array of numbers.");
        }

        var parts = TypeParts().Match(type) is { Success: true } match
            ? match.Groups
            : throw reader.Damaged("its type of number is unknown");
        var (kind, size, bigEndian) = (parts["kind"].Value[0], (int)HeaderText.Whole(parts["size"].Value)!, type[0] == '>');
        var codec = kind switch
        {
            'i' or 'M' or 'm' => Codecs.Signed(size, bigEndian),
            'u' => Codecs.Unsigned(size, bigEndian),
            'f' => Codecs.Float(size, bigEndian),
            _ => null,
        };

        // A date or a duration is a time axis whatever its name, and its type gives its unit.
        name = kind is 'M' or 'm' ? $"time_{parts["unit"].Value}" : name;
        return new(name, kind, codec, shape, Count(shape) * size * (kind == 'U' ? 4 : 1));
    }

    private static long[] Sides(ForwardReader reader, string tuple) =>
        tuple.Split(',', 33, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(side => HeaderText.Whole(side.TrimEnd('L')) is >= 0 and <= uint.MaxValue and var whole
                ? whole
                : throw reader.Damaged("its shape is not valid"))
            .ToArray();

    private static double Count(long[] shape) => shape.Contains(0) ? 0 : shape.Aggregate(1.0, (product, side) => product * side);

    // One type in quotes, or a list of fields: ('name', 'type') or ('name', 'type', (sides)).
    [GeneratedRegex("""
        ['"]descr['"] \s*:\s* (?: ['"](?<type>[^'"]{1,32})['"] | \[ (?> \s* (?<field>
            \( u?(?:'[^']{0,256}'|"[^"]{0,256}") ,\s* '[^']{1,32}' (?: ,\s* \([^()]{0,64}\) )? \)
        ) ,? ){1,8192} \] )
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Description();

    [GeneratedRegex("""['"]fortran_order['"] *: *(True|False)""")]
    private static partial Regex FortranOrder();

    [GeneratedRegex("""['"]shape['"] *: *\(([^()]{0,512})\)""")]
    private static partial Regex Shape();

    [GeneratedRegex("""^\( *u?['"](?<name>.*)['"] *, *['"](?<type>[^'"]+)['"]( *, *\((?<shape>.*)\))? *\)$""")]
    private static partial Regex FieldParts();

    [GeneratedRegex(@"^[<>|=]?(?<kind>[a-zA-Z])(?<size>[0-9]{1,6})(\[(?<unit>\w+)\])?$")]
    private static partial Regex TypeParts();

    private sealed record Field(string Name, char Kind, NumberCodec? Codec, long[] Shape, double Bytes);
}
