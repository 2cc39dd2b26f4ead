using Biosweep.Signals;

namespace Biosweep.Tests.Signals.Formats.Text;

public sealed class DeviceExportTests : TextTest
{
    public static TheoryData<string> Devices => [.. DeviceExports.All.Keys];

    [Theory]
    [MemberData(nameof(Devices))]
    public void An_export_gives_its_channels_and_nothing_about_the_person(string device)
    {
        var (text, outline) = DeviceExports.All[device];

        var recording = Read(text);

        Assert.Equal(outline, Outline(recording));
        Assert.All(Values(recording), (values, channel) => Assert.Equal(Waves(values.Length, channel), values));
        Assert.Equal(device == "Vicon" ? 1 : 0, recording.Warnings.Count);
        Assert.DoesNotContain(recording.Warnings, warning => warning.Contains(DeviceExports.Person, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(300)]
    public void LabChart_blocks_are_discontinuities_and_its_comments_are_annotations(int rows)
    {
        var recording = Read(Block(45_000, rows, "") + Block(45_000.125, 200, "\t#* squeeze "));

        var channel = Assert.Single(recording.Channels);
        Assert.Equal([.. Waves(rows), .. Waves(200)], channel.Samples.ToArray());
        Assert.Equal([new(rows, 10_800)], channel.Discontinuities);
        Assert.Equal([new Annotation(10_800.02, "squeeze", false)], recording.Annotations);
    }

    [Fact]
    public void Blocks_with_different_settings_are_refused()
    {
        Assert.Contains("other rates or units", Refusal(Block(1, 20, "") + Block(2, 20, "").Replace("0.01 s", "0.02 s")));
        Assert.Contains("other rates or units", Refusal(Block(1, 20, "") + Block(2, 20, "").Replace("mV", "V")));
    }

    [Fact]
    public void LabVIEW_segments_that_follow_on_are_one_stretch()
    {
        var channel = Assert.Single(Read(Segment("00.0") + Segment("00.2") + Segment("05.0")).Channels);

        Assert.Equal(60, channel.Samples.Length);
        var pause = Assert.Single(channel.Discontinuities);
        Assert.Equal(40, pause.Sample);
        Assert.Equal(5, pause.Seconds, 1e-9);

        static string Segment(string seconds) =>
            $"\t\nChannels\t1\t\nSamples\t20\t\nTime\t10:00:{seconds}\t\nX0\t0\t\nDelta_X\t0.01\t\n***End_of_Header***\t\t\n"
            + "X_Value\tEMG\tComment\n" + Rows(20, i => $"\t{Wave(i)}");
    }

    [Fact]
    public void OpenBCI_saturation_auxiliary_inputs_and_lost_packets_are_pointed_out()
    {
        var recording = Read("%OpenBCI Raw EEG Data\n%Number of channels = 2\n%Sample Rate = 250 Hz\n"
            + Rows(40, i => $"{(i < 20 ? i : i + 3)}, {Wave(i)}, -187500.02, 0.04"));

        Assert.Collection(
            recording.Warnings,
            warning => Assert.Contains("after the first 2 are auxiliary", warning),
            warning => Assert.Contains("Channel 2 stays at ±187500", warning),
            warning => Assert.Contains("counter in column 1 skips", warning));
    }

    private static string Block(double day, int rows, string comment) =>
        Rows(1, _ => $"Interval=\t0.01 s\nExcelDateTime=\t{day:e16}\t01/02/20 10:00:00\nChannelTitle=\tEMG\nRange=\t2.000 mV")
        + Rows(rows, i => $"{i / 100.0}\t{Wave(i)}{(i == 2 ? comment : "")}");
}
