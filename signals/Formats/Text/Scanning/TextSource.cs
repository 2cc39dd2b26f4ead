using System.Text;

namespace Biosweep.Signals.Formats.Text.Scanning;

/// <summary>A text that can be streamed from its start more than once, and the warnings that reading it has raised.</summary>
internal sealed class TextSource(SourceFile file, long length, Func<Stream> open)
{
    private const int MostWarnings = 20;

    private readonly List<string> _warnings = [];

    public SourceFile File => file;

    /// <summary>About as many bytes as the text has in UTF-8.</summary>
    public long Length => length;

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>A file's own text. Only UTF-16 and UTF-32 are converted: in the others, numbers are the same bytes.</summary>
    public static TextSource Of(SourceFile file)
    {
        var (wide, markLength) = TextEncoding.Detect(file.Start);
        return new(file, file.Length / (wide?.GetByteCount("0") ?? 1), () =>
        {
            var stream = file.Rewind();
            stream.Position = markLength;
            return wide is null ? stream : Encoding.CreateTranscodingStream(stream, wide, Encoding.UTF8, leaveOpen: true);
        });
    }

    /// <summary>A reader at the first line. Any earlier reader can no longer be used.</summary>
    public LineReader Open() => new(file, open());

    /// <summary>The file's lines, or more than enough. This is many times faster than parsing, and keeps nothing.</summary>
    public long CountLines(long enough)
    {
        var buffer = new byte[256 << 10];
        var (feeds, returns) = (0L, 0L);
        for (var offset = 0L; offset < file.Length && Math.Max(feeds, returns) <= enough; offset += buffer.Length)
        {
            var bytes = buffer.AsSpan(0, (int)Math.Min(buffer.Length, file.Length - offset));
            file.Read(offset, bytes, "its rows");
            (feeds, returns) = (feeds + bytes.Count((byte)'\n'), returns + bytes.Count((byte)'\r'));
        }

        return Math.Max(feeds, returns);
    }

    public void Warn(Sentence sentence)
    {
        if (Sentence.Of(sentence) is var warning && _warnings.Count < MostWarnings && !_warnings.Contains(warning))
        {
            _warnings.Add(warning);
        }
    }
}
