namespace Biosweep.Tests.Signals.Formats.Text;

/// <summary>
/// Tables of many more rows than are held at once when memory is short, which <see cref="TextTest"/> also tries.
/// </summary>
public sealed class LongTextTests : TextTest
{
    private const int Count = 30_000;

    [Fact]
    public void Times_are_mended_and_gaps_found_anywhere_in_a_table()
    {
        var recording = Read("time,emg\n" + Rows(Count, i => $"{Clock(i)},{(i % 5461 == 1 ? "" : Wave(i))}"));

        Assert.Equal([$"emg||1000|{Count}"], Outline(recording));
        Assert.Equal(Waves(Count).Select((value, i) => i % 5461 == 1 ? double.NaN : value), Values(recording)[0]);
        Assert.Equal(20_000, Assert.Single(recording.Channels[0].Discontinuities).Sample);

        // It passes midnight, lacks a stamp and pauses for two seconds.
        static string Clock(int i) => i == 16_385 ? "" : Sentence.Of(
            $"{new TimeOnly(23, 59, 50).Add(TimeSpan.FromMilliseconds(i + (i < 20_000 ? 0 : 2000))):HH:mm:ss.fff}");
    }

    [Fact]
    public void Columns_may_begin_turn_to_words_thin_out_or_end_late()
    {
        var recording = Read("time (s),a,late,slow,label,short\n" + Rows(Count, i =>
            $"{i / 1000.0},{Wave(i)},{If(i >= 25_000, Wave(i))},{If(i % 3 == 0, Wave(i / 3))},{Label(i)},{If(i < 9000, Wave(i))}"
        ));

        Assert.Equal(
            [Waves(Count), [.. Enumerable.Repeat(double.NaN, 25_000), .. Waves(Count)[25_000..]], Waves(Count / 3), Waves(9000)],
            Values(recording));
        Assert.Equal(["0", "1", "fist"], recording.Events.Select(item => item.Label));

        static object If(bool isThere, double value) => isThere ? value : "";

        static object Label(int i) => i < 22_000 ? i / 11_000 : "fist";
    }

    [Fact]
    public void Rows_of_channels_in_turn_rows_of_packets_and_lines_of_channels_are_rearranged()
    {
        var inTurn = Read("time (s),channel,value\n" + Rows(Count, i => $"{i / 2 / 500.0},EMG{i % 2},{Wave(i / 2, i % 2)}"));
        var packets = Read(Rows(Count / 10, i => $"{i / 100.0},{Cells(10, k => Smooth((10 * i) + k))}"));
        var lines = Read(Rows(2, channel => $"{Cells(Count, i => Wave(i, channel))}"));

        Assert.Equal([Waves(Count / 2), Waves(Count / 2, 1)], Values(inTurn));
        Assert.Equal(Enumerable.Range(0, Count).Select(i => Smooth(i)), Assert.Single(Values(packets)));
        Assert.Equal([Waves(Count), Waves(Count, 1)], Values(lines));
    }
}
