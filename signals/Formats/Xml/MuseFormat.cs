using System.IO.Hashing;
using System.Xml.Linq;
using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Ecg;

namespace Biosweep.Signals.Formats.Xml;

/// <summary>A resting ECG from GE's MUSE: median beats and a rhythm strip, each lead as counts in Base64.</summary>
internal sealed class MuseFormat() : XmlFormat("muse", "GE MUSE XML", "RestingECG")
{
    protected override Recording Read(SourceFile file, XElement document)
    {
        List<string> warnings = [];
        var strips = document.All("Waveform").Where(waveform => waveform.Field("WaveformType")?.ToUpperInvariant() != "MEDIAN");
        var strip = FirstStrip(file, strips, warnings);
        var rate = strip.Number("SampleBase") * Math.Pow(10, strip.Number("SampleExponent") ?? 0) ?? 0;
        var leads = strip.All("LeadData").Select((lead, i) => new LeadPiece(
            LeadNames.Standard(lead.Field("LeadID")), EcgRecording.Unit, rate, SamplesOf(file, lead, i + 1, warnings)));
        if (strip.All("LeadData").Any(lead => lead.Number("LeadTimeOffset") > 0 || lead.Number("LeadOffsetFirstSample") > 0))
        {
            warnings.Add("Some leads state an offset in time, which is not applied. They may not be simultaneous.");
        }

        return EcgRecording.Of(file, [.. leads], warnings);
    }

    private static Samples SamplesOf(SourceFile file, XElement lead, int number, List<string> warnings)
    {
        var bytes = XmlText.Base64(lead.Field("WaveFormData")) ?? throw Bad("WaveFormData");
        var codec = Codecs.Signed((int)(lead.Number("LeadSampleSize") ?? 2)) ?? throw Bad("LeadSampleSize");
        var unit = EcgRecording.Microvolts(lead.Field("LeadAmplitudeUnits") ?? "uV") ?? throw Bad("LeadAmplitudeUnits");
        var scale = lead.Number("LeadAmplitudeUnitsPerBit") ?? throw Bad("LeadAmplitudeUnitsPerBit");
        var count = codec.NumbersIn(bytes.Length);
        if (lead.Number("LeadSampleCountTotal") is { } stated && stated != count)
        {
            warnings.Add(Sentence.Of($"Lead {number} should have {stated:N0} samples, but holds {count:N0}, which are read."));
        }
        else if (HeaderText.Whole(lead.Field("LeadDataCRC32")) is { } sum and not 0 && (uint)sum != Crc32.HashToUInt32(bytes))
        {
            warnings.Add(Sentence.Of($"The checksum of lead {number} is wrong. Its samples may be damaged."));
        }

        return codec.Read(new MemoryStream(bytes).ReadExactly, (int)count).Scaled(file, scale * unit);

        RecordingFormatException Bad(string field) => file.Error($"Lead {number} of the rhythm strip has no valid {field}.");
    }
}
