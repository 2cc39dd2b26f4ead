using Biosweep.Signals;

namespace Biosweep.Tests.Signals.Formats.Text;

public sealed class LoggerTests : TextTest
{
    [Theory]
    [InlineData(",", 60, 110)]
    [InlineData(";", 700, 800)]
    [InlineData("\t", 0, 110)]
    [InlineData(" ", 60, 110)]
    public void Cells_that_only_some_rows_have_are_missing_in_the_others(string separator, int first, int period)
    {
        bool IsBeat(int i) => i >= first && (i - first) % period is 0 or 7;
        var text = "time,ecg,hr,rr\n" + Rows(2000, i => $"{i / 250.0},{Wave(i)}{(IsBeat(i) ? ",70,850" : "")}");

        var recording = Read(text.Replace(",", separator, StringComparison.Ordinal));

        Assert.Equal("ecg||250|2000", Outline(recording)[0]);
        Assert.Equal(Waves(2000), Values(recording)[0]);
        Assert.All(Values(recording)[2].Index(), cell => Assert.Equal(IsBeat(cell.Index) ? 850 : double.NaN, cell.Item));
    }

    [Fact]
    public void Optional_cells_may_be_in_most_rows()
    {
        var values = Values(Read("time,ecg,hr\n" + Rows(300, i => $"{i / 250.0},{Wave(i)}{(i % 7 == 3 ? "" : ",70")}")));

        Assert.Equal(Waves(300), values[0]);
        Assert.Equal([70, double.NaN, 70], values[1][2..5]);
    }

    [Fact]
    public void Cells_beyond_the_optional_ones_are_left_out_with_a_warning()
    {
        var recording = Read("time,ecg,rr\n" + Rows(300, i => $"{i / 250.0},{Wave(i)}{(i is 60 or 170 ? ",850,840" : "")}"));

        Assert.Equal(Waves(300), Values(recording)[0]);
        Assert.Contains(recording.Warnings, warning => warning.Contains("more cells than", StringComparison.Ordinal));
    }

    [Fact]
    public void A_row_without_a_required_cell_is_still_refused() => Assert.StartsWith(
        "Line 202 has 1 cell",
        Refusal("time,ecg,hr\n" + Rows(300, i => $"{i / 250.0}{(i == 200 ? "" : ",1.5")}{(i % 50 == 9 ? ",70" : "")}")));

    [Theory]
    [InlineData("timestamp [ns],ecg", 1e9, 73, 0, null)]
    [InlineData("time (ms),ecg", 1e3, 73, 30, null)]
    [InlineData("sensor timestamp [ms],ecg", 1e3, 20, 0, 0)]
    [InlineData("Zeit [us],ecg", 1e6, 50, 0, 49)]
    [InlineData("time,ecg", 1, 130, 0, null)]
    public void One_stamp_for_a_packet_gives_the_rate(string heading, double unit, int size, int skipped, int? stampedRow)
    {
        double Stamp(int row) => Math.Round((row + skipped) / size * size / 130.0 * unit);

        var recording = Read(
            $"{heading}\n" + Rows(3900, i => $"{(stampedRow is null || i % size == stampedRow ? Stamp(i) : null)},{Wave(i)}"));

        Assert.Equal(["ecg||130|3900"], Outline(recording));
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Packet_stamps_with_no_heading_are_no_signal() =>
        Assert.Equal(["||200|2000"], Outline(Read(Rows(2000, i => $"{i / 50 * 0.25},{Wave(i)}"))));

    [Fact]
    public void A_lost_packet_is_a_discontinuity()
    {
        var channel = Read("time (s),ecg\n" + Rows(8000, i => $"{((i / 50) + (i < 3000 ? 0 : 1)) * 0.25},{Wave(i)}")).Channels[0];

        Assert.Equal(200, channel.Rate);
        Assert.Equal(3000, Assert.Single(channel.Discontinuities).Sample);
        Assert.Equal(15.25, channel.Discontinuities[0].Seconds, 1e-9);
    }

    [Fact]
    public void Packets_stamped_on_arrival_suggest_the_rate()
    {
        var recording = Read("time (s),ecg\n" + Rows(3900, i => $"{(i / 73 * 73 / 130.0) + (Noise(i / 73) / 8):F3},{Wave(i)}"));

        Assert.Null(recording.Channels[0].Rate);
        Assert.Matches("about (129|130|131) Hz", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("ecg_", "ecg||250|1600")]
    [InlineData("s", "||250|1600")]
    public void A_packet_in_each_row_is_one_channel(string stem, string expected)
    {
        var recording = Read($"time (ms),{Cells(16, i => $"{stem}{i}")}\n"
            + Rows(100, row => $"{row * 64},{Cells(16, i => Smooth((row * 16) + i))}"));

        Assert.Equal([expected], Outline(recording));
        Assert.Equal(Enumerable.Range(0, 1600).Select(i => Smooth(i)), Values(recording)[0]);
        Assert.Contains("packet of 16", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("class")]
    [InlineData("Activity")]
    [InlineData("Übung")]
    public void Words_in_a_label_column_are_events(string heading)
    {
        string[] words = ["rest", "\"fist\"", "", "flexión", "flexión", "rest"];

        var recording = Read($"emg,{heading}\n" + Rows(300, i => $"{Wave(i)},{words[i / 50]}"), rate: 100);

        Assert.Equal(["emg||100|300"], Outline(recording));
        Assert.Equal([(0, 0.5, "rest"), (0.5, 0.5, "fist"), (1.5, 1, "flexión"), (2.5, 0.5, "rest")], Events(recording));
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Numbers_in_a_label_column_stay_a_channel_unless_words_follow()
    {
        var numbers = "time,emg,class\n" + Rows(400, i => $"{i / 100.0},{Wave(i)},{i / 200}");

        Assert.Equal(["emg||100|400", "class||100|400"], Outline(Read(numbers)));
        Assert.Empty(Read(numbers).Events);
        Assert.Equal([(0, 2, "0"), (2, 2, "1"), (4, 0.01, "end")], Events(Read(numbers + "4,0,end\n")));
    }

    [Fact]
    public void Markers_on_single_rows_have_no_duration_and_count_the_gaps() => Assert.Equal(
        [(0.5, null, "go"), (12.5, null, "go")],
        Events(Read("time,emg,marker\n"
            + Rows(300, i => $"{(i / 100.0) + (i < 100 ? 0 : 10)},{Wave(i)}{(i % 200 == 50 ? ",go" : "")}"))));

    [Fact]
    public void A_long_table_has_its_labels_once() => Assert.Equal(
        [(0, 1, "rest"), (1, 1, "fist")],
        Events(Read("time,muscle,value,gesture\n"
            + Rows(400, i => $"{i / 2 / 100.0},{"ab"[i % 2]},{Wave(i)},{(i < 200 ? "rest" : "fist")}"))));

    private static (double, double?, string)[] Events(Recording recording) =>
    [
        .. recording.Events.Select(found =>
            (Math.Round(found.Seconds, 9), found.Duration is { } length ? Math.Round(length, 9) : (double?)null, found.Label)),
    ];
}
