using System.Buffers.Binary;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Annotations;

/// <summary>WFDB's annotation files: 16-bit words, each a 6-bit code over a 10-bit step in time or other value.</summary>
internal sealed class WfdbAnnotations
{
    /// <summary>The symbol of each code from 0; a space where WFDB defines none.</summary>
    public const string Symbols = " NLRaVFJASEj/Q~ | sT*D\"=pB^t+u?![]en@xf()r";

    /// <summary>The code for a step in time that 10 bits cannot hold; 32 bits follow it.</summary>
    public const int Skip = 59;

    public const int Note = 22, RhythmChange = 28, Aux = 63;
    public const string Resolution = "## time resolution:";

    private const int Padding = 1024;

    private readonly (string Label, bool IsBeat)[] _codes = new (string, bool)[Skip];
    private readonly List<(long Tick, int Code)> _events = [];
    private readonly List<(long Tick, string Name)> _rhythms = [];
    private double? _ticksPerSecond;
    private bool _inDefinitions;

    private WfdbAnnotations()
    {
        for (var code = 0; code < Skip; code++)
        {
            var label = code < Symbols.Length && Symbols[code] != ' ' ? Symbols[code].ToString() : Sentence.Of($"[{code}]");
            _codes[code] = (label, BeatLabels.IsKnownBeat(label));
        }
    }

    /// <summary>Reads a file whose times count samples at <paramref name="rate"/>, unless it states its own resolution.</summary>
    public static (List<Annotation> Annotations, RecordingEvent[] Rhythms) Read(
        SourceFile file, Func<double> rate, List<string> warnings)
    {
        var reader = new WfdbAnnotations();
        if (!reader.Parse(file))
        {
            warnings.Add("The annotation file has no end mark, or goes on after it. It may be cut short or damaged.");
        }

        var ticksPerSecond = reader._ticksPerSecond ?? rate();
        var annotations = new List<Annotation>(reader._events.Count);
        foreach (var (tick, code) in reader._events)
        {
            annotations.Add(new(tick / ticksPerSecond, reader._codes[code].Label, reader._codes[code].IsBeat));
        }

        var rhythms = new EventList(file);
        reader._rhythms.ForEach(rhythm => rhythms.Add(rhythm.Tick / ticksPerSecond, null, rhythm.Name, EventKind.Rhythm));
        return (annotations, rhythms.ToArray());
    }

    /// <summary>Gives whether the file ended as it should: with a whole word of zero.</summary>
    private bool Parse(SourceFile file)
    {
        ReadOnlySpan<byte> bytes = file.Read(0, file.Length, "the annotations");
        var (tick, at, describesFile) = (0L, 0, false);
        while (at + 2 <= bytes.Length)
        {
            int word = BinaryPrimitives.ReadUInt16LittleEndian(bytes[at..]);
            var (code, value) = (word >> 10, word & 0x3FF);
            var extra = code == Skip ? 4 : code == Aux ? value : 0;
            at += 2;
            if (word == 0)
            {
                // Old files are padded to whole blocks of a disk.
                return bytes.Length - at < Padding || !bytes[at..].ContainsAnyExcept((byte)0);
            }

            if (extra > bytes.Length - at)
            {
                throw file.Error(
                    $"It ends within the annotation at byte {at - 2}. It is cut short, or not a WFDB annotation file.");
            }

            if (code == Skip)
            {
                // A signed step, with its high word first.
                tick += int.RotateLeft(BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]), 16);
            }
            else if (code == Aux && describesFile)
            {
                Define(file, HeaderText.Field(bytes.Slice(at, value)) ?? "");
            }
            else if (code == Aux && _events is [.., (var start, RhythmChange)] &&
                HeaderText.Field(bytes.Slice(at, value)) is ['(', .. var rhythm])
            {
                _rhythms.Add((start, rhythm));
            }
            else if (code < Skip)
            {
                // Notes at time 0 describe the file, and code 0 only moves the clock. NUM, SUB and CHN hold nothing that is kept.
                tick += value;
                describesFile = code == Note && tick == 0;
                if (code != 0 && !describesFile)
                {
                    AnnotationFile.CheckCount(file, _events.Count + 1);
                    _events.Add((tick, code));
                }
            }

            at += extra + (extra & 1);
        }

        return false;
    }

    private void Define(SourceFile file, string note)
    {
        if (note.StartsWith(Resolution, StringComparison.Ordinal))
        {
            _ticksPerSecond = HeaderText.Number(note[Resolution.Length..]) is { } ticks and >= Limits.LowestRate
                ? ticks
                : throw file.Error("The time resolution that it states is not a positive number.");
        }
        else if (note.StartsWith("## ", StringComparison.Ordinal))
        {
            _inDefinitions = note == "## annotation type definitions";
        }
        else if (_inDefinitions && note.Split(' ', 3, StringSplitOptions.RemoveEmptyEntries) is [var number, var symbol, ..] &&
            HeaderText.Whole(number) is > 0 and < Skip and var code)
        {
            // A beat's code stays a beat under another short name; a spare code becomes one only under a beat's name.
            var (_, label, isBeat) = BeatLabels.FromList(0, symbol);
            _codes[code] = (label, BeatLabels.IsKnownBeat(label) || (isBeat && _codes[code].IsBeat));
        }
    }
}
