using System.Globalization;
using Biosweep.Signals.Formats.Binary;

namespace Biosweep.Signals.Formats.C3d;

/// <summary>
/// The analog channels of a motion-capture file. Each frame holds the markers, which are skipped, and then the samples.
/// </summary>
internal sealed class C3dFormat() : RecordingFormat("c3d", "C3D")
{
    private const int Block = 512, Key = 0x50, NumbersInPoint = 4;

    public override bool Recognises(SourceFile file) =>
        file.Start is [> 1, Key, ..] && file.IsBinary && ParameterStart(file) + 4 <= file.Length &&
        ProcessorOf(file).Code is C3dProcessor.Intel or C3dProcessor.Dec or C3dProcessor.Mips;

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        var processor = ProcessorOf(file);
        var header = Header.Parse(file, processor);
        var end = header.DataStart > ParameterStart(file) ? Math.Min(header.DataStart, file.Length) : file.Length;
        var parameters = new C3dParameters(file, ParameterStart(file), end, processor);
        var channels = CountChannels(file, header, parameters);
        var perFrame = header.Analogs / channels;

        var stated = parameters.Strings("ANALOG", "FORMAT") is [{ } text, ..] ? text.ToUpperInvariant() : null;
        var floats = (header.Scale is 0 or double.NaN ? parameters.Number("POINT", "SCALE") : header.Scale) < 0;

        // Before there was a FORMAT, an offset at the middle of 16 bits was the only sign of unsigned samples.
        var unsigned = stated is null
            ? !floats && parameters.Numbers("ANALOG", "OFFSET").Any(offset => offset is short.MaxValue or short.MinValue)
            : stated == "UNSIGNED";
        var codec = floats ? processor.Floats : processor.Integers(2, unsigned);

        List<string> warnings = [];
        var (pointBytes, analogBytes) = (codec.BytesFor(header.Points * NumbersInPoint), codec.BytesFor(header.Analogs));
        var samples = CountFrames(file, header, parameters, pointBytes + analogBytes, warnings) * perFrame;
        file.CheckSize(channels, samples, samples * channels);
        var columns = codec.Split(
            file.Spill, AnalogBytes(file, header.DataStart, pointBytes, analogBytes), (int)samples, channels);
        var rate = RateOf(header, parameters, perFrame, warnings);
        var start = Math.Max(0, header.FirstFrame - 1.0) * perFrame / rate ?? 0;
        return new(Calibrate(file, columns, parameters, unsigned, rate, warnings))
        {
            Events = C3dEvents.Read(file, parameters, processor, start),
            Warnings = warnings,
        };
    }

    private static long ParameterStart(SourceFile file) => (file.Start[0] - 1L) * Block;

    private static C3dProcessor ProcessorOf(SourceFile file) => new(file.Read(ParameterStart(file) + 3, 1, "the parameters")[0]);

    private static int CountChannels(SourceFile file, Header header, C3dParameters parameters)
    {
        var used = parameters.Number("ANALOG", "USED") ?? (header.PerFrame > 0 ? (double)header.Analogs / header.PerFrame : 0);
        if (header.Analogs == 0 || used == 0)
        {
            throw file.Error("It holds no analog channels, only markers. Export the analog data too.");
        }

        return used >= 1 && double.IsInteger(used) && header.Analogs % used == 0
            ? (int)used
            : throw file.Error(
                $"Its header has {header.Analogs} analog samples in a frame, which {used} channels (ANALOG:USED) cannot share.");
    }

    private static long CountFrames(
        SourceFile file, Header header, C3dParameters parameters, long frameBytes, List<string> warnings)
    {
        var present = Math.Max(0, file.Length - header.DataStart) / frameBytes;
        var stated = header.LastFrame >= header.FirstFrame
            ? header.LastFrame - header.FirstFrame + 1
            : parameters.Number("POINT", "FRAMES") ?? 0;

        // The header's 16 bits stop at their largest value, or wrap around. Long trials are counted elsewhere, in several ways.
        if (header.LastFrame == ushort.MaxValue || present - stated > ushort.MaxValue || !(stated > 0))
        {
            double?[] counts =
            [
                parameters.Number("POINT", "LONG_FRAMES"),
                Field("ACTUAL_END_FIELD") - Field("ACTUAL_START_FIELD") + 1,
                parameters.Number("POINT", "FRAMES"),
            ];
            if (Array.Find(counts, count => count > stated && count != ushort.MaxValue) is { } longer)
            {
                stated = longer;
            }
            else if (!((present - stated) * frameBytes < Block))
            {
                stated = present - Padding(file, header.DataStart + (present * frameBytes), frameBytes, present);
                warnings.Add(
                    Sentence.Of($"The header does not count all the frames. The {stated:N0} that the file holds are read."));
            }
        }

        if (stated > present)
        {
            warnings.Add(Sentence.Of($"The header says {stated:N0} frames, but the file holds {present:N0}, which are read."));
        }

        return (long)Math.Clamp(stated, 0, present);

        double? Field(string name) =>
            parameters.Numbers("TRIAL", name, unsigned: true) is [var low, var high] ? low + (high * 65536) : null;
    }

    /// <summary>The frames of zeros that only fill up the last block.</summary>
    private static long Padding(SourceFile file, long end, long frameBytes, long frames)
    {
        var count = Math.Min(Block - 1, frames * frameBytes);
        return frames == 0
            ? 0
            : (count - file.Read(end - count, count, "the samples").AsSpan().TrimEnd((byte)0).Length) / frameBytes;
    }

    private static Action<Span<byte>> AnalogBytes(SourceFile file, long start, long pointBytes, long analogBytes)
    {
        var reader = new ForwardReader(file, new BufferedStream(file.Rewind(), 1 << 16), file.Length, "the samples");
        var left = 0L;
        reader.Skip(Math.Min(start, file.Length));
        return bytes =>
        {
            while (!bytes.IsEmpty)
            {
                if (left == 0)
                {
                    reader.Skip(pointBytes);
                    left = analogBytes;
                }

                var count = (int)Math.Min(left, bytes.Length);
                reader.Read(bytes[..count]);
                bytes = bytes[count..];
                left -= count;
            }
        };
    }

    private static double? RateOf(Header header, C3dParameters parameters, int perFrame, List<string> warnings)
    {
        var byFrames = Decimal(header.FrameRate > 0 ? header.FrameRate : parameters.Number("POINT", "RATE")) * perFrame;
        var stated = Decimal(parameters.Number("ANALOG", "RATE"));
        if (stated / byFrames is < 0.999 or > 1.001)
        {
            warnings.Add(Sentence.Of($"ANALOG:RATE is {stated:G6} Hz, which is used, but the frames imply {byFrames:G6} Hz."));
        }

        return stated ?? byFrames;

        // The rate that was typed, such as 59.94, rather than the float nearest to it.
        static double? Decimal(double? rate) =>
            rate > 0 ? HeaderText.Number(((float)rate).ToString(CultureInfo.InvariantCulture)) : null;
    }

    /// <summary>A value is (stored − OFFSET) × SCALE × GEN_SCALE, whether it is stored as an integer or as a float.</summary>
    private static Channel[] Calibrate(
        SourceFile file, Numbers[] columns, C3dParameters parameters, bool unsigned, double? rate, List<string> warnings)
    {
        var (labels, units) = (parameters.Strings("ANALOG", "LABELS"), parameters.Strings("ANALOG", "UNITS"));
        var (offsets, scales) = (parameters.Numbers("ANALOG", "OFFSET", unsigned), parameters.Numbers("ANALOG", "SCALE"));
        var general = parameters.Numbers("ANALOG", "GEN_SCALE");
        if (offsets.Length < columns.Length || scales.Length < columns.Length || general.Length == 0)
        {
            warnings.Add(parameters.IsBroken
                ? throw file.Error(
                    "Its parameters break off before the scales of the analog channels. It is cut short or damaged.")
                : "ANALOG:OFFSET, SCALE or GEN_SCALE is missing for some channels, whose values may therefore be uncalibrated.");
        }

        return
        [
            .. columns.Select((column, c) =>
            {
                var scale = (c < scales.Length ? scales[c] : 1) * general.FirstOrDefault(1);
                var offset = offsets.ElementAtOrDefault(c);
                if (double.IsNaN(scale + offset))
                {
                    throw file.Error($"The scale or the offset of channel {c + 1} is not a number.");
                }

                var samples = scale == 0 ? Samples.FromCounts(new short[column.Length]) : column.ToSamples(1 / scale, offset);
                return new Channel(labels.ElementAtOrDefault(c), units.ElementAtOrDefault(c), rate, samples);
            }),
        ];
    }

    /// <summary>
    /// The first block. <c>Analogs</c> counts the samples of all channels in a frame, and <c>PerFrame</c> those of one.
    /// </summary>
    private sealed record Header(
        int Points, int Analogs, int FirstFrame, int LastFrame, double Scale, long DataStart, int PerFrame, double FrameRate)
    {
        public static Header Parse(SourceFile file, C3dProcessor processor)
        {
            var bytes = file.Read(0, 24, "the header");
            var start = Word(8) > 1
                ? (Word(8) - 1L) * Block
                : throw file.Error("The header does not say where the samples begin (byte 16).");
            return new(
                Word(1), Word(2), Word(3), Word(4), processor.Float(bytes, 12), start, Word(9), processor.Float(bytes, 20));

            int Word(int index) => processor.Order.UInt16(bytes.AsSpan(2 * index));
        }
    }
}
