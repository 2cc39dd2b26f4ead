using System.Buffers;

namespace Biosweep.Signals.Formats.Text.Scanning;

/// <summary>Streams UTF-8 text a buffer of whole lines at a time. Every line has a line end: the last is given one.</summary>
internal sealed class LineReader(SourceFile file, Stream stream) : IDisposable
{
    // Small enough to stay in the processor's cache between being read and being parsed.
    private const int BufferBytes = 64 << 10;
    private const int MostBytes = Limits.LineBytes + 2;

    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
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

    /// <summary>The next lines, which stay unread until <see cref="Advance"/>. Empty at the end of the text.</summary>
    public ReadOnlySpan<byte> Peek()
    {
        while (_start == _whole && !_ended)
        {
            Fill();
        }

        return _buffer.AsSpan(_start.._whole);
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

    public void Dispose() => ArrayPool<byte>.Shared.Return(_buffer);

    private void Fill()
    {
        var rest = _buffer.AsSpan(_start.._end);
        if (rest.Length > Limits.LineBytes)
        {
            throw file.Error($"Line {Line} is longer than the limit of {Limits.LineBytes >> 20} MB. Write one value a line.");
        }

        var old = _buffer;
        _buffer = rest.Length > old.Length / 2 ? ArrayPool<byte>.Shared.Rent(Math.Min(old.Length * 8, MostBytes)) : old;
        rest.CopyTo(_buffer);
        if (_buffer != old)
        {
            ArrayPool<byte>.Shared.Return(old);
        }

        (_start, _end) = (0, rest.Length);
        var room = _buffer.AsSpan(_end..Math.Min(_buffer.Length, MostBytes));
        var count = Read(room);
        _end += count;
        _ended = count < room.Length;
        if (_ended && _end > 0 && _buffer[_end - 1] is not ((byte)'\r' or (byte)'\n'))
        {
            _buffer[_end++] = (byte)'\n';
            EndsAbruptly = true;
        }

        // A carriage return at the very end may be the first half of a line end.
        var known = !_ended && _buffer[_end - 1] == '\r' ? _end - 1 : _end;
        _whole = _buffer.AsSpan(0, known).LastIndexOfAny((byte)'\r', (byte)'\n') + 1;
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
