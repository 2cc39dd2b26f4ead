using System.Xml.Linq;
using Biosweep.Signals.Formats.Binary;
using Biosweep.Signals.Formats.Ecg;

namespace Biosweep.Signals.Formats.Xml;

/// <summary>
/// Philips' Sierra ECG: all leads in one element, one after another. Version 1.04 describes them in that element's attributes,
/// and 1.03 among the signal's characteristics.
/// </summary>
internal sealed class PhilipsFormat() : XmlFormat("philips", "Philips Sierra XML", "restingecgdata")
{
    private static readonly string?[] TwelveLeads = ["I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6"];

    protected override Recording Read(SourceFile file, XElement document)
    {
        List<string> warnings = [];
        var waveforms = FirstStrip(file, document.All("waveforms", "parsedwaveforms"), warnings);
        var signal = document.First("dataacquisition", "signalcharacteristics");
        var rate = waveforms.Number("samplespersecond") ?? signal.Number("samplingrate") ?? throw Bad(file, "sampling rate");
        var scale = waveforms.Number("resolution") ?? signal.Number("resolution") ?? signal.Number("signalresolution")
            ?? throw Bad(file, "resolution");
        var zero = waveforms.Number("signaloffset") ?? signal.Number("signaloffset") ?? 0;
        var length = Math.Round(waveforms.Number("durationperchannel") * rate / 1000 ?? 0) is >= 1 and var samples
            ? samples
            : throw Bad(file, "duration");
        var names = Names(file, waveforms, signal);
        file.CheckSize(names.Length, length, length * names.Length);

        var leads = Leads(file, waveforms, signal, names, (int)length)
            .Select((counts, i) => new LeadPiece(names[i], EcgRecording.Unit, rate, counts.Scaled(file, scale, -zero * scale)));
        return EcgRecording.Of(file, [.. leads], warnings);
    }

    private static string?[] Names(SourceFile file, XElement waveforms, XElement? signal)
    {
        var labels = waveforms.Field("leadlabels")?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var count = waveforms.Number("numberofleads") ?? labels?.Length ?? signal.Number("numberchannelsvalid")
            ?? signal.Number("numberchannelsallocated");
        var names = labels?.Select(LeadNames.Standard)
            ?? (signal.Field("acquisitiontype") is "STD-12" or "10-WIRE" or "MOD-12" ? TwelveLeads : []);
        return count is >= 1 and <= Limits.Channels
            ? [.. Enumerable.Range(0, (int)count).Select(names.ElementAtOrDefault)]
            : throw Bad(file, "number of leads");
    }

    private static Numbers[] Leads(SourceFile file, XElement waveforms, XElement? signal, string?[] names, int length)
    {
        var encoding = waveforms.Field("dataencoding")?.ToUpperInvariant();
        if (encoding == "PLAIN")
        {
            return XmlText.Digits(waveforms.Value)?.ToDoubles() is { } all && all.Length >= names.Length * length
                ? [.. all.Chunk(length).Take(names.Length).Select(Numbers.Narrowest)]
                : throw Bad(file, "list of samples");
        }

        var bytes = encoding == "BASE64" ? XmlText.Base64(waveforms.Value) : throw Unsupported(file);
        var data = new FieldReader(file, bytes ?? throw Bad(file, "Base64 text"), "the waveforms");
        var method = waveforms.Field("compressflag")?.ToUpperInvariant() == "FALSE"
            ? null
            : waveforms.Field("compression") ?? waveforms.Field("compressmethod");
        if (method?.ToUpperInvariant() == "XLI")
        {
            // The compressed leads have their own length, which the stated duration may only round.
            file.CheckGrowth(4.0 * length * names.Length);
            short[][] leads = [.. names.Select(_ => Xli.ReadLead(data, 2 * length))];
            if (leads.Any(lead => lead.Length != leads[0].Length || lead.Length < length / 2))
            {
                throw data.Damaged("the compressed leads are too short, or differ in length");
            }

            if (names.Take(6).SequenceEqual(TwelveLeads[..6]))
            {
                Xli.RestoreLimbLeads(leads);
            }

            return Array.ConvertAll(leads, Numbers.Of);
        }

        var size = (int)(waveforms.Number("bitspersample") ?? waveforms.Number("nbitspersample") ?? 16) / 8;
        var unsigned = (waveforms.Field("signalsigned") ?? signal.Field("signalsigned"))?.ToUpperInvariant() == "FALSE";
        var codec = (unsigned ? Codecs.Unsigned(size) : Codecs.Signed(size)) ?? throw Bad(file, "size of samples");
        return method?.ToUpperInvariant() is null or "UNCOMPRESSED" or "NONE"
            ? [.. names.Select(_ => data.Split(codec, length, 1)[0])]
            : throw Unsupported(file);
    }

    private static RecordingFormatException Bad(SourceFile file, string what) =>
        file.Error($"Its waveforms have no valid {what}.");

    private static RecordingFormatException Unsupported(SourceFile file) =>
        file.Error("Its waveforms are encoded in a way that cannot be read. Export them as plain numbers, Base64 or XLI.");
}
