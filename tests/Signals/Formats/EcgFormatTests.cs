using System.Text;
using Biosweep.Signals;
using Biosweep.Tests.Signals.Formats.Specimens;

namespace Biosweep.Tests.Signals.Formats;

/// <summary>The formats of ECG carts and Holter recorders. <see cref="DeviceFormatTests"/> checks their samples.</summary>
public sealed class EcgFormatTests : ReaderTests
{
    private static readonly double[] One = TwoLeads.Microvolts(TwoLeads.One), Two = TwoLeads.Microvolts(TwoLeads.Two);

    private static readonly double[][] Limbs =
    [
        One, Two, [.. One.Zip(Two, (i, ii) => ii - i)], [.. One.Zip(Two, (i, ii) => -(i + ii) / 2)],
        [.. One.Zip(Two, (i, ii) => i - (ii / 2))], [.. One.Zip(Two, (i, ii) => ii - (i / 2))],
    ];

    [Theory]
    [InlineData("muse")]
    [InlineData("philips")]
    [InlineData("aecg")]
    [InlineData("scp")]
    [InlineData("dicom")]
    [InlineData("ishne")]
    public void The_limb_leads_that_a_file_leaves_out_are_derived(string parser)
    {
        var recording = Read(DeviceShelf.ByParser[parser]()[0]);

        Assert.Equal(["I", "II", "III", "aVR", "aVL", "aVF"], recording.Channels.Select(channel => channel.Name));
        Assert.Equal(Limbs, Values(recording));
    }

    [Fact]
    public void Any_two_bipolar_leads_give_the_others_if_they_were_recorded_together()
    {
        long[] three = [.. TwoLeads.One.Zip(TwoLeads.Two, (i, ii) => ii - i)];

        var together = Xml(EcgXmlWriter.Aecg(EcgXmlWriter.AecgSet("00", ("II", TwoLeads.Two), ("III", three))));
        var apart = Xml(
            EcgXmlWriter.Aecg(EcgXmlWriter.AecgSet("00", ("II", TwoLeads.Two)), EcgXmlWriter.AecgSet("03", ("III", three))));

        Assert.Equal([Limbs[1], Limbs[2], Limbs[0], .. Limbs[3..]], Values(together));
        Assert.Equal([[], [new(1, 3.002)]], apart.Channels.Select(channel => channel.Discontinuities));
    }

    [Fact]
    public void Xli_holds_the_limb_leads_as_residuals()
    {
        var values = Values(Xml(EcgXmlWriter.PhilipsXli()));

        Assert.Equal(12, values.Length);
        Assert.Equal(Limbs[2].Select(value => value - 2), values[2]);
        Assert.All([3, 4, 5], lead => Assert.Equal(Limbs[lead], values[lead], (exact, read) => Math.Abs(exact - read) <= 4));
    }

    [Fact]
    public void Bimodal_scp_keeps_the_qrs_whole_and_interpolates_the_rest()
    {
        long[] ramp = [.. Enumerable.Range(0, 40).Select(i => i == 20 ? 900L : 2 * i)];

        var recording = Read(new ScpWriter(ramp) { Bimodal = true, Subtracts = true, Differences = 2 }.Write());

        // A mean stands in for the first and the last sample of each stretch, which have no neighbour on one side.
        Assert.Equal(
            TwoLeads.Microvolts(ramp.Select((count, i) => count + (i is 0 or 24 ? 1 : i is 15 or 39 ? -1 : 0))),
            Values(recording)[0]);
        Assert.Equal(500, recording.Channels[0].Rate);
        Warns(recording, "interpolated");
    }

    [Fact]
    public void Coded_annotations_are_events()
    {
        Assert.Equal([new(0.25, 0.75, "RHY_SINUS_RHY")], Read(DeviceShelf.ByParser["aecg"]()[0]).Events);
        Assert.All(DeviceShelf.ByParser["dicom"](), file => Assert.Equal([new(0.02, null, "QRS Onset")], Read(file).Events));
    }

    [Fact]
    public void Padding_and_lead_faults_are_missing_samples()
    {
        Assert.Equal(double.NaN, Values(Read(new DicomWriter { Padding = 895 }.Write()))[0][20]);
        Assert.Equal([2, double.NaN], Values(Read(LabWriter.Ishne(2, [1, 2, short.MinValue, 4])))[0]);
    }

    [Fact]
    public void A_wrong_length_or_checksum_is_told()
    {
        var scp = new ScpWriter(TwoLeads.One).Write();
        scp[0]++;

        Warns(Read(scp), "checksum");
        Warns(Read(LabWriter.Ishne(stated: 50)), "says 50 samples a lead, and the file holds 40");
        Warns(Xml(Muse("<LeadID>II", "<LeadDataCRC32>1</LeadDataCRC32><LeadID>II")), "checksum of lead 2");
        Refuses(() => Xml(EcgXmlWriter.Muse("Median")), "no rhythm strip");
    }

    [Fact]
    public void Xml_takes_nothing_from_a_dtd_and_has_a_limit_on_depth()
    {
        var outside = new Uri(Folder.Write("lead.txt", "V1"));
        var declared = Muse("SYSTEM \"restecg.dtd\"", $"[<!ENTITY lead SYSTEM \"{outside}\"><!--{new string('x', 9000)}-->]");

        Assert.Equal(6, Xml(declared).Channels.Count);
        Refuses(() => Xml(declared.Replace("<LeadID>I<", "<LeadID>&lead;<", StringComparison.Ordinal)), "entity of a DTD");
        Refuses(() => Xml(Muse("<LeadID>", string.Concat(Enumerable.Repeat("<a>", 100)))), "64 levels");
    }

    [Theory]
    [InlineData("II", "I|ECG II|III", 1)]
    [InlineData("II", "Lead III|Lead II", 1)]
    [InlineData("aVR", "ECG -aVR|MDC_ECG_LEAD_AVRneg|MDC_ECG_LEAD_AVR", 2)]
    [InlineData("v1", "V1-V2|V10|EKG-V1", 2)]
    [InlineData("I", "ECG1|Lead I (Einthoven)", 1)]
    [InlineData("ECG II", "I|II", 1)]
    [InlineData("II", "ECG II|ii", 1)]
    [InlineData("II", "MLII|V5", -1)]
    [InlineData("II", "ECG II|Lead II", -1)]
    [InlineData("biceps", "triceps|deltoid", -1)]
    public void A_lead_answers_to_its_standard_name_unless_a_channel_has_that_very_name(string name, string channels, int index)
    {
        int Choose() => ChannelChoice.Parse(name).IndexIn(channels.Split('|'));

        if (index < 0)
        {
            Assert.Throws<UnusableSignalException>(() => Choose());
        }
        else
        {
            Assert.Equal(index, Choose());
        }
    }

    private static string Muse(string old, string replacement) =>
        EcgXmlWriter.Muse().Replace(old, replacement, StringComparison.Ordinal);

    private Recording Xml(string text) => Read(Encoding.UTF8.GetBytes(text));
}
