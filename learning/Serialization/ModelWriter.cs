using System.Buffers;
using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;

namespace Biosweep.Learning.Serialization;

/// <summary>Writes a classifier, little-endian: its format version, the body's length and CRC-32, then the body.</summary>
internal sealed class ModelWriter
{
    public const int HeaderBytes = 3 * sizeof(int);

    private readonly ArrayBufferWriter<byte> _body = new();

    public void WriteName(string name)
    {
        Write([name.Length]);
        Encoding.ASCII.GetBytes(name, _body);
    }

    public void Write(ReadOnlySpan<int> values)
    {
        foreach (var value in values)
        {
            BinaryPrimitives.WriteInt32LittleEndian(_body.GetSpan(sizeof(int)), value);
            _body.Advance(sizeof(int));
        }
    }

    public void Write(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(_body.GetSpan(sizeof(double)), value);
            _body.Advance(sizeof(double));
        }
    }

    public void CopyTo(Stream stream, int version)
    {
        Span<byte> header = stackalloc byte[HeaderBytes];
        BinaryPrimitives.WriteInt32LittleEndian(header, version);
        BinaryPrimitives.WriteInt32LittleEndian(header[4..], _body.WrittenCount);
        BinaryPrimitives.WriteUInt32LittleEndian(header[8..], Crc32.HashToUInt32(_body.WrittenSpan));
        stream.Write(header);
        stream.Write(_body.WrittenSpan);
    }
}
