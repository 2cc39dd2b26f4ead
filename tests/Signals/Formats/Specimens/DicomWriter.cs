using System.IO.Compression;

namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>Writes <see cref="TwoLeads"/> as a rhythm group behind a median one.</summary>
internal sealed record DicomWriter(string Syntax = DicomWriter.Explicit)
{
    public const string Implicit = "1.2.840.10008.1.2", Explicit = Implicit + ".1";
    public const string BigEndian = Implicit + ".2", Deflated = Explicit + ".99";

    public bool StatesLengths { get; init; } = true;

    public bool HasPreamble { get; init; } = true;

    public bool IsImage { get; init; }

    /// <summary>The stored number that marks an absent sample.</summary>
    public long Padding { get; init; } = short.MinValue;

    public byte[] Write()
    {
        byte[] body =
        [
            .. Text(0x0008_0016, "UI", "1.2.840.10008.5.1.4.1.1.9.1.1"), .. Text(0x0010_0010, "PN", Planted.Name),
            .. Text(0x0010_0020, "LO", Planted.Number), .. Text(0x0010_0030, "DA", Planted.Birth),
            .. Sequence(
                0x0040_B020,
                Annotation(Code(0x0040_A043, "5.10.3-3", "QRS Onset")),
                Annotation(Text(0x0070_0006, "ST", Planted.All))),
            .. IsImage
                ? Element(0x7FE0_0010, "OW", new byte[64])
                : Sequence(0x5400_0100, Group("DERIVED", [1, 2, 3, 4]), Group("ORIGINAL", TwoLeads.Interleaved)),
        ];
        using var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.Optimal))
        {
            deflate.Write(body);
        }

        return !HasPreamble ? body : new Bytes().Text("", 128, '\0').Text("DICM")
            .Raw(new DicomWriter().Text(0x0002_0010, "UI", Syntax)).Raw(Syntax == Deflated ? packed.ToArray() : body);
    }

    private byte[] Annotation(byte[] what) =>
    [
        .. what, .. Element(0x0040_A0B0, "US", New().Whole(2, 2, 0)), .. Text(0x0040_A130, "CS", "POINT"),
        .. Element(0x0040_A132, "UL", New().Whole(4, 11)),
    ];

    private byte[] Group(string originality, long[] counts) =>
    [
        .. Text(0x003A_0004, "CS", originality), .. Element(0x003A_0005, "US", New().Whole(2, 2)),
        .. Element(0x003A_0010, "UL", New().Whole(4, counts.Length / 2)), .. Text(0x003A_001A, "DS", "500"),
        .. Sequence(0x003A_0200, Channel("5.6.3-9-1"), Channel("2:2")), .. Text(0x5400_1006, "CS", "SS"),
        .. Element(0x5400_100A, "OW", New().Whole(2, Padding)),
        .. Element(0x5400_1010, "OW", New().Whole(2, counts.Select(count => count - 5))),
    ];

    private byte[] Channel(string lead) =>
    [
        .. Code(0x003A_0208, lead, "Ableitung"), .. Text(0x003A_0210, "DS", "0.004"), .. Code(0x003A_0211, "mV", "millivolt"),
        .. Text(0x003A_0212, "DS", "0.5"), .. Text(0x003A_0213, "DS", "0.01"),
    ];

    private byte[] Code(long tag, string value, string meaning) =>
        Sequence(tag, [.. Text(0x0008_0100, "SH", value), .. Text(0x0008_0104, "LO", meaning)]);

    private byte[] Sequence(long tag, params byte[][] items) =>
        Nested(tag, "SQ", [.. items.SelectMany(item => Nested(0xFFFE_E000, null, item, 0xFFFE_E00D))], 0xFFFE_E0DD);

    private byte[] Nested(long tag, string? type, byte[] content, long end) =>
        StatesLengths ? Element(tag, type, content) : [.. Element(tag, type, content, -1), .. Element(end, null, [])];

    private byte[] Text(long tag, string type, string text) => Element(tag, type, new Bytes().Text(text).Pad(2));

    private byte[] Element(long tag, string? type, byte[] value, long? length = null)
    {
        var bytes = New().Whole(2, tag >> 16, tag);
        return (type is null || Syntax == Implicit ? bytes.Whole(4, length ?? value.Length)
            : type is "SQ" or "OW" ? bytes.Text(type).Whole(2, 0).Whole(4, length ?? value.Length)
            : bytes.Text(type).Whole(2, value.Length)).Raw(value);
    }

    private Bytes New() => new(bigEndian: Syntax == BigEndian);
}
