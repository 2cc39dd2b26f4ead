namespace Biosweep.Signals.Formats.Binary;

/// <summary>Reads a known number of bytes in order, from a file or from compressed data within it.</summary>
/// <param name="file">The file, for errors.</param>
/// <param name="stream">The bytes, from the stream's position on.</param>
/// <param name="length">How many there should be.</param>
/// <param name="part">What they are, for errors: "the variable at byte 128".</param>
internal sealed class ForwardReader(SourceFile file, Stream stream, long length, string part)
{
    public long Position { get; private set; }

    public long Remaining => length - Position;

    /// <summary>Whether compressed data went on after the last byte.</summary>
    public bool HasSurplus { get; private set; }

    public void Read(Span<byte> bytes)
    {
        Require(bytes.Length);
        try
        {
            stream.ReadExactly(bytes);
            Position += bytes.Length;

            // Asking for one byte more makes a decompressor verify its checksum.
            if (Remaining == 0 && !stream.CanSeek)
            {
                HasSurplus = stream.ReadByte() >= 0;
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            throw Damaged(error is EndOfStreamException ? "it is cut short" : "its compressed data are corrupt", error);
        }
    }

    /// <summary>Reads a field of a header.</summary>
    public byte[] Read(long count)
    {
        Require(count);
        var bytes = new byte[count <= Limits.HeaderBytes ? count : throw Damaged("a field of its header is absurdly long")];
        Read(bytes);
        return bytes;
    }

    public void Skip(long count)
    {
        Require(count);
        if (stream.CanSeek)
        {
            stream.Seek(count, SeekOrigin.Current);
            Position += count;
            return;
        }

        Span<byte> dropped = stackalloc byte[4096];
        for (; count > 0; count -= dropped.Length)
        {
            Read(dropped[..(int)Math.Min(count, dropped.Length)]);
        }
    }

    /// <summary>Refuses a declared size that the bytes left cannot hold.</summary>
    public void Require(double count)
    {
        if (count < 0 || count > Remaining)
        {
            throw Damaged(Sentence.Of($"it declares {count:N0} bytes where {Remaining:N0} are left"));
        }
    }

    public RecordingFormatException Damaged(string fault, Exception? cause = null) =>
        file.Error($"The file is damaged in {part}: {fault}.", cause);
}
