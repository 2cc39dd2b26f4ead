using System.Globalization;

namespace Biosweep.Tests.Signals.Formats.Text;

/// <summary>Rows such as 1,652, which may be one number or two.</summary>
public sealed class CommaTests : TextTest
{
    [Theory]
    [InlineData("EMG (V)\n", "0.000", 0.5)]
    [InlineData("", "0.####", 0.5)]
    [InlineData("", "0.000", 2)]
    public void Volts_that_stay_near_one_level_are_one_column(string heading, string format, double laterHeight)
    {
        double[] volts = [.. Enumerable.Range(0, 600).Select(i => 1.65 + ((i < 300 ? 0.5 : laterHeight) * Noise(i)))];
        var text = Rows(600, i => $"{volts[i].ToString(format, CultureInfo.InvariantCulture)}");

        var values = Assert.Single(Values(Read(heading + text.Replace('.', ','))));

        Assert.Equal(volts, values, (a, b) => Math.Abs(a - b) < 0.001);
    }

    [Theory, InlineData(""), InlineData("EMG\n")]
    public void A_label_that_first_changes_late_is_a_column(string title) =>
        Assert.Equal(Counts(600, 400), Values(Read(title + Rows(600, i => $"{1 + (i / 300)},{Count(i, 400)}")))[1]);

    [Fact]
    public void A_first_column_that_never_changes_gets_a_warning() =>
        Assert.Contains(Read(Rows(600, i => $"1,{Count(i, 400)}")).Warnings, warning => warning.Contains("\"sep=;\""));

    [Theory, InlineData(""), InlineData("EMG\n")]
    public void Two_quiet_channels_of_counts_are_two_columns(string title) => Assert.Equal(
        [Counts(600, 16), Counts(600, 16, column: 1)],
        Values(Read(title + Rows(600, i => $"{Count(i, 16)},{Count(i, 16, column: 1)}"))));

    private static double Count(int row, int range, int column = 0) => 512 + Math.Round(range * Noise(row, column));

    private static double[] Counts(int rows, int range, int column = 0) =>
        [.. Enumerable.Range(0, rows).Select(row => Count(row, range, column))];
}
