using System.Text.Unicode;
using Biosweep.Signals.Formats.Annotations;

namespace Biosweep.Signals.Formats.Wfdb;

/// <summary>An annotation to write: one of WFDB's symbols at a time in seconds, perhaps with a note.</summary>
internal readonly record struct WfdbMark(double Seconds, string Symbol, string? Note = null)
{
    public static WfdbMark Rhythm(double seconds, string name) => new(seconds, "+", $"({name}");
}

/// <summary>Encodes WFDB annotation files.</summary>
/// <param name="Rate">Times are written as samples at this rate.</param>
/// <param name="StatesRate">Whether the file says so itself. Otherwise readers take the rate from the record's header.</param>
internal sealed record WfdbAnnotationWriter(double Rate, bool StatesRate = false)
{
    private const int StepBits = 10;

    /// <summary>For the samples of one channel of the recording at <paramref name="path"/>.</summary>
    public static WfdbAnnotationWriter For(string path, RecordingFormat format, double rate)
    {
        using var header = format is WfdbFormat ? SourceFile.Open(AnnotationFile.Beside(path, "hea") ?? path) : null;
        return new(rate, StatesRate: header is null || WfdbHeader.Parse(header).Rate != rate);
    }

    /// <summary>Whether WFDB has a code for a beat with this label.</summary>
    public static bool IsBeatSymbol(string label) => CodeOf(label) > 0 && BeatLabels.IsKnownBeat(label);

    /// <exception cref="ArgumentException">WFDB has no code for a symbol.</exception>
    public byte[] Encode(IEnumerable<WfdbMark> marks)
    {
        using var bytes = new MemoryStream();
        using var words = new BinaryWriter(bytes);
        if (StatesRate)
        {
            // Code 0 at time 0 ends the notes on the file. A word of zero would end the file itself, hence the step back.
            Write(words, WfdbAnnotations.Note, 0);
            WriteNote(words, Sentence.Of($"{WfdbAnnotations.Resolution} {Rate:0.############}"));
            WriteSkip(words, -1);
            Write(words, 0, 1);
        }

        var previous = 0L;
        foreach (var (seconds, symbol, note) in marks)
        {
            var sample = (long)Math.Round(seconds * Rate);
            var step = sample - previous;
            while (step is < 0 or >= 1 << StepBits)
            {
                step -= WriteSkip(words, int.CreateSaturating(step));
            }

            var code = CodeOf(symbol) is > 0 and var known
                ? known
                : throw new ArgumentException($"WFDB has no annotation {symbol}.", nameof(marks));
            Write(words, code, (int)step);
            if (note is not null)
            {
                WriteNote(words, note);
            }

            previous = sample;
        }

        Write(words, 0, 0);
        return bytes.ToArray();
    }

    private static int CodeOf(string label) => label is [var symbol and not ' '] ? WfdbAnnotations.Symbols.IndexOf(symbol) : -1;

    private static void Write(BinaryWriter words, int code, int value) => words.Write((ushort)(code << StepBits | value));

    private static int WriteSkip(BinaryWriter words, int step)
    {
        Write(words, WfdbAnnotations.Skip, 0);
        words.Write(int.RotateLeft(step, 16));
        return step;
    }

    // Readers keep a note's length in one byte, so a longer one is cut at a whole character.
    private static void WriteNote(BinaryWriter words, string note)
    {
        var text = new byte[byte.MaxValue + 1];
        Utf8.FromUtf16(note, text.AsSpan(0, byte.MaxValue), out _, out var length);
        Write(words, WfdbAnnotations.Aux, length);
        words.Write(text, 0, length + (length & 1));
    }
}
