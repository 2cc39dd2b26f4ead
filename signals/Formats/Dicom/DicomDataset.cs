using System.IO.Compression;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Dicom;

/// <summary>The elements of a DICOM file, or of an item in one of its sequences. A value is parsed only when asked for.</summary>
internal sealed class DicomDataset
{
    public const int PreambleBytes = 128;

    private const uint TransferSyntax = 0x0002_0010, PixelData = 0x7FE0_0010;
    private const uint Item = 0xFFFE_E000, ItemEnd = 0xFFFE_E00D, SequenceEnd = 0xFFFE_E0DD, Undefined = uint.MaxValue;
    private const string ImplicitSyntax = "1.2.840.10008.1.2";
    private const string DeflatedSyntax = "1.2.840.10008.1.2.1.99", BigEndianSyntax = "1.2.840.10008.1.2.2";

    private readonly Dictionary<uint, (ReadOnlyMemory<byte> Value, Syntax Syntax)> _elements = [];
    private readonly SourceFile _file;

    private DicomDataset(SourceFile file) => _file = file;

    public static bool HasPreamble(ReadOnlySpan<byte> start) =>
        start.Length > PreambleBytes && start[PreambleBytes..].StartsWith("DICM"u8);

    public static DicomDataset Read(SourceFile file)
    {
        // The first group says how the others are written. A bare data set lacks it, and shows by its first element.
        var reader = FieldReader.Whole(file, "its elements").Skip(HasPreamble(file.Start) ? PreambleBytes + 4 : 0);
        var meta = new DicomDataset(file);
        while (reader.Rest is [2, 0, ..])
        {
            meta.ReadElement(reader, new(Explicit: true), 0);
        }

        var (name, body) = (meta.Text(TransferSyntax), reader.Take(reader.Remaining));
        if (name == DeflatedSyntax)
        {
            var packed = body.ToArray();
            body = Gzip.Inflate(file, () => new DeflateStream(new MemoryStream(packed), CompressionMode.Decompress))
                ?? throw reader.Damaged("its compressed data are corrupt");
        }

        var looksExplicit = body.Span is [_, _, _, _, >= (byte)'A' and <= (byte)'Z', >= (byte)'A' and <= (byte)'Z', ..];
        var syntax = new Syntax(name != ImplicitSyntax && looksExplicit, new(BigEndian: name == BigEndianSyntax));
        return new DicomDataset(file).ReadElements(syntax.Open(file, body), syntax, 0);
    }

    /// <summary>The first of an element's values, as text; null if it has none.</summary>
    public string? Text(uint tag) => Texts(tag).FirstOrDefault();

    public string[] Texts(uint tag) =>
        HeaderText.Field(_elements.GetValueOrDefault(tag).Value.Span)?.Split('\\', StringSplitOptions.TrimEntries) ?? [];

    /// <summary>A number that is written as text.</summary>
    public double? Number(uint tag) => Text(tag) is { } text
        ? HeaderText.Number(text) ?? throw _file.Error($"Its element ({tag >> 16:X4},{tag & 0xFFFF:X4}) is not a number.")
        : null;

    /// <summary>A binary value; null if it is absent or empty.</summary>
    public FieldReader? Binary(uint tag) =>
        _elements.GetValueOrDefault(tag) is ({ IsEmpty: false } value, var syntax) ? syntax.Open(_file, value) : null;

    public ByteOrder OrderOf(uint tag) => _elements.GetValueOrDefault(tag).Syntax.Order;

    public IEnumerable<DicomDataset> Items(uint tag) =>
        Binary(tag) is { } items ? ReadItems(items, _elements[tag].Syntax, 0) : [];

    private DicomDataset ReadElements(FieldReader reader, Syntax syntax, int depth)
    {
        while (reader.Remaining >= 8 && ReadElement(reader, syntax, depth))
        {
            if (_elements.Count > Limits.Variables)
            {
                throw _file.Error($"It has more than {Limits.Variables:N0} elements.");
            }
        }

        return this;
    }

    /// <summary>Gives false at the end of an item, and at an image, after which nothing of interest comes.</summary>
    private bool ReadElement(FieldReader reader, Syntax syntax, int depth)
    {
        var tag = Tag(reader);
        var type = syntax.Explicit && tag != ItemEnd ? reader.Text(2) : null;
        var length = type is null ? reader.UInt32()
            : type is ['O', _] or "SQ" or "SV" or "UC" or "UN" or "UR" or "UT" or "UV" ? reader.Skip(2).UInt32()
            : reader.UInt16();
        if (tag == ItemEnd || (tag == PixelData && depth == 0))
        {
            return false;
        }

        // What a system passed on without knowing its type stays implicit and little-endian within.
        var inner = type == "UN" ? default : syntax;
        if (length == Undefined)
        {
            var items = inner.Open(_file, reader.At(reader.Position).Take(reader.Remaining));
            _ = ReadItems(items, inner, depth + 1, skips: true).Count();
            length = (uint)items.Position;
        }

        _elements[tag] = (reader.Take(length), inner);
        return true;
    }

    /// <summary>To skip a sequence of no stated length, only those of its items that state none either must be read.</summary>
    private IEnumerable<DicomDataset> ReadItems(FieldReader reader, Syntax syntax, int depth, bool skips = false)
    {
        while (reader.Remaining > 0 && (Tag(reader), reader.UInt32()) is (not SequenceEnd and var tag, var length))
        {
            if (tag != Item || depth > Limits.TreeDepth)
            {
                throw reader.Damaged(Sentence.Of($"a sequence holds no item, or has more than {Limits.TreeDepth} levels"));
            }

            var content = length == Undefined ? reader : reader.Part(length);
            if (!skips || length == Undefined)
            {
                yield return new DicomDataset(_file).ReadElements(content, syntax, depth + 1);
            }
        }
    }

    private static uint Tag(FieldReader reader) => ((uint)reader.UInt16() << 16) | reader.UInt16();

    /// <summary>Whether elements state their types, and the order of bytes in their numbers.</summary>
    private readonly record struct Syntax(bool Explicit, ByteOrder Order = default)
    {
        public FieldReader Open(SourceFile file, ReadOnlyMemory<byte> bytes) => new(file, bytes, "its elements", Order);
    }
}
