using Biosweep.Signals;
using Biosweep.Tests.Signals.Formats.Specimens;

namespace Biosweep.Tests.Signals.Formats;

/// <summary>How signals are told from the other variables of a MATLAB or NumPy file.</summary>
public sealed class VariableSetTests : ReaderTests
{
    private static readonly MatArray Signal = MatArray.Column(Wave(400));

    [Theory]
    [InlineData("Fs", 500, null)]
    [InlineData("sampling_rate_Hz", 500, null)]
    [InlineData("emg_fs", 500, null)]
    [InlineData("frequency", 500, "comes from the variable 'frequency'")]
    [InlineData("dt", 0.002, "comes from the variable 'dt'")]
    public void The_rate_goes_by_many_names(string name, double value, string? warning)
    {
        var recording = Of(("emg", Signal), (name, value), ("age", 61.0));

        Assert.Equal(500, Assert.Single(recording.Channels).Rate);
        Assert.Equal(
            warning is null ? [] : [true], recording.Warnings.Select(text => text.Contains(warning!, StringComparison.Ordinal)));
    }

    [Fact]
    public void The_nearest_statement_of_a_rate_wins_and_a_contradiction_gives_none()
    {
        Assert.Equal([2000, 100], Rates(Of(("emg", Signal), ("angle", Signal), ("fs", 100.0), ("fs_emg", 2000.0))));
        Assert.Equal([250], Rates(Of(("data", Signal), ("isi", 4.0), ("isi_units", "ms"))));
        Assert.Equal([10, 20], Rates(Of(("data", new MatArray([20, 2], Wave(40))), ("Fs", MatArray.Column(10, 20)))));
        Assert.Equal([null], Rates(Of(("emg", Signal), ("fs", 100.0), ("srate", 200.0))));
    }

    [Fact]
    public void Time_is_never_a_channel_and_gives_the_rate_only_if_it_is_regular()
    {
        var jittery = Of(("emg", Signal), ("t", Series(i => (i - (i % 4)) / 100.0)));

        Assert.Equal([2000], Rates(Of(("time_ms", Series(i => i / 2.0)), ("emg", Signal))));
        Assert.Equal([null], Rates(Of(("n", Series(i => i)), ("timestamps", Series(i => i % 256)), ("emg", Signal))));
        Assert.Equal([null], Rates(jittery));
        Warns(jittery, "irregular");
    }

    [Fact]
    public void Times_with_no_unit_give_a_rate_with_a_warning_that_a_supplied_rate_settles()
    {
        var bytes = MatWriter.Version5(("t", Series(i => i / 1000.0)), ("emg", Signal));

        Assert.Equal([1000], Rates(Read(bytes)));
        Warns(Read(bytes), "taken for seconds");
        Assert.Empty(Read(bytes, new() { Rate = 1000 }).Warnings);
    }

    [Theory]
    [InlineData("times")]
    [InlineData("emg_time")]
    [InlineData("Zeit")]
    public void Times_are_no_signal_alone_or_when_they_start_again(string name)
    {
        Refuses(() => Of((name, Series(i => i * 2.0)), ("data", "samples.fdt")), "times, but no signal");
        Assert.Equal("emg", Assert.Single(Of((name, Series(i => i % 200 / 100.0)), ("emg", Signal)).Channels).Name);
    }

    [Fact]
    public void Time_may_be_the_last_column_of_a_matrix() =>
        Assert.Equal([500], Rates(Of(("data", new MatArray([400, 2], [.. Wave(400), .. Series(i => i / 500.0).Values])))));

    [Theory]
    [InlineData("description", "ECG of Jane Doe, sampled at 360 Hz, in mV", "mV", 360.0)]
    [InlineData("Beschreibung", "Abtastrate: 1 kHz; Einheit: µV", "µV", 1000.0)]
    [InlineData("info", "EMG 2000 Hz", null, 2000.0)]
    [InlineData("notes", "band 20-450 Hz, range 5 mV, 200 adu/mV", null, null)]
    [InlineData("fs", "250 Hz", null, 250.0)]
    public void A_description_gives_the_unit_and_the_rate(string name, string text, string? unit, double? rate)
    {
        var channel = Assert.Single(Of(("x", Signal), (name, text)).Channels);

        Assert.Equal(("x", unit, rate), (channel.Name, channel.Unit, channel.Rate));
    }

    [Theory]
    [InlineData("Description")]
    [InlineData("labels")]
    public void A_line_for_each_channel_gives_its_unit(string name) => Assert.Equal(
        ["uV", "mV"],
        Of(("Data", new MatArray([200, 2], Wave(400))), (name, new object[] { "Biceps - Grid (1)[uV]", "AUX (mV)" }))
            .Channels.Select(channel => channel.Unit));

    [Fact]
    public void What_is_left_out_is_counted()
    {
        var recording = Of(("ecg", Signal), ("peaks", MatArray.Column(Wave(20))), ("spectrum", Signal with { IsComplex = true }));

        Assert.Equal("ecg", Assert.Single(recording.Channels).Name);
        Assert.Equal(2, recording.Warnings.Count);
        Refuses(() => Of(("age", 61.0), ("name", "Jane Doe")), "no vector or matrix");
    }

    [Fact]
    public void A_labchart_export_is_cut_into_its_channels_and_blocks()
    {
        var recording = SpecimenShelf.ByParser["mat"]()[^1].Try(Folder.Path)!;

        Assert.Equal(
            [("EMG", "V", 100, 70), ("Force", "N", 200, 50)],
            recording.Channels.Select(channel => (channel.Name, channel.Unit, channel.Rate, channel.Samples.Length)));
        Assert.Equal([new(20, 21_600), new(40, 43_200)], recording.Channels[0].Discontinuities);
        Assert.Equal(Math.Round(100 * Math.Sin(90)), Values(recording)[1][20]);
    }

    private static MatArray Series(Func<int, double> value) => MatArray.Column([.. Enumerable.Range(0, 400).Select(value)]);

    private static double?[] Rates(Recording recording) => [.. recording.Channels.Select(channel => channel.Rate)];

    private Recording Of(params (string, object)[] variables) => Read(MatWriter.Version5(variables));
}
