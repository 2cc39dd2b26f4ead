using System.Text;
using Biosweep.Signals;
using Biosweep.Signals.Formats;
using Biosweep.Tests.Signals.Formats.Specimens;

namespace Biosweep.Tests.Signals.Formats;

/// <summary>The formats of laboratory systems, and what they share with those of ECG carts.</summary>
public sealed class DeviceFormatTests : ReaderTests
{
    public static TheoryData<string> Parsers => [.. DeviceShelf.ByParser.Keys];

    [Theory]
    [MemberData(nameof(Parsers))]
    public void Every_variant_gives_the_signal_that_was_written(string parser) => Assert.All(All(parser), recording =>
    {
        foreach (var (name, counts) in TwoLeads.Named)
        {
            var channel = Assert.Single(recording.Channels, channel => channel.Name == name);
            Assert.Equal(TwoLeads.Microvolts(counts), channel.Samples.ToArray(), (a, b) => Math.Abs(a - b) < 1e-9);
            Assert.Equal(500, channel.Rate!.Value, 1e-9);
            Assert.True(channel.Unit is "uV" or "µV" || parser is "opensignals" or "parquet");
        }

        Assert.Equal("I", recording.Channels[0].Name);
        Assert.Equal(parser == "parquet" ? 1 : 0, recording.Warnings.Count);
    });

    [Fact]
    public void Acqknowledge_gives_a_slow_channel_markers_and_pauses() => Assert.All(All("acq"), (recording, i) =>
    {
        Assert.Equal(AcqWriter.Slow, Values(recording)[1]);
        Assert.Equal(125, recording.Channels[1].Rate);
        Assert.Equal([new(0.02, null, "grip")], recording.Events);
        Assert.Equal(i < 2 ? [] : [new(10, 0.02)], recording.Channels[0].Discontinuities);
    });

    [Fact]
    public void Brainvision_markers_are_events_and_a_new_segment_is_a_pause() => Assert.All(All("brainvision"), recording =>
    {
        Assert.Equal([new(0.01, null, "S  1"), new(0.05, 0.02, "open, slowly")], recording.Events);
        Assert.Equal([new(20, 0.04)], recording.Channels[1].Discontinuities);
    });

    [Fact]
    public void Brainvision_data_that_are_cut_short_are_read_only_if_the_channels_take_turns()
    {
        Warns(Read(LabWriter.BrainVision("DataFormat=BINARY\nDataPoints=40", new byte[100])), "holds 25");
        Refuses(
            () => Read(LabWriter.BrainVision("DataFormat=BINARY\nDataPoints=40\nDataOrientation=VECTORIZED", new byte[100])),
            "holds 25");
        Refuses(() => Read(LabWriter.BrainVision("DataType=FREQUENCYDOMAIN", new byte[100])), "spectra");
    }

    [Fact]
    public void Eeglab_events_are_read_and_boundaries_and_epochs_are_pauses()
    {
        Assert.All([.. All("eeglab"), .. All("eeglab-hdf5")], (recording, i) =>
        {
            Assert.Equal([new(0.01, 0.02, "7"), new(0.07, null, "rest")], recording.Events);
            Assert.Equal(i % 2 == 0 ? [30] : [20, 30], recording.Channels[0].Discontinuities.Select(pause => pause.Sample));
        });
        Refuses(() => Read(new Specimen(("s.set", MatWriter.Version5(LabWriter.Eeglab("s.fdt"))))), "s.fdt: It is not in");
        Refuses(() => RecordingFile.Read(Folder.Write("s.set", MatWriter.Version5(LabWriter.Eeglab("r.set")))), "need 320");
    }

    [Fact]
    public void Xdf_markers_are_moved_to_the_recorders_clock() =>
        Assert.All(All("xdf"), recording => Assert.Equal([new(0.01, null, "T1")], recording.Events));

    [Fact]
    public void Xdf_events_stay_on_their_samples_through_drift_a_gap_and_a_late_stream()
    {
        var frames = Wave(200).Chunk(1).ToArray();
        byte[] bytes = new XdfWriter().Stream(1, "int16", 10, "EMG").Stream(2, "int32", 0, "code").Stream(3, "int8", 10, "late")
            .Samples(1, "i2", frames, i => 7 + (i * 0.1005) + (i < 150 ? 0 : 30))
            .Samples(2, "i4", [[5], [6]], i => i == 0 ? 7 + (100 * 0.1005) : 37 + (150 * 0.1005))
            .Samples(3, "i1", frames[..20], i => 9 + (i * 0.1));

        var recording = Read(bytes);

        Assert.Equal([new(10, null, "5"), new(45.075, null, "6")], recording.Events);
        Assert.Equal([new(150, 45.075)], recording.Channels[0].Discontinuities);
        Assert.Equal([new(1, 2.1)], recording.Channels[1].Discontinuities);
        Warns(Read(bytes[..^3]), "breaks off");
        Refuses(() => Read(new XdfWriter().Stream(1, "int16", 10, "EMG")), "None of its streams");
    }

    [Fact]
    public void A_null_in_parquet_is_missing_and_the_patient_is_no_channel() => Assert.All(All("parquet"), recording =>
    {
        Assert.Equal(["I", "II", "V1"], recording.Channels.Select(channel => channel.Name));
        Assert.Equal(TwoLeads.Two.Select((count, i) => i == 3 ? double.NaN : count), Values(recording)[2]);
    });

    [Theory]
    [InlineData("brainvision", 0, "r.eeg r.vmrk")]
    [InlineData("eeglab", 2, "r.fdt")]
    [InlineData("wfdb", 1, "l.hea s.hea s.dat")]
    [InlineData("edf", 0, "")]
    public void A_recording_names_its_companions(string parser, int specimen, string names)
    {
        var events = Folder.Write("r_events.tsv", "onset\tvalue\n");

        Assert.Equal(
            [.. names.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => Folder[name]), events],
            RecordingFile.Companions(SpecimenShelf.ByParser[parser]()[specimen].WriteTo(Folder.Path)));
    }

    [Theory]
    [InlineData("a.pdf", "%PDF-1.4\n1 0 obj\n2 0 obj\n3 0 obj\n", "PDF")]
    [InlineData("a", "\t\0(C) CED 87\0\0\0\0", "Spike2")]
    [InlineData("a", "TDSm\u000E\0\0\0i\u0012\0\0", "TDMS")]
    [InlineData("a", "GDF 2.20\0\0\u0001", "GDF")]
    [InlineData("a", "@ MFR Standard\u0001\u0001\0", "MFER")]
    [InlineData("a.adicht", "\u0001\u0002\u0003", "LabChart")]
    [InlineData("a.HPF", "\u0001\u0002\u0003", "Delsys")]
    [InlineData("a.eeg", "\u0001\u0002\u0003", "Name the .vhdr")]
    [InlineData("a.fdt", "\u0001\u0002\u0003", "Name the .set")]
    [InlineData("a", "Brain Vision Data Exchange Marker File, Version 1.0\nMk1=1,2,3\nMk2=1,2,3\n", "Name the .vhdr")]
    [InlineData("a", "<?xml version=\"1.0\"?><Quillfeather>\n1 2 3\n4 5 6\n7 8 9\n</Quillfeather>", "It is XML, but not GE MUSE")]
    [InlineData("a.csv", "<!DOCTYPE html><html>\n1,2\n3,4\n</html>\n", "web page")]
    public void A_kind_of_file_that_cannot_be_read_is_refused_by_name(string name, string content, string words) =>
        Refuses(() => RecordingFile.Read(Folder.Write(name, Encoding.Latin1.GetBytes(content))), words);

    [Fact]
    public void A_container_that_holds_something_else_is_refused_by_name()
    {
        Refuses(() => Read(NpyWriter.Archive(("a.csv", [1]))), "ZIP archive");
        Refuses(() => Read(LabWriter.OpenSignals(500, inputs: "other")), "It is HDF5, but not");
        Refuses(() => Read(new DicomWriter { IsImage = true }.Write()), "DICOM with no waveform");
    }

    [Fact]
    public void Gzip_may_have_several_members_but_may_not_be_cut_short_or_grow_without_limit()
    {
        var packed = Specimen.Gzip(Encoding.ASCII.GetBytes(string.Join('\n', Wave(500)) + "\n"));

        Assert.Equal([.. Wave(500), .. Wave(500)], Values(Read([.. packed, .. packed]))[0]);
        Refuses(() => RecordingFile.Read(Folder.Write("a.csv.gz", packed[..^30])), "cut short");
        Refuses(() => Read(packed[..^30]), "cut short");

        byte[] bomb = [.. Enumerable.Repeat(Specimen.Gzip(new byte[1 << 20]), 100).SelectMany(member => member)];
        Refuses(() => Read(bomb), "past the limit of 200 times");
    }

    private Recording[] All(string parser) => Array.ConvertAll(DeviceShelf.ByParser[parser](), Read);
}
