namespace Biosweep.Tests.Signals.Formats.Text;

public sealed class HeaderTests : TextTest
{
    private static readonly string OneColumn = Rows(30, i => $"{Wave(i)}");
    private static readonly string TwoColumns = Rows(30, i => $"{Wave(i)},{Wave(i, 1)}");

    [Theory]
    [InlineData("Sampling rate: 2000 Hz", 2000.0)]
    [InlineData("# fs=512", 512.0)]
    [InlineData("// sample_rate = 1.5 kHz", 1500.0)]
    [InlineData("Sample Rate,1000,", 1000.0)]
    [InlineData("Sampling frequency [kHz];2", 2000.0)]
    [InlineData("Sampling rate: 2,048 Hz", 2048.0)]
    [InlineData("Sampling interval: 0.25 ms", 4000.0)]
    [InlineData("Частота дискретизации: 500 Гц", 500.0)]
    [InlineData("Frequency: 50 Hz\nSampling frequency: 1000 Hz", 1000.0)]
    [InlineData("Sampling rate: 2.048 Hz", null)]
    [InlineData("Sampling rate: 100\nSampling rate: 200", null)]
    [InlineData("Sampling rate: 0", null)]
    [InlineData("Heart rate: 72", null)]
    [InlineData("Rate: 72 bpm", null)]
    [InlineData("Notch frequency: 50 Hz", null)]
    [InlineData("Interval: 5", null)]
    [InlineData("1000", null)]
    public void A_rate_is_taken_only_where_it_is_stated(string line, double? rate)
    {
        var recording = Read($"{line}\na,b\n{TwoColumns}");

        Assert.Equal([rate, rate], recording.Channels.Select(channel => channel.Rate));
        Assert.Equal([Waves(30), Waves(30, 1)], Values(recording));
    }

    [Theory]
    [InlineData("EMG (mV),Biceps (left)", "EMG|mV||30", "Biceps (left)|||30")]
    [InlineData("a [uV],b_mV", "a|uV||30", "b_mV|mV||30")]
    [InlineData("a,b\nmV,-", "a|mV||30", "b|||30")]
    [InlineData("a,b\n(mV),(N)\n,\n-----,-----", "a|mV||30", "b|N||30")]
    [InlineData("I,V", "I|||30", "V|||30")]
    [InlineData("Units:,mV\nA title\nch1,ch2", "ch1|mV||30", "ch2|mV||30")]
    public void Headings_give_names_and_units(string header, string first, string second) =>
        Assert.Equal([first, second], Outline(Read($"{header}\n{TwoColumns}")));

    [Theory]
    [InlineData("Given Surname")]
    [InlineData("# Given Surname")]
    [InlineData("Surname, Given")]
    [InlineData("Patient,Surname")]
    [InlineData("Name:,Surname")]
    [InlineData("Patient: Surname, Given")]
    [InlineData("Surname,1970-01-02")]
    [InlineData("EMG of Given Surname")]
    [InlineData("Patient\nSurname")]
    [InlineData("Given Surname,")]
    [InlineData("Label: Surname")]
    public void Free_text_above_a_table_never_names_a_channel(string header) => Assert.All(
        [OneColumn, TwoColumns, TwoColumns.Replace(',', ' ')],
        rows =>
        {
            var recording = Read($"{header}\n{rows}");

            Assert.All(recording.Channels, channel => Assert.Null(channel.Name));
            Assert.Equal(Waves(30), recording.Channels[0].Samples.ToArray());
        });

    [Fact]
    public void Headings_that_do_not_fit_are_dropped_rather_than_shifted()
    {
        var recording = Read("time,ch1,ch2\n" + TwoColumns);

        Assert.Equal(["|||30", "|||30"], Outline(recording));
        Assert.Contains("do not match", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void Numbered_columns_are_headings_not_samples() =>
        Assert.Equal(Waves(30), Values(Read("0,1,2\n" + Rows(30, i => $"{Wave(i)},{Wave(i, 1)},{Wave(i, 2)}")))[0]);

    [Fact]
    public void A_label_in_the_first_row_does_not_make_it_header() =>
        Assert.Equal([Waves(30)], Values(Read("event,emg\n" + Rows(30, i => $"{(i % 20 == 0 ? "go" : "")},{Wave(i)}"))));
}
