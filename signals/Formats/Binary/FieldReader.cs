namespace Biosweep.Signals.Formats.Binary;

/// <summary>Reads the fields of a part of a file that is in memory. Running past its end is the file's fault.</summary>
/// <param name="file">The file, for errors.</param>
/// <param name="bytes">The part.</param>
/// <param name="part">What it is, for errors: "section 3".</param>
/// <param name="order">The order of bytes in its numbers.</param>
internal sealed class FieldReader(SourceFile file, ReadOnlyMemory<byte> bytes, string part, ByteOrder order = default)
{
    public int Position { get; private set; }

    public int Remaining => bytes.Length - Position;

    /// <summary>The bytes that have not been read.</summary>
    public ReadOnlySpan<byte> Rest => bytes.Span[Position..];

    public static FieldReader Whole(SourceFile file, string part, ByteOrder order = default) =>
        new(file, file.Read(0, file.Length, "the file"), part, order);

    /// <summary>A reader of the same bytes, at another place.</summary>
    public FieldReader At(long position) => new FieldReader(file, bytes, part, order).Skip(position);

    /// <summary>A reader of the next bytes alone.</summary>
    public FieldReader Part(long count, string? name = null) => new(file, Take(count), name ?? part, order);

    public ReadOnlyMemory<byte> Take(long count)
    {
        var field = count >= 0 && count <= Remaining
            ? bytes.Slice(Position, (int)count)
            : throw Damaged(Sentence.Of($"it needs {count:N0} bytes where {Remaining:N0} are left"));
        Position += field.Length;
        return field;
    }

    public FieldReader Skip(long count)
    {
        _ = Take(count);
        return this;
    }

    public byte Byte() => Take(1).Span[0];

    public ushort UInt16() => order.UInt16(Take(2).Span);

    public short Int16() => (short)UInt16();

    public uint UInt32() => order.UInt32(Take(4).Span);

    public int Int32() => (int)UInt32();

    public long Int64() => order.Int64(Take(8).Span);

    public double Double() => BitConverter.Int64BitsToDouble(Int64());

    /// <summary>Text of a fixed width; null if it is blank.</summary>
    public string? Text(long width) => HeaderText.Field(Take(width).Span);

    /// <summary>Channels that take turns, a number each.</summary>
    public Numbers[] Split(NumberCodec codec, long frames, int channels)
    {
        file.CheckSize(channels, frames, (double)frames * channels);
        var stored = Part(codec.BytesFor(frames * channels));
        return codec.Split(file.Spill, block => stored.Take(block.Length).Span.CopyTo(block), (int)frames, channels);
    }

    public RecordingFormatException Damaged(string fault) => file.Error($"The file is cut short or damaged in {part}: {fault}.");
}
