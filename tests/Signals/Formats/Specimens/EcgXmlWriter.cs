using System.Text;

namespace Biosweep.Tests.Signals.Formats.Specimens;

/// <summary>Writes <see cref="TwoLeads"/> in the XML formats of ECG carts.</summary>
internal static class EcgXmlWriter
{
    public static string Muse(string type = "Rhythm") => $"""
        <?xml version="1.0" encoding="ISO-8859-1"?>
        <!DOCTYPE RestingECG SYSTEM "restecg.dtd">
        <RestingECG><PatientDemographics><PatientID>{Planted.Number}</PatientID><DateofBirth>{Planted.Birth}</DateofBirth>
        <PatientLastName>{Planted.Name}</PatientLastName></PatientDemographics>
        {MuseWaveform("Median", [("I", [1, 2]), ("II", [3, 4])])}{MuseWaveform(type, TwoLeads.Named)}</RestingECG>
        """;

    /// <summary>Version 1.03, whose twelve leads are compressed, with a residual of one count in each limb lead.</summary>
    public static string PhilipsXli()
    {
        long[][] leads = [TwoLeads.One, TwoLeads.Two, .. Enumerable.Repeat(Array.ConvertAll(TwoLeads.One, _ => 1L), 10)];
        return Philips(
            "<samplingrate>500</samplingrate><signalresolution>2</signalresolution><acquisitiontype>STD-12</acquisitiontype>" +
            "<numberchannelsallocated>12</numberchannelsallocated>",
            """compressflag="True" compressmethod="XLI" dataencoding="Base64" """,
            Convert.ToBase64String([.. leads.SelectMany(Xli)]));
    }

    /// <summary>Version 1.04, not compressed.</summary>
    public static string Philips(bool plain) => Philips(
        "",
        $"""dataencoding="{(plain ? "Plain" : "Base64")}" leadlabels="I II" samplespersecond="500" resolution="2" """,
        plain ? string.Join(' ', TwoLeads.One.Concat(TwoLeads.Two)) : Base64([.. TwoLeads.One, .. TwoLeads.Two]));

    public static string Aecg(params string[] sets) => $"""
        <AnnotatedECG xmlns="urn:hl7-org:v3"><id extension="{Planted.Number}"/><subjectDemographicPerson>
        <name>{Planted.Name}</name><birthTime value="{Planted.Birth}"/></subjectDemographicPerson>
        <component><series><code code="RHYTHM"/>{string.Concat(sets)}
        <subjectOf><annotationSet>{AecgAnnotation("MDC_ECG_RHY_SINUS_RHY")}{AecgAnnotation(Planted.Name)}</annotationSet>
        </subjectOf><derivation><derivedSeries><code code="REPRESENTATIVE_BEAT"/>{AecgSet("00", ("I", [1, 2]))}</derivedSeries>
        </derivation></series></component></AnnotatedECG>
        """;

    /// <summary>Leads that start so many seconds into a minute. The origin and the scale have different units.</summary>
    public static string AecgSet(string seconds, params (string Name, long[] Counts)[] leads) => $"""
        <component><sequenceSet><component><sequence><code code="TIME_ABSOLUTE"/>
        <value><head value="202001020304{seconds}+0100"/><increment value="2" unit="ms"/></value></sequence></component>
        {string.Concat(leads.Select(lead => $"""
            <component><sequence><code code="MDC_ECG_LEAD_{lead.Name}"/><value><origin value="10" unit="uV"/>
            <scale value="0.002" unit="mV"/><digits>{string.Join("\n ", lead.Counts.Select(count => count - 5))}</digits></value>
            </sequence></component>
            """))}</sequenceSet></component>
        """;

    private static string AecgAnnotation(string code) => $"""
        <component><annotation><value code="{code}"/><support><supportingROI><component><boundary><code code="TIME_ABSOLUTE"/>
        <value><low value="20200102030400.25"/><high value="20200102030401"/></value></boundary></component></supportingROI>
        </support></annotation></component>
        """;

    private static string Base64(long[] counts) => Convert.ToBase64String(new Bytes().Whole(2, counts));

    private static string MuseWaveform(string type, (string Name, long[] Counts)[] leads) => $"""
        <Waveform><WaveformType>{type}</WaveformType><SampleBase>50</SampleBase><SampleExponent>1</SampleExponent>
        {string.Concat(leads.Select(lead => $"""
            <LeadData><LeadSampleCountTotal>{lead.Counts.Length}</LeadSampleCountTotal><LeadID>{lead.Name}</LeadID>
            <LeadAmplitudeUnitsPerBit>2,0</LeadAmplitudeUnitsPerBit><LeadAmplitudeUnits>MICROVOLTS</LeadAmplitudeUnits>
            <WaveFormData>{Base64(lead.Counts)}</WaveFormData></LeadData>
            """))}</Waveform>
        """;

    private static string Philips(string characteristics, string attributes, string data) => $"""
        <?xml version="1.0" encoding="UTF-8"?><restingecgdata xmlns="http://www3.medical.philips.com">
        <dataacquisition><signalcharacteristics>{characteristics}</signalcharacteristics></dataacquisition>
        <patient><patientid>{Planted.Number}</patientid><lastname>{Planted.Name}</lastname><born>{Planted.Birth}</born></patient>
        <waveforms><parsedwaveforms {attributes} durationperchannel="80">{data}</parsedwaveforms></waveforms></restingecgdata>
        """;

    private static byte[] Xli(long[] counts)
    {
        var words = counts.Select((count, i) => i < 2 ? count : Difference(i + 1) + 64).ToArray();
        var text = Encoding.Latin1.GetString([.. words.Select(word => (byte)(word >> 8)), .. words.Select(word => (byte)word)]);
        var known = Enumerable.Range(0, 256).Select(value => $"{(char)value}").ToList();
        var bits = new Bits();
        for (int at = 0, length = 1; at < text.Length; length++)
        {
            if (at + length == text.Length || !known.Contains(text.Substring(at, length + 1)))
            {
                bits.Add(known.IndexOf(text.Substring(at, length)), 10);
                known.Add(text.Substring(at, Math.Min(length + 1, text.Length - at)));
                (at, length) = (at + length, 0);
            }
        }

        byte[] packed = bits.Add(1023, 10);
        return new Bytes().Whole(4, packed.Length).Whole(2, 1, Difference(2)).Raw(packed);

        long Difference(int i) => i < counts.Length ? (2 * counts[i - 1]) - counts[i - 2] - counts[i] : 0;
    }
}
