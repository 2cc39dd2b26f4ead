using System.Globalization;
using Google.Protobuf;

namespace Biosweep.Tests.EndToEnd.Observing;

/// <summary>A protobuf message read without its schema: fields by number.</summary>
internal sealed class Proto
{
    private readonly List<(int Number, object Value)> _fields = [];

    public Proto(ByteString bytes)
    {
        using var input = new CodedInputStream(bytes.ToByteArray());
        while (input.ReadTag() is var tag and not 0)
        {
            _fields.Add((WireFormat.GetTagFieldNumber(tag), WireFormat.GetTagWireType(tag) switch
            {
                WireFormat.WireType.Varint => input.ReadInt64(),
                WireFormat.WireType.Fixed64 => input.ReadSFixed64(),
                WireFormat.WireType.Fixed32 => (long)input.ReadFixed32(),
                _ => (object)input.ReadBytes(),
            }));
        }
    }

    public IEnumerable<Proto> All(int field) => Values<ByteString>(field).Select(bytes => new Proto(bytes));

    public Proto? One(int field) => All(field).SingleOrDefault();

    public long Number(int field) => Values<long>(field).SingleOrDefault();

    public string? Text(int field) => Values<ByteString>(field).SingleOrDefault()?.ToStringUtf8();

    public string Hex(int field) => Convert.ToHexStringLower(Values<ByteString>(field).SingleOrDefault(ByteString.Empty).Span);

    /// <summary>OTLP's attributes, where texts and whole numbers keep their values.</summary>
    public Dictionary<string, string> Tags(int field) => All(field).ToDictionary(
        pair => pair.Text(1)!,
        pair => pair.One(2)?.Text(1) ?? pair.One(2)?.Number(3).ToString(CultureInfo.InvariantCulture) ?? "");

    private IEnumerable<T> Values<T>(int field) =>
        _fields.Where(each => each.Number == field).Select(each => each.Value).OfType<T>();
}
