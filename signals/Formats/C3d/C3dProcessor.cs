using System.Buffers.Binary;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.C3d;

/// <summary>The kind of computer whose numbers a C3D file holds, by its code in the file.</summary>
internal sealed record C3dProcessor(int Code)
{
    public const int Intel = 84, Dec = 85, Mips = 86;

    public ByteOrder Order => new(BigEndian: Code == Mips);

    public NumberCodec Floats => Code == Dec ? new NumberCodec<float>(4, 1, DecodeDec) : Codecs.Float(4, Order.BigEndian)!;

    public NumberCodec Integers(int bytes, bool unsigned) =>
        (unsigned ? Codecs.Unsigned(bytes, Order.BigEndian) : Codecs.Signed(bytes, Order.BigEndian))!;

    public double Float(byte[] bytes, int offset) =>
        Floats.Read(new MemoryStream(bytes, offset, 4).ReadExactly, 1).ToDoubles()[0];

    // DEC's float is IEEE's with the 16-bit halves exchanged and an exponent larger by two.
    private static void DecodeDec(Span<byte> bytes, Span<float> numbers)
    {
        const uint Two = 2u << 23, Exponent = 0xFFu << 23;
        for (var i = 0; i < numbers.Length; i++)
        {
            var bits = uint.RotateLeft(BinaryPrimitives.ReadUInt32LittleEndian(bytes[(4 * i)..]), 16);
            numbers[i] = (bits & Exponent) > Two ? BitConverter.UInt32BitsToSingle(bits - Two) : 0;
        }
    }
}
