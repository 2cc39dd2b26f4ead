namespace Biosweep.Signals.Formats.Spilling;

/// <summary>A <see cref="Spill"/> as an unbuffered stream.</summary>
internal sealed class SpillStream(Spill spill) : Stream
{
    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => spill.Length;

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        var count = (int)Math.Clamp(Length - Position, 0, buffer.Length);
        spill.Read(Position, buffer[..count]);
        Position += count;
        return count;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        spill.Write(Position, buffer);
        Position += buffer.Length;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length } + offset is >= 0 and var position
            ? Position = position
            : throw new EndOfStreamException();

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();
}
