using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Parquet;

/// <summary>A structure in Thrift's compact protocol, of which the whole numbers and the structures within are kept.</summary>
internal sealed class Thrift
{
    /// <summary>The value of a field that is false.</summary>
    public const int False = 2;

    public const int True = 1, Byte = 3, Int16 = 4, Int64 = 6, Double = 7, Binary = 8, List = 9, Structure = 12;

    private readonly Dictionary<long, object?> _fields = [];

    /// <summary>A number; 0 if the field is absent.</summary>
    public long this[int field] => _fields.GetValueOrDefault(field) as long? ?? 0;

    /// <summary>Fails unless every length within it is borne out by the bytes, and every type by the shape.</summary>
    public static Thrift ReadStruct(FieldReader reader, ThriftShape? shape, int depth = 0)
    {
        var (result, field) = (new Thrift(), 0L);
        while (reader.Byte() is not 0 and var head)
        {
            field = head >> 4 == 0 ? ReadSigned(reader) : field + (head >> 4);
            var part = field is > 0 and <= short.MaxValue
                ? shape?.Parts.ElementAtOrDefault((int)field - 1)
                : throw reader.Damaged("a field has an impossible number");
            result._fields[field] = ReadValue(reader, head & 15, part, depth + 1);
        }

        return result;
    }

    /// <summary>A number in groups of seven bits, the lowest first.</summary>
    public static long ReadUnsigned(FieldReader reader)
    {
        for (var (value, shift) = (0L, 0); shift < 64; shift += 7)
        {
            var group = reader.Byte();
            value |= (group & 0x7FL) << shift;
            if (group < 0x80)
            {
                return value;
            }
        }

        throw reader.Damaged("a number does not end");
    }

    public Thrift? Struct(int field) => _fields.GetValueOrDefault(field) as Thrift;

    private static long ReadSigned(FieldReader reader) => ReadUnsigned(reader) is var value ? (value >>> 1) ^ -(value & 1) : 0;

    private static object? ReadValue(FieldReader reader, int type, ThriftShape? shape, int depth) => type switch
    {
        _ when depth > Limits.TreeDepth => throw reader.Damaged(Sentence.Of($"it has more than {Limits.TreeDepth} levels")),
        _ when shape?.Allows(type) == false => throw reader.Damaged("a field has the wrong type"),
        True or False => (long)type,
        Byte => reader.Skip(1),
        >= Int16 and <= Int64 => ReadSigned(reader),
        Double => reader.Skip(8),
        Binary => reader.Skip(ReadUnsigned(reader)),
        List => SkipList(reader, shape?.Parts[0], depth),
        Structure => ReadStruct(reader, shape, depth),
        _ => throw reader.Damaged("a field has an unknown type"),
    };

    private static FieldReader SkipList(FieldReader reader, ThriftShape? element, int depth)
    {
        var head = reader.Byte();
        for (var left = head >> 4 == 15 ? ReadUnsigned(reader) : head >> 4; left != 0; left--)
        {
            _ = (head & 15) is True or False
                ? throw reader.Damaged("it has a list of flags")
                : ReadValue(reader, head & 15, element, depth + 1);
        }

        return reader;
    }
}
