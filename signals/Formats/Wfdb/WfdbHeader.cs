using System.Text.RegularExpressions;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.Wfdb;

/// <summary>A signal line of a header. <c>Width</c> is its samples in each frame, and <c>Skew</c> is in frames.</summary>
internal sealed record WfdbSignal(int Line, string File, int Format, int Width, int Skew, long Offset)
{
    public required double Gain { get; init; }

    public required double Baseline { get; init; }

    public required string Unit { get; init; }

    public required long Initial { get; init; }

    public required long? Checksum { get; init; }

    public required string? Name { get; init; }
}

/// <summary>A segment line of a header. The name <c>~</c> stands for a gap.</summary>
internal sealed record WfdbSegment(int Line, string Name, long Frames);

/// <summary>
/// A <c>.hea</c> file, which lists signals or else segments. Comments are dropped unread: they can name the patient.
/// </summary>
/// <param name="Rate">Frames a second; null if not stated.</param>
/// <param name="Frames">The length; null if it is to be worked out from the signal files.</param>
/// <param name="OddDate">Whether the start time or date is not in WFDB's form.</param>
internal sealed partial record WfdbHeader(double? Rate, long? Frames, bool OddDate)
{
    private const double DefaultGain = 200;

    public IReadOnlyList<WfdbSignal> Signals { get; init; } = [];

    /// <summary>The signal lines beyond the number that the record line declares.</summary>
    public IReadOnlyList<WfdbSignal> Surplus { get; init; } = [];

    public IReadOnlyList<WfdbSegment> Segments { get; private init; } = [];

    /// <summary>Whether text begins as only a header does: a record line, then a signal line or a segment line.</summary>
    public static bool Begins(ReadOnlySpan<byte> start) =>
        Lines(start).Take(2).ToArray() is [{ Fields: [var name, var count, ..] }, { Fields: [var first, var second, ..] } next] &&
        HeaderText.Whole(count) > 0 && HeaderText.Number(name) is null &&
        (ListsSegments(name, next) || (first.Contains('.') && HeaderText.Number(first) is null && Storage().IsMatch(second)));

    public static WfdbHeader Parse(SourceFile file)
    {
        if (file.Length > Limits.HeaderBytes)
        {
            throw file.Error($"The header has {file.Length:N0} bytes; the limit is {Limits.HeaderBytes:N0}.");
        }

        var lines = Lines(file.Read(0, file.Length, "the header")).Take(Limits.Segments + 2).ToList();
        var record = lines.Count > 0 ? lines[0] : throw file.Error("The header has only comments, and no record line.");
        var signals = HeaderText.Whole(record[1]) is >= 0 and var count ? count : throw record.Bad(file, "number of signals");
        file.CheckSize(signals, 0, 0);

        // The rate may go on with a counter's frequency and base: 360/1000(0).
        var rate = record[2] is { } text ? HeaderText.Number(text.Split('/', '(')[0]) ?? -1 : 0;
        var frames = HeaderText.Whole(record[3] ?? "0") is >= 0 and var length
            ? length
            : throw record.Bad(file, "number of samples");
        var header = new WfdbHeader(
            rate == 0 ? null : Limits.IsRate(rate) ? rate : throw record.Bad(file, "sampling rate"),
            frames == 0 ? null : frames,
            OddDate: record.Fields.Length > 4 && !StartTime().IsMatch(string.Join(' ', record.Fields[4..])));

        if (lines.Count > 1 && ListsSegments(record.Fields[0], lines[1]))
        {
            var segments = SegmentCount(record.Fields[0])!.Value;
            return segments <= Limits.Segments
                ? header with { Segments = [.. Body(segments, "segments").Select(line => ParseSegment(file, line))] }
                : throw file.Error($"Line {record.Number} declares {segments:N0} segments; the limit is {Limits.Segments:N0}.");
        }

        var listed = Body(signals, "signals");
        var surplus = lines.Skip(listed.Count + 1).TakeWhile(line => IsSignal(line) || line[0] == listed.LastOrDefault()?[0]);
        return header with
        {
            Signals = [.. listed.Select(line => ParseSignal(file, line))],
            Surplus = [.. surplus.Select(line => ParseSignal(file, line))],
        };

        List<Line> Body(long declared, string things) => lines.Count > declared
            ? lines.GetRange(1, (int)declared)
            : throw file.Error($"Line {record.Number} declares {declared} {things}, but the header lists {lines.Count - 1}.");
    }

    private static bool IsSignal(Line? line) =>
        line is { Fields: [var name, var storage, ..] } && name.Contains('.') && Storage().IsMatch(storage);

    private static long? SegmentCount(string name) =>
        name.LastIndexOf('/') is > 0 and var slash ? HeaderText.Whole(name[(slash + 1)..]) : null;

    // A slash also comes from a folder in the name, such as records/0017, so the next line has to agree.
    private static bool ListsSegments(string name, Line next) =>
        SegmentCount(name) > 0 && next.Fields is [_, var length] && HeaderText.Whole(length) >= 0 && !IsSignal(next);

    private static WfdbSegment ParseSegment(SourceFile file, Line line) =>
        new(
            line.Number,
            line.Fields[0],
            HeaderText.Whole(line[1]) is >= 0 and var frames ? frames : throw line.Bad(file, "segment's length"));

    private static WfdbSignal ParseSignal(SourceFile file, Line line)
    {
        var storage = Storage().Match(line[1] ?? "") is { Success: true } match
            ? match.Groups
            : throw line.Bad(file, "sample format");
        var scale = Scale().Match(line[2] ?? "0").Groups;
        var gain = HeaderText.Number(scale["gain"].Value) is { } stated &&
            (stated == 0 || Math.Abs(stated) is > 1e-100 and < 1e100)
            ? stated
            : throw line.Bad(file, "gain");

        // The numbers after the gain may stop early; what follows them is the signal's name.
        var numbers = line.Fields.Skip(3).Take(5).Select(HeaderText.Whole).TakeWhile(number => number is not null).ToArray();
        if (numbers.Length < 5 && line.Fields.Skip(3 + numbers.Length).Take(2).Any(field => HeaderText.Number(field) is not null))
        {
            throw line.Bad(file, $"field {4 + numbers.Length}");
        }

        var zero = numbers.ElementAtOrDefault(1) ?? 0;
        return new(
            line.Number, line.Fields[0], (int)Part("format"), (int)Math.Max(1, Part("width")), (int)Part("skew"), Part("offset"))
        {
            Gain = gain == 0 ? DefaultGain : gain,
            Baseline = scale["baseline"].Success
                ? HeaderText.Whole(scale["baseline"].Value) ?? throw line.Bad(file, "baseline")
                : zero,
            Unit = scale["unit"].Length > 0 ? scale["unit"].Value : "mV",
            Initial = numbers.ElementAtOrDefault(2) ?? zero,
            Checksum = numbers.ElementAtOrDefault(3),
            Name = line.Fields.Length > 3 + numbers.Length ? line.From(3 + numbers.Length) : null,
        };

        long Part(string name) => HeaderText.Whole(storage[name].Value) ?? 0;
    }

    private static IEnumerable<Line> Lines(ReadOnlySpan<byte> bytes)
    {
        return Enumerate(new StringReader(HeaderText.Decode(bytes).TrimStart('\uFEFF').TrimEnd('\0', '\u001A')));

        static IEnumerable<Line> Enumerate(StringReader reader)
        {
            for (var number = 1; reader.ReadLine()?.Trim() is { } text; number++)
            {
                if (text is [not '#', ..])
                {
                    yield return new(number, text);
                }
            }
        }
    }

    [GeneratedRegex(@"^(?<format>[0-9]{1,3})(x(?<width>[0-9]{1,6})|:(?<skew>[0-9]{1,9})|\+(?<offset>[0-9]{1,15})){0,3}$")]
    private static partial Regex Storage();

    [GeneratedRegex(@"^(?<gain>[^(/]*)(\((?<baseline>[^)]*)\))?(/(?<unit>.*))?$")]
    private static partial Regex Scale();

    [GeneratedRegex(@"^[0-9]{1,2}(:[0-9]{1,2}){0,2}(\.[0-9]+)?( [0-9]{1,2}/[0-9]{1,2}/[0-9]{1,4})?$")]
    private static partial Regex StartTime();

    private sealed record Line(int Number, string Text)
    {
        public string[] Fields { get; } = Split(Text, 12);

        public string? this[int field] => field < Fields.Length ? Fields[field] : null;

        /// <summary>The rest of the line, with its spaces as they were.</summary>
        public string From(int field) => Split(Text, field + 1)[field];

        public RecordingFormatException Bad(SourceFile file, string field) =>
            file.Error($"Line {Number} of the WFDB header has no valid {field}.");

        private static string[] Split(string text, int most) =>
            text.Split([' ', '\t'], most, StringSplitOptions.RemoveEmptyEntries);
    }
}
