using System.Runtime.CompilerServices;

namespace Biosweep.Signals.Formats.Binary;

/// <summary>
/// The file as a library sees it. The library follows a file's pointers on trust, so damage can send it round a loop or
/// down an endless recursion. Each turn reads something, which lets this stream stop it.
/// </summary>
internal sealed class GuardedStream(SourceFile file) : Stream
{
    // A sound file's structure is read a few times over; a read costs more than its bytes, since most are of single fields.
    private const int CostOfRead = 16, CostPerFileByte = 200, FreeCost = 16 << 20;

    private readonly BufferedStream _bytes = new(file.Rewind());
    private long _budget = FreeCost + (CostPerFileByte * file.Length);

    /// <summary>The byte past which nothing may be read.</summary>
    public long End { get; set; } = file.Length;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position { get => _bytes.Position; set => _bytes.Position = value; }

    /// <summary>The library swallows some exceptions, so a stop is final, and is checked again at the end.</summary>
    public void ThrowIfStopped()
    {
        if (_budget < 0)
        {
            throw new InvalidDataException("The structure of the file does not end.");
        }
    }

    public override int Read(Span<byte> buffer)
    {
        _budget = RuntimeHelpers.TryEnsureSufficientExecutionStack() ? _budget - CostOfRead - buffer.Length : -1;
        ThrowIfStopped();
        return buffer.Length <= End - Position ? _bytes.Read(buffer) : throw new EndOfStreamException();
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Read(buffer.Span));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        Task.FromResult(Read(buffer, offset, count));

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) => _bytes.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
