using System.Text;
using System.Text.RegularExpressions;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Edf;

/// <summary>
/// A signal's part of the header. <c>Width</c> is its samples in each record; <c>Scale</c> is null if it has none.
/// </summary>
internal sealed record EdfSignal(string? Label, string? Unit, int Width, (double Gain, double Baseline)? Scale)
{
    public bool HoldsAnnotations => Label?.ToUpperInvariant() is "EDF ANNOTATIONS" or "BDF ANNOTATIONS";
}

/// <summary>The header of an EDF or BDF file: 256 bytes of fixed-width text, and 256 more for each signal.</summary>
internal sealed partial record EdfHeader(int SampleBytes, bool MayPause, int Records, double RecordSeconds, EdfSignal[] Signals)
{
    private const int Block = 256;

    private static readonly (string Name, Range Place)[] Identification =
        [("patient", 8..88), ("recording", 88..168), ("reserved", 192..236)];

    public long Length => Block * (Signals.Length + 1L);

    /// <summary>The version field is only a zero, as may begin a table, so the rest must look like a header too.</summary>
    public static bool Begins(ReadOnlySpan<byte> start)
    {
        var head = start[..Math.Min(start.Length, Block)];
        return head is [0xFF, .. var maker] ? maker.StartsWith("BIOSEMI"u8)
            : head.Length > 8 && HeaderText.Field(head[..8]) == "0" &&
              ((head.Length == Block && Whole(head[184..192]) is { } size && size == Block * (Whole(head[252..]) + 1)) ||
               (!head.ContainsAny("\r\n"u8) && head.IndexOf("                    "u8) >= 0));
    }

    /// <summary>The digits of the start's date and time, to compare with another file's.</summary>
    public static string StartOf(SourceFile file) =>
        string.Concat(HeaderText.Decode(file.Read(168, 16, "the header")).Where(char.IsAsciiDigit));

    public static EdfHeader Parse(SourceFile file, List<string> warnings)
    {
        ReadOnlySpan<byte> head = file.Read(0, Block, "the header");
        var count = Whole(head[252..]) is > 0 and var signals ? signals : throw Bad(file, "number of signals", 252);
        file.CheckSize(count, 0, 0);
        var header = new EdfHeader(
            SampleBytes: head[0] == 0xFF ? 3 : 2,
            MayPause: head[193..].StartsWith("DF+D"u8),
            Records: 0,
            RecordSeconds: Number(head[244..252]) is >= 0 and var seconds
                ? seconds
                : throw Bad(file, "duration of a record", 244),
            Signals: ParseSignals(file, (int)count));
        NoteFlaws(head, header, warnings);

        var width = header.Signals.Sum(signal => (long)signal.Width);
        var recordBytes = width * header.SampleBytes;
        var (records, rest) = width > 0
            ? Math.DivRem(file.Length - header.Length, recordBytes)
            : throw file.Error("The header gives no signal any samples.");
        var stated = Whole(head[236..244]);
        if (records == 0)
        {
            throw file.Error(
                $"The file holds no whole record: {rest:N0} bytes follow the header, and a record takes {recordBytes:N0}.");
        }

        if (rest > 0 && Whole(head[184..192]) is { } size && size != header.Length &&
            size + (stated * recordBytes) == file.Length)
        {
            throw file.Error(
                $"The header's size (byte 184) fits the file but not its {count} signals, so the samples cannot be placed.");
        }

        if (stated != records)
        {
            warnings.Add(stated >= 0
                ? Sentence.Of($"The header says {stated:N0} records, but the file holds {records:N0} whole ones, which are read.")
                : Sentence.Of(
                    $"The header does not count the records, as if still recording. The {records:N0} whole ones are read."));
        }
        else if (rest > 0)
        {
            warnings.Add(Sentence.Of($"{rest:N0} bytes follow the last whole record, and are not read."));
        }

        file.CheckSize(count, (double)records * header.Signals.Max(signal => signal.Width), (double)records * width);
        return header with { Records = (int)records };
    }

    private static EdfSignal[] ParseSignals(SourceFile file, int count)
    {
        var block = file.Read(Block, (long)Block * count, "the signals' headers");
        var signals = new EdfSignal[count];
        for (var i = 0; i < count; i++)
        {
            var width = HeaderText.Whole(Field(216, 8)) is >= 0 and <= int.MaxValue and var samples
                ? (int)samples
                : throw Bad(
                    file, Sentence.Of($"number of samples in a record for signal {i + 1}"), Block + (216 * count) + (8 * i));
            var (physicalMin, physicalMax) = (HeaderText.Number(Field(104, 8)), HeaderText.Number(Field(112, 8)));
            var (digitalMin, digitalMax) = (HeaderText.Number(Field(120, 8)), HeaderText.Number(Field(128, 8)));

            // A physical minimum above the maximum is legal, and gives a negative gain.
            var gain = (digitalMax - digitalMin) / (physicalMax - physicalMin) ?? 0;
            var baseline = digitalMin - (physicalMin * gain) ?? 0;
            var usable = Math.Abs(gain) is > 1e-100 and < 1e100 && Math.Abs(baseline) < 1e100;
            signals[i] = new(Field(0, 16), Field(96, 8), width, usable ? (gain, baseline) : null);

            // The header gives one field for all the signals, and then the next.
            string? Field(int offset, int size) => HeaderText.Field(block.AsSpan((offset * count) + (size * i), size));
        }

        return signals;
    }

    private static void NoteFlaws(ReadOnlySpan<byte> head, EdfHeader header, List<string> warnings)
    {
        List<string> fields = [];
        foreach (var (name, place) in Identification)
        {
            if (head[place].ContainsAnyExceptInRange((byte)' ', (byte)'~'))
            {
                fields.Add(name);
            }
        }

        (string Name, bool Valid)[] checks =
        [
            ("start date", Dotted().IsMatch(Encoding.Latin1.GetString(head[168..176]))),
            ("start time", Dotted().IsMatch(Encoding.Latin1.GetString(head[176..184]))),
            ("header size", Whole(head[184..192]) == header.Length),
        ];
        fields.AddRange(checks.Where(check => !check.Valid).Select(check => check.Name));
        if (fields.Count > 0)
        {
            warnings.Add(
                $"These fields of the header break the rules of EDF: {string.Join(", ", fields)}. The samples are not affected.");
        }
    }

    private static double? Number(ReadOnlySpan<byte> field) => HeaderText.Number(HeaderText.Field(field));

    private static long? Whole(ReadOnlySpan<byte> field) => HeaderText.Whole(HeaderText.Field(field));

    private static RecordingFormatException Bad(SourceFile file, string field, int offset) =>
        file.Error($"The EDF header has no valid {field} at byte {offset}.");

    [GeneratedRegex(@"^[0-9]{2}\.[0-9]{2}\.([0-9]{2}|yy)$")]
    private static partial Regex Dotted();
}
