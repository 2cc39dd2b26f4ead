using System.Runtime.CompilerServices;

namespace Biosweep.Tests.Signals.Formats.Text;

public sealed class LongTableTests : TextTest
{
    private const int Samples = 300;

    [Theory]
    [InlineData("time (s),lead,value (uV)", "{0},{1},{2}", "I,II,V1", "I|uV,II|uV,V1|uV")]
    [InlineData("Ableitung;Wert [mV];Zeit [s]", "{1};{2};{0}", "I,II", "I|mV,II|mV")]
    [InlineData("время\tотведение\tзначение", "{0}\t{1}\t{2}", "грудь,спина", "грудь|,спина|")]
    [InlineData("t,spier,waarde", "{0},{1},{2}", "kuit,dij", "kuit|,dij|")]
    [InlineData("time,channel,emg", "{0},{1},{2}", "1,2,3,4", "channel 1|,channel 2|,channel 3|,channel 4|")]
    [InlineData("time,lead,ecg", "{0},{1},{2}", "3,1,2", "lead 3|,lead 1|,lead 2|")]
    [InlineData(",time,variable,value", "{3},{0},{1},{2}", "a (mV),b (N)", "a|mV,b|N")]
    [InlineData("subject,time,lead,value,unit", "7,{0},\"{1}\",{2},mV", "aVR,aVL", "aVR|mV,aVL|mV")]
    [InlineData("", "{0} {1} {2}", "biceps,triceps", "biceps|,triceps|")]
    public void Each_key_is_a_channel_in_any_order_of_the_rows(string heading, string format, string keys, string expected)
    {
        var names = keys.Split(',');
        foreach (var packet in (int[])[1, 20, Samples])
        {
            var recording = Read($"{heading}\n" + Long(format, names, packet));

            Assert.Equal(expected.Split(',').Select(channel => $"{channel}|500|{Samples}"), Outline(recording));
            Assert.Equal(names.Select((_, channel) => Waves(Samples, channel)), Values(recording));
            Assert.Empty(recording.Warnings);
        }
    }

    [Theory]
    [InlineData("lead,value", "{1},{2}", 1)]
    [InlineData("lead,value", "{1},{2}", Samples)]
    [InlineData("sample,lead,value", "{4},{1},{2}", 1)]
    public void Without_times_the_key_still_parts_the_channels(string heading, string format, int packet) =>
        Assert.Equal([Waves(Samples), Waves(Samples, 1)], Values(Read($"{heading}\n" + Long(format, ["I", "II"], packet))));

    [Fact]
    public void Numbers_with_no_heading_are_channels_only_if_the_values_say_so()
    {
        Assert.Equal(
            ["0||500|200", "1||500|200", "2||500|200"],
            Outline(Read(Rows(600, i => $"{i / 3 / 500.0},{i % 3},{Smooth(i / 3, i % 3)}"))));
        Assert.Equal(600, Read(Rows(600, i => $"{i / 3 / 500.0},{i % 3},{Smooth(i)}")).Channels[^1].Samples.Length);
    }

    [Fact]
    public void Sensors_keep_their_own_rates_and_axes() => Assert.Equal(
        ["emg x||1000|400", "acc x||250|100", "acc y||250|100"],
        Outline(Read("time,sensor,x,y\n" + Rows(500, i => i % 5 == 1
            ? $"{i / 5 / 250.0},acc,{Wave(i)},{Wave(i, 1)}"
            : (FormattableString)$"{(i - ((i + 3) / 5)) / 1000.0},emg,{Wave(i)},"))));

    [Fact]
    public void A_lost_row_is_a_gap_in_its_own_channel_alone()
    {
        var lines = Long("{0},{1},{2}", ["I", "II"], 1).Split('\n').Where((_, row) => row != 201);

        var channels = Read("time,lead,value\n" + string.Join('\n', lines)).Channels;

        Assert.Equal([(300, 0), (299, 1)], channels.Select(channel => (channel.Samples.Length, channel.Discontinuities.Count)));
    }

    [Fact]
    public void Channels_that_start_apart_are_pointed_out() => Assert.Contains(
        "start at different times",
        Assert.Single(Read("time,lead,value\n"
            + Rows(200, i => $"{((i / 2) + (i % 2 * 9)) / 500.0},V{1 + (i % 2)},{Wave(i)}")).Warnings));

    [Fact]
    public void Rows_out_of_order_are_refused() => Assert.Contains(
        "Sort the rows by time", Refusal("time,lead,value\n" + Rows(400, i => $"{i * 37 % 200},V{1 + (i % 2)},{Wave(i)}")));

    [Fact]
    public void A_key_may_change_its_case_but_a_stray_spelling_is_refused()
    {
        var text = "time,lead,value\n" + Long("{0},{1},{2}", ["I", "II"], 1);

        Assert.Equal(["I||500|300", "II||500|300"], Outline(Read(text.Replace("0.1,II", "0.1,ii", StringComparison.Ordinal))));
        Assert.Contains("row 102 of the table", Refusal(text.Replace("0.1,II", "0.1,II.", StringComparison.Ordinal)));
    }

    [Fact]
    public void Channels_that_take_turns_with_no_key_are_pointed_out() => Assert.Contains(
        "If they are of 2 channels",
        Assert.Single(Read("time,value\n" + Rows(2000, i => $"{i / 2 / 500.0},{Smooth(i / 2, i % 2)}")).Warnings));

    [Fact]
    public void Two_keys_are_refused() => Assert.Contains(
        "a column for each channel",
        Refusal("time,sensor,axis,value\n" + Rows(400, i => $"{i / 4 / 100.0},{"ab"[i / 2 % 2]},{"xy"[i % 2]},{Wave(i)}")));

    [Theory]
    [InlineData("gesture", 1000)]
    [InlineData("muscle", 8000)]
    public void A_label_does_not_make_a_table_long(string heading, int restart) => Assert.Equal(
        ["emg||500|8000"],
        Outline(Read($"time,{heading},emg\n" + Rows(8000, i => $"{i % restart / 500.0},{"ab"[i / 1000 % 2]},{Wave(i)}"))));

    // The rows come a packet of each channel at a time.
    private static string Long(string format, string[] keys, int packet) => Rows(Samples * keys.Length, row =>
    {
        var (sample, channel) = ((row / (packet * keys.Length) * packet) + (row % packet), row / packet % keys.Length);
        return FormattableStringFactory.Create(format, sample / 500.0, keys[channel], Wave(sample, channel), row, sample);
    });
}
