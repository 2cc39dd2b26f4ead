using Biosweep.Signals.Formats.Arrays;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Mat;

/// <summary>Version 4: matrices one after another, each with five numbers and a name before it, and no signature.</summary>
internal static class Mat4Reader
{
    private const int HeadBytes = 20, LongestName = 256;

    public static bool Begins(ReadOnlySpan<byte> start) =>
        Head.Parse(start) is { } head && start.Length >= HeadBytes + head.NameBytes &&
        start.Slice(HeadBytes, head.NameBytes) is [var first, .., 0] && char.IsAsciiLetter((char)first);

    public static void Read(VariableSet variables)
    {
        var file = variables.File;
        var reader = new ForwardReader(file, new BufferedStream(file.Rewind()), file.Length, "its matrices");
        while (reader.Remaining > 0)
        {
            variables.Visit(0);
            var head = Head.Parse(reader.Read(HeadBytes))
                ?? throw reader.Damaged(Sentence.Of($"none begins at byte {reader.Position - HeadBytes:N0}"));
            var path = VariablePath.Of(HeaderText.Field(reader.Read(head.NameBytes)) ?? "");
            var count = (double)head.Rows * head.Columns;
            var bytes = count * head.Codec.GroupBytes * (head.IsComplex ? 2 : 1);
            reader.Require(bytes);
            var end = reader.Position + (long)bytes;
            if (head.IsComplex || head.Kind == Kind.Sparse)
            {
                variables.Unsupported++;
            }
            else if (head.Kind == Kind.Numeric)
            {
                variables.AddArray(path, [head.Rows, head.Columns], head.Codec, reader.Read);
            }
            else if (count <= VariableSet.LongestText)
            {
                variables.AddText(path, head.Codec.Read(reader.Read, (int)count), head.Rows);
            }

            reader.Skip(end - reader.Position);
        }
    }

    private enum Kind
    {
        Numeric,
        Text,
        Sparse,
    }

    private sealed record Head(NumberCodec Codec, Kind Kind, long Rows, long Columns, bool IsComplex, int NameBytes)
    {
        /// <summary>The first number's decimal digits are the byte order, a zero, the number type and the kind.</summary>
        public static Head? Parse(ReadOnlySpan<byte> bytes)
        {
            if (bytes.Length < HeadBytes)
            {
                return null;
            }

            var order = new ByteOrder(BigEndian: new ByteOrder(false).UInt32(bytes) >= 1000);
            var type = order.UInt32(bytes) - (order.BigEndian ? 1000 : 0);
            var codec = (type / 10) switch
            {
                0 => Codecs.Float(8, order.BigEndian),
                1 => Codecs.Float(4, order.BigEndian),
                2 => Codecs.Signed(4, order.BigEndian),
                3 => Codecs.Signed(2, order.BigEndian),
                4 => Codecs.Unsigned(2, order.BigEndian),
                5 => Codecs.Unsigned(1),
                _ => null,
            };
            var (complex, nameBytes) = (order.UInt32(bytes[12..]), order.UInt32(bytes[16..]));
            return codec is not null && type % 10 <= (int)Kind.Sparse && complex <= 1 && nameBytes is > 0 and <= LongestName
                ? new(codec, (Kind)(type % 10), order.UInt32(bytes[4..]), order.UInt32(bytes[8..]), complex == 1, (int)nameBytes)
                : null;
        }
    }
}
