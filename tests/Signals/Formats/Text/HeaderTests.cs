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
    [InlineData("Fréquence d’échantillonnage : 500 Hz", 500.0)]
    [InlineData("Częstotliwość próbkowania;1000", 1000.0)]
    [InlineData("采样率：２５０Hz", 250.0)]
    [InlineData("サンプリング周波数（kHz）,2", 2000.0)]
    [InlineData("Low-pass filter,150 hertz", null)]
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
    [InlineData("a （uV）,肌电【mV】", "a|uV||30", "肌电|mV||30")]
    [InlineData("a {mV},b <µV>", "a|mV||30", "b|µV||30")]
    [InlineData("a［㎶］,b (Millivolt)", "a|µV||30", "b|Millivolt||30")]
    [InlineData("EMG..mV.,ECG (uV) lead II", "EMG..mV.|mV||30", "ECG (uV) lead II|uV||30")]
    [InlineData("a (±5 mV),b (200/mV)", "a (±5 mV)|||30", "b (200/mV)|||30")]
    [InlineData("a（左）,b {c}", "a（左）|||30", "b {c}|||30")]
    [InlineData("ECG (500 Hz),emg_2kHz", "ECG (500 Hz)||500|30", "emg_2kHz||2000|30")]
    [InlineData("\"a (mV, 250 Hz)\",b [uV] @ 250Hz", "a|mV|250|30", "b|uV|250|30")]
    [InlineData("a (fs=1000 Hz),b (fs=100 Hz)", "a (fs=1000 Hz)||1000|30", "b (fs=100 Hz)||100|30")]
    [InlineData("EMG 20-450 Hz,EMG lowpass 500Hz", "EMG 20-450 Hz|||30", "EMG lowpass 500Hz|||30")]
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

    [Theory]
    [InlineData("Sample Rate,512 hertz", "Unit")]
    [InlineData("Messrate,512 Hertz", "Einheit")]
    [InlineData("Fréquence,512\u00A0hertz", "Unité")]
    [InlineData("Frecuencia de muestreo,512 hercios", "Unidad")]
    [InlineData("Частота замеров,512 герц", "Единица")]
    [InlineData("サンプルレート,512ヘルツ", "単位")]
    [InlineData("采样速率,512赫兹", "单位")]
    [InlineData("Laju sampel,512 hertz", "Satuan")]
    public void A_watch_states_its_rate_and_unit_in_its_own_language(string rate, string unit) => Assert.All(
        [OneColumn, OneColumn.Replace('.', ',')],
        rows => Assert.Equal(["|µV|512|30"], Outline(Read($"Name,Surname\n{rate}\n\n\nA,B I\n{unit},µV\n\n{rows}"))));

    [Fact]
    public void A_frequency_in_a_heading_yields_to_times_and_to_the_user()
    {
        Assert.Contains("comes from a column's heading", Assert.Single(Read($"ECG (500 Hz)\n{OneColumn}").Warnings));
        Assert.Equal(360, Read($"ECG (500 Hz)\n{OneColumn}", rate: 360).Channels[0].Rate);
        Assert.Equal(["EMG 450 Hz||1000|30"], Outline(Read("time,EMG 450 Hz\n" + Rows(30, i => $"{i / 1000.0},{Wave(i)}"))));
        Assert.Equal(["emg||500|30"], Outline(Read("sample (500 Hz),emg\n" + Rows(30, i => $"{i},{Wave(i)}"))));
    }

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

    [Theory]
    [InlineData("0\n", 100, 200)]
    [InlineData("0,1\n", 100, 200)]
    [InlineData("0\n", 5, 201)]
    [InlineData("0,1\n", 5, 201)]
    public void One_or_two_numbered_columns_are_headings_only_if_far_from_the_values(string first, double level, int samples)
    {
        var width = first.Split(',').Length;

        var recording = Read(first + Rows(200, i => $"{Cells(width, column => level + Wave(i, column))}"));

        Assert.Equal(Enumerable.Repeat(samples, width), Values(recording).Select(values => values.Length));
        Assert.Equal(samples == 200, recording.Warnings.Any(warning => warning.Contains("numbers of columns")));
    }

    [Fact]
    public void A_label_column_may_follow_numbered_ones() => Assert.Equal(
        ["0|||30", "1|||30", "2|||30", "label|||30"],
        Outline(Read("0,1,2,label\n" + Rows(30, i => $"{Wave(i)},{Wave(i, 1)},{Wave(i, 2)},{i / 20}"))));

    [Fact]
    public void A_label_in_the_first_row_does_not_make_it_header() =>
        Assert.Equal([Waves(30)], Values(Read("event,emg\n" + Rows(30, i => $"{(i % 20 == 0 ? "go" : "")},{Wave(i)}"))));
}
