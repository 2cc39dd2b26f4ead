using Biosweep.Signals.Formats.Annotations;
using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Ecg;

namespace Biosweep.Signals.Formats.Dicom;

/// <summary>DICOM's waveform module: multiplex groups, each of channels that share a rate and take turns.</summary>
internal sealed class DicomFormat() : RecordingFormat("dicom", "DICOM waveforms")
{
    private const uint Waveforms = 0x5400_0100, Interpretation = 0x5400_1006, Padding = 0x5400_100A, Data = 0x5400_1010;
    private const uint Originality = 0x003A_0004, ChannelCount = 0x003A_0005, SampleCount = 0x003A_0010, Rate = 0x003A_001A;
    private const uint GroupLabel = 0x003A_0020, GroupOffset = 0x0018_1068, Channels = 0x003A_0200, Label = 0x003A_0203;
    private const uint Source = 0x003A_0208, Sensitivity = 0x003A_0210, Units = 0x003A_0211, Correction = 0x003A_0212;
    private const uint Baseline = 0x003A_0213, CodeValue = 0x0008_0100, CodeMeaning = 0x0008_0104;
    private const uint Annotations = 0x0040_B020, Concept = 0x0040_A043, AnnotatedChannels = 0x0040_A0B0;
    private const uint RangeType = 0x0040_A130, Positions = 0x0040_A132, Offsets = 0x0040_A138;

    public override bool Recognises(SourceFile file) => DicomDataset.HasPreamble(file.Start) ||
        (file.Start is [2 or 8, 0, _, 0, ..] && file.Start.IndexOf("1.2.840.10008."u8) >= 0);

    public override Recording Read(SourceFile file, ReadOptions options)
    {
        var dataset = DicomDataset.Read(file);
        var groups = dataset.Items(Waveforms).Take(Limits.Channels + 1).ToList();
        var strips = groups.FindAll(group => !IsBeat(group));

        // A derived group beside an original one is the same signal again, filtered or averaged.
        strips = strips.Exists(IsOriginal) ? strips.FindAll(IsOriginal) : strips;
        if (strips.Count == 0)
        {
            throw file.Error(groups.Count == 0
                ? "It is DICOM with no waveform, such as an image or a PDF report. Export the recording as a DICOM waveform."
                : "It holds only median beats. Export the ECG with its rhythm waveforms.");
        }

        var first = strips.Min(StartOf);
        List<LeadPiece> pieces = [];
        foreach (var strip in strips)
        {
            pieces.AddRange(Leads(file, strip, StartOf(strip) - first));
            file.CheckSize(pieces.Count, 0, 0);
        }

        return EcgRecording.Of(file, pieces, []) with { Events = Events(file, dataset, groups, strips).ToArray(first) };
    }

    private static bool IsOriginal(DicomDataset group) => group.Text(Originality) != "DERIVED";

    private static bool IsBeat(DicomDataset group) =>
        group.Text(GroupLabel)?.ToUpperInvariant().Split(' ', '_')[0] is "MEDIAN" or "MEDIANS" or "REPRESENTATIVE" or "AVERAGE";

    private static double StartOf(DicomDataset group) => Math.Clamp(group.Number(GroupOffset) ?? 0, -1e12, 1e12) / 1000;

    /// <summary>A value is count × sensitivity × correction + baseline.</summary>
    private static IEnumerable<LeadPiece> Leads(SourceFile file, DicomDataset group, double start)
    {
        var channels = group.Items(Channels).Take(Limits.Channels + 1).ToArray();
        if (group.Binary(ChannelCount)?.UInt16() != channels.Length || group.Binary(SampleCount)?.UInt32() is not { } frames ||
            group.Binary(Data) is not { } data)
        {
            throw file.Error("A waveform lacks its samples, their number or the definitions of its channels.");
        }

        var codec = CodecOf(group.Text(Interpretation), group.OrderOf(Data)) ?? throw file.Error(
            "Its samples are companded audio, or of an unknown type. Export them as linear 16-bit samples.");
        var padding = (int?)group.Binary(Padding)?.Split(codec, 1, 1)[0].ToDoubles()[0];
        return data.Split(codec, frames, channels.Length).Zip(channels, (counts, channel) =>
        {
            var sensitivity = channel.Number(Sensitivity);
            var code = sensitivity is null ? null : channel.Items(Units).FirstOrDefault()?.Text(CodeValue);
            var (unit, factor) = EcgRecording.Microvolts(code) is { } microvolts
                ? (EcgRecording.Unit, microvolts)
                : (code switch { "mm[Hg]" => "mmHg", "%" or "kPa" => code, _ => null }, 1);
            var scale = (sensitivity ?? 1) * (channel.Number(Correction) ?? 1) * factor;
            var samples = counts.Scaled(file, scale, (channel.Number(Baseline) ?? 0) * factor, padding);
            return new LeadPiece(NameOf(channel), unit, group.Number(Rate) ?? 0, samples, start);
        });
    }

    private static NumberCodec? CodecOf(string? interpretation, ByteOrder order)
    {
        var size = interpretation?[^1..] switch { "B" => 1, "S" => 2, "L" => 4, "V" => 8, _ => 0 };
        return interpretation switch
        {
            ['S', _] => Codecs.Signed(size, order.BigEndian),
            ['U', _] => Codecs.Unsigned(size, order.BigEndian),
            _ => null,
        };
    }

    // Leads have SCP-ECG's numbers in both of the schemes in use: 5.6.3-9-2 and 2:2 are lead II.
    private static string? NameOf(DicomDataset channel)
    {
        var source = channel.Items(Source).FirstOrDefault();
        var (meaning, label) = (source?.Text(CodeMeaning), channel.Text(Label));
        var code = source?.Text(CodeValue)?.Replace("5.6.3-9-", "2:", StringComparison.Ordinal) is ['2', ':', .. var number]
            ? HeaderText.Whole(number)
            : null;
        return LeadNames.OfCode((int)(code ?? 0)) ?? LeadNames.Standard(meaning) ?? LeadNames.Standard(label) ?? label ?? meaning;
    }

    /// <summary>The coded annotations that have a time in a group that is read. Their free text is not read.</summary>
    private static EventList Events(SourceFile file, DicomDataset dataset, List<DicomDataset> groups, List<DicomDataset> strips)
    {
        var events = new EventList(file);
        foreach (var annotation in dataset.Items(Annotations))
        {
            if (groups.ElementAtOrDefault((annotation.Binary(AnnotatedChannels)?.UInt16() ?? 1) - 1) is not { } group ||
                !strips.Contains(group))
            {
                continue;
            }

            List<double> times = [.. annotation.Texts(Offsets).Select(offset => HeaderText.Number(offset) ?? double.NaN)];
            for (var positions = annotation.Binary(Positions); positions?.Remaining >= 4;)
            {
                times.Add((positions.UInt32() - 1.0) / group.Number(Rate) ?? double.NaN);
            }

            var label = annotation.Items(Concept).FirstOrDefault()?.Text(CodeMeaning);
            foreach (var span in times.Chunk(annotation.Text(RangeType) is "SEGMENT" or "MULTISEGMENT" ? 2 : 1))
            {
                events.Add(StartOf(group) + span[0], span[^1] - span[0], label);
            }
        }

        return events;
    }
}
