using System.Runtime.CompilerServices;
using System.Text;

namespace Biosweep.Tests.Signals.Formats.Text;

public sealed class OtherTextTests : TextTest
{
    private static readonly string Block = Rows(200, i => $"{Wave(i)}, {Wave(i, 1)}, {Wave(i, 2)}");

    [Theory]
    [InlineData("<?xml version=\"1.0\"?>\n<ecg><digits>\n", "</digits></ecg>\n", "XML")]
    [InlineData("<?xml version=\"1.0\"?>\n<ecg><digits>\n", "", "XML")]
    [InlineData("\n<!-- export -->\n<ecg>\n", "</ecg>", "XML")]
    [InlineData("<!DOCTYPE html>\n<html><body><pre>\n", "</pre></body></html>", "a web page (HTML)")]
    [InlineData("<!doctype html>\n<html><body><pre>\n", "</pre></body></html>", "a web page (HTML)")]
    [InlineData("<html><body><pre>\n", "", "a web page (HTML)")]
    [InlineData("<ecg xmlns=\"urn:ecg\">\n", "", "XML")]
    [InlineData("{\"fs\": 500, \"ecg\": [\n", "]}\n", "JSON")]
    [InlineData("{\"fs\": 500, \"ecg\": [\n", "", "JSON")]
    [InlineData("[\n", "]", "JSON")]
    [InlineData("% beats\n@relation ecg\n@data\n", "", "an ARFF")]
    public void A_document_is_refused_by_name(string start, string end, string kind) => Assert.All(
        [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode],
        encoding => Assert.StartsWith($"It is {kind}", Refusal(encoding.GetBytes(start + Block + end))));

    [Theory]
    [InlineData("<header>\n<device>A</device>\n</header>\n")]
    [InlineData("{\"device\": \"A\"}\n")]
    [InlineData("[Setup]\nGain=2\nMode=A\n[Data]\n")]
    public void A_table_under_such_a_header_is_read(string header) => Assert.Equal(Waves(200), Values(Read(header + Block))[0]);

    [Theory]
    [InlineData(20, "")]
    [InlineData(300, "")]
    [InlineData(20, "[Impedances]\n")]
    public void A_file_of_settings_is_refused(int channels, string list) => Assert.Contains(
        "header file",
        Refusal("[Common]\nFile=a.bin\n[Channels]\n" + Rows(channels, i => $"Ch{i}=E{i},,0.5,uV")
            + (list == "" ? "" : list + Rows(channels, i => $"{i} {Wave(i)} {Wave(i, 1)} 250"))));

    [Theory]
    [InlineData(100, 96, "\t", "{0}\t{1}", false)]
    [InlineData(100, 96, "  ", " {0:E3}  {1}", true)]
    [InlineData(2000, 60, ",", "{1},{0:F1}", true)]
    [InlineData(600, 40, ";", "c{0};{1}", true)]
    [InlineData(600, 40, ",", "{1}", false)]
    [InlineData(12, 700, ",", "{0},{1}", false)]
    [InlineData(12, 700, ",", "beat{0}x,{1}", true)]
    public void A_series_in_each_row_is_refused(int cases, int length, string separator, string format, bool sorted)
    {
        var text = Rows(cases, row => FormattableStringFactory.Create(
            format,
            sorted ? 1 + (2 * row / cases) : Noise(row) > 0 ? 1 : -1,
            Cells(length, i => Peak(i - (length / 2), row), separator)));

        Assert.Contains("a series of its own", Refusal(text));
    }

    [Fact]
    public void Cases_that_resemble_their_neighbours_are_refused_by_their_labels_or_their_scaling()
    {
        Assert.Contains("a series of its own", Refusal(Rows(300, row => $"{row % 3},{Cells(48, i => Peak(i - (row / 7), 0))}")));
        Assert.Contains("a series of its own", Refusal(Rows(300, row =>
            $"{row / 150},{Cells(48, i => Math.Round(Math.Sqrt(2) * Math.Sin((i * Math.PI / 12) + (row / 20.0)), 4))}")));
    }

    [Theory]
    [InlineData("participant_id,age,weight (kg)", "sub-{0:00},{1},{2}")]
    [InlineData("Proband,Alter,Kraft", "{0},{1},{2}")]
    [InlineData("id,height,weight", "{0},{1},{1}")]
    [InlineData("onset,duration,trial_type", "{0}.5,1,kind{4}x")]
    [InlineData("name,x,y", "E{0},{2},{3}")]
    [InlineData("ch1_mav,ch1_wl,ch1_zc", "{2},{3},{1}")]
    [InlineData("start_s,mav,wl,zc,rms", "{0},{2},{3},{1},{2}")]
    [InlineData("a,b,class", "{2},{3},{4}")]
    [InlineData("", "{2},{3},kind{4}x")]
    public void A_table_of_people_or_features_is_refused(string heading, string format) => Assert.Contains(
        "each row seems to be a case",
        Refusal($"{heading}\n" + Rows(150, i => FormattableStringFactory.Create(
            format, i + 1, 20 + (i * 7 % 50), Noise(i), Noise(i, 1), Noise(i, 2) > 0 ? 1 : 0))));

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 0)]
    [InlineData(false, 5)]
    public void Many_channels_with_no_headings_are_still_channels(bool labelled, int offset)
    {
        var text = Rows(600, row => $"{Cells(64, i => Noise(row, i) + (offset * i))}{(labelled ? $",{row / 200}" : "")}");
        var grid = Rows(600, row => $"{Cells(64, i => Math.Round(Math.Sin((row / 5.0) + (i / 7.0)), 4))},{row / 200}");

        Assert.Equal(labelled ? 65 : 64, Read(text).Channels.Count);
        Assert.Equal(65, Read(grid).Channels.Count);
    }

    [Fact]
    public void A_list_in_YAML_is_refused() =>
        Assert.StartsWith("It is YAML", Refusal("fs: 500\necg:\n" + Rows(50, i => $"  - {Wave(i)}")));

    [Fact]
    public void Neighbouring_channels_that_are_alike_are_still_channels()
    {
        var text = Rows(300, row =>
            $"{Cells(40, i => (Noise(row) * Math.Sin(i * Math.PI / 39)) + (Noise(row, i + 1) / 9))},{row / 100}");

        Assert.Equal(41, Read(text).Channels.Count);
    }

    [Fact]
    public void One_series_wrapped_into_rows_is_refused() =>
        Assert.Contains("run along each row", Refusal(Rows(100, row => $"{Cells(20, i => Smooth((row * 20) + i), " ")}")));

    [Theory]
    [InlineData("t")]
    [InlineData("sensor time (s)")]
    public void Times_alone_are_no_signal(string heading) =>
        Assert.Contains("no column of samples", Refusal($"{heading}\n" + Rows(200, i => $"{i / 500.0}")));

    private static double Peak(int offset, int row) =>
        Math.Round(Math.Exp(-offset * offset / 36.0) + (Noise(row, offset) / 9), 4);
}
