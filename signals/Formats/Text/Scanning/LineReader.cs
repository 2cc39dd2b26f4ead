using System.Buffers;

namespace Biosweep.Signals.Formats.Text.Scanning;

/// <summary>Streams UTF-8 text a buffer of whole lines at a time. Every line has a line end: the last is given one.</summary>
internal sealed class LineReader(SourceFile file, Stream stream) : IDisposable
{
    // Small enough to stay in the processor's cache between being read and being parsed.
    private const int BufferBytes = 64 << 10;

    private readonly byte[] _rented = ArrayPool<byte>.Shared.Rent(BufferBytes);
    private byte[]? _grown;
    private int _start;
    private int _whole;
    private int _end;
    private bool _ended;

    /// <summary>The number of the next line, from 1.</summary>
    public long Line { get; private set; } = 1;

    /// <summary>The bytes passed so far.</summary>
    public long Position { get; private set; }

    /// <summary>Whether the text has stopped in the middle of a line.</summary>
    public bool EndsAbruptly { get; private set; }

    private byte[] Buffer => _grown ?? _rented;

    /// <summary>The next lines, which stay unread until <see cref="Advance"/>. Empty at the end of the text.</summary>
    public ReadOnlySpan<byte> Peek()
    {
        while (_start == _whole && !_ended)
        {
            Fill();
        }

        return Buffer.AsSpan(_start.._whole);
    }

    public void Advance(int bytes, int lines)
    {
        _start += bytes;
        Position += bytes;
        Line += lines;
    }

    /// <summary>The next line, without its line end. It is valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        var lines = Peek();
        if (lines.IsEmpty)
        {
            line = default;
            return false;
        }

        line = lines[..lines.IndexOfAny((byte)'\r', (byte)'\n')];
        Advance(line.Length + (lines[line.Length..].StartsWith("\r\n"u8) ? 2 : 1), 1);
        return true;
    }

    public void SkipTo(long line)
    {
        while (Line < line && TryRead(out _))
        {
        }
    }

    public void Dispose() => ArrayPool<byte>.Shared.Return(_rented);

    private void Fill()
    {
        var rest = Buffer.AsSpan(_start.._end);
        if (rest.Length > Limits.LineBytes)
        {
            throw file.Error($"Line {Line} is longer than the limit of {Limits.LineBytes >> 20} MB. Write one value a line.");
        }

        if (rest.Length > Buffer.Length / 2)
        {
            _grown = GC.AllocateUninitializedArray<byte>(Math.Min(Buffer.Length * 8, Limits.LineBytes + 2));
        }

        rest.CopyTo(Buffer);
        (_start, _end) = (0, rest.Length);
        var room = Buffer.AsSpan(_end);
        var count = Read(room);
        _end += count;
        _ended = count < room.Length;
        if (_ended && _end > 0 && Buffer[_end - 1] is not ((byte)'\r' or (byte)'\n'))
        {
            Buffer[_end++] = (byte)'\n';
            EndsAbruptly = true;
        }

        // A carriage return at the very end may be the first half of a line end.
        var known = !_ended && Buffer[_end - 1] == '\r' ? _end - 1 : _end;
        _whole = Buffer.AsSpan(0, known).LastIndexOfAny((byte)'\r', (byte)'\n') + 1;
    }

    private int Read(Span<byte> room)
    {
        try
        {
            return stream.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        }
        catch (IOException error)
        {
            throw file.Error($"Reading failed after line {Line}. Did the file change, or its drive go away?", error);
        }
    }
}
