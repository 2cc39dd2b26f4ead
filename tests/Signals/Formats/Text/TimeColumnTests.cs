using System.Globalization;
using Biosweep.Signals;

namespace Biosweep.Tests.Signals.Formats.Text;

public sealed class TimeColumnTests : TextTest
{
    [Theory]
    [InlineData("time,emg\n", 0.001, 1000.0)]
    [InlineData("", 0.0005, 2000.0)]
    [InlineData("t,emg\n", 1 / 1024.0, 1024.0)]
    [InlineData("Time (ms),emg\n", 0.5, 2000.0)]
    [InlineData("time_us,emg\n", 250, 4000.0)]
    [InlineData("Zeit [s],emg\n", 0.1, 10.0)]
    [InlineData("Время,ЭМГ\nмс,мВ\n", 2, 500.0)]
    [InlineData("millis,emg\n", 1, 1000.0)]
    [InlineData("时间（毫秒）,肌电\n", 2, 500.0)]
    [InlineData("Süre [sn],emg\n", 0.1, 10.0)]
    [InlineData("Muda,emg\n", 0.002, 500.0)]
    [InlineData("time,emg\n", 0.5, null)]
    [InlineData("time,emg\n", 1, null)]
    [InlineData("sample,emg\n", 1, null)]
    [InlineData("", 1, null)]
    [InlineData("", 4, null)]
    public void A_regular_column_is_no_signal_and_gives_the_rate_if_its_unit_is_clear(string header, double step, double? rate)
    {
        var channel = Assert.Single(Read(header + Rows(200, i => $"{i * step:0.#########},{Wave(i)}")).Channels);

        Assert.Equal(rate, channel.Rate);
        Assert.Equal(Waves(200), channel.Samples.ToArray());
    }

    [Theory]
    [InlineData(360)]
    [InlineData(800)]
    [InlineData(1024)]
    [InlineData(2048)]
    [InlineData(4000)]
    public void Stamps_rounded_to_milliseconds_give_the_round_rate(double rate)
    {
        var channel = Assert.Single(Read(Rows(6000, i => $"{i / rate:F3},{Wave(i)}")).Channels);

        Assert.Equal(rate, channel.Rate);
        Assert.Empty(channel.Discontinuities);
    }

    [Theory]
    [InlineData("yyyy-MM-ddTHH:mm:ss.fffZ")]
    [InlineData("dd/MM/yyyy hh:mm:ss.fff tt")]
    [InlineData("HH:mm:ss.fff")]
    public void Clock_times_give_the_rate_even_across_midnight(string format)
    {
        var start = new DateTime(2020, 1, 2, 23, 59, 59, 900);
        var stamps = Enumerable.Range(0, 100)
            .Select(i => start.AddMilliseconds(4 * i).ToString(format, CultureInfo.InvariantCulture)).ToArray();

        var recording = Read(Rows(100, i => $"{stamps[i]},{Wave(i)}"));

        Assert.Equal(["||250|100"], Outline(recording));
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Uneven_stamps_give_a_hint_but_no_rate()
    {
        var recording = Read(Rows(200, i => $"{1_600_000_000_000 + (i / 8 * 40) + (i / 8 % 3)},{Wave(i)}"));

        Assert.Equal(["|||200"], Outline(recording));
        Assert.Matches("about (19.|20.) Hz", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(500)]
    public void Lost_rows_are_a_discontinuity(int lost)
    {
        var channel = Assert.Single(Read("time,emg\n"
            + Rows(300, i => $"{(i < 100 ? i : i + lost) / 1000.0},{Wave(i)}")).Channels);

        Assert.Equal(1000, channel.Rate);
        Assert.Equal(100, Assert.Single(channel.Discontinuities).Sample);
        Assert.Equal((100 + lost) / 1000.0, channel.Discontinuities[0].Seconds, 1e-9);
    }

    [Fact]
    public void Joined_files_are_stretches()
    {
        var trial = "time,emg\n" + Rows(50, i => $"{i / 1000.0},{Wave(i)}");

        Assert.Equal([new Discontinuity(50, 0.05)], Assert.Single(Read(trial + trial).Channels).Discontinuities);
    }

    [Fact]
    public void One_lost_stamp_does_not_lose_the_rate() =>
        Assert.Equal(["emg||1000|50"], Outline(Read("time,emg\n" + Rows(50, i => $"{(i == 7 ? null : i / 1000.0)},{Wave(i)}"))));

    [Theory]
    [InlineData("x")]
    [InlineData("T")]
    [InlineData("sample")]
    [InlineData("contact time")]
    [InlineData("RR (ms)")]
    public void A_signal_with_a_name_like_time_or_index_stays_a_signal(string name) =>
        Assert.Equal([Waves(50), Waves(50, 1)], Values(Read($"{name},emg\n" + Rows(50, i => $"{Wave(i)},{Wave(i, 1)}"))));

    [Theory]
    [InlineData("angle,emg\n")]
    [InlineData("Sweep (mV),emg\n")]
    [InlineData("Interval=,0.01 s\nChannelTitle=,Stretch,Soleus\n")]
    public void A_ramp_that_is_named_as_a_signal_stays_one(string header) =>
        Assert.Equal(2, Read(header + Rows(200, i => $"{i},{Wave(i)}")).Channels.Count);

    [Fact]
    public void A_slow_wave_or_a_constant_in_the_first_column_is_a_signal()
    {
        Assert.Equal(2, Read(Rows(2000, i => $"{Math.Sin(i / 700.0):F4},{Wave(i)}")).Channels.Count);
        Assert.Equal(2, Read(Rows(200, i => $"0,{Wave(i)}")).Channels.Count);
    }

    [Fact]
    public void Times_under_an_unfamiliar_heading_may_come_last() =>
        Assert.Equal(["emg||500|200"], Outline(Read("emg,Muda\n" + Rows(200, i => $"{Wave(i)},{i / 500.0}"))));

    [Fact]
    public void Rows_out_of_order_are_refused() =>
        Assert.Contains("Sort the rows by time", Refusal("time,emg\n" + Rows(50, i => $"{(50 - i) / 1000.0},{Wave(i)}")));

    [Fact]
    public void The_user_settles_a_header_that_the_times_contradict()
    {
        var text = "Sampling rate: 2000 Hz\ntime (s),emg\n" + Rows(50, i => $"{i / 1000.0},{Wave(i)}");

        Assert.Equal(2000, Read(text).Channels[0].Rate);
        Assert.Contains("column 1 give 1000 Hz", Assert.Single(Read(text).Warnings));
        Assert.Equal(1000, Read(text, rate: 1000).Channels[0].Rate);
    }

    [Fact]
    public void A_channel_with_a_value_in_every_fourth_row_has_a_quarter_of_the_rate() => Assert.Equal(
        ["emg||1000|80", "angle||250|20"],
        Outline(Read("time,emg,angle\n" + Rows(80, i => $"{i / 1000.0},{Wave(i)},{(i % 4 == 0 ? Wave(i, 1) : null)}"))));
}
