using Biosweep.Studies.Text;

namespace Biosweep.Tests.Client.Output;

public sealed class CsvWriterTests
{
    [Theory]
    [InlineData("RF", "RF")]
    [InlineData(null, "")]
    [InlineData("=SUM(A1)", "'=SUM(A1)")]
    [InlineData(" @x", "' @x")]
    [InlineData("-1+2", "'-1+2")]
    [InlineData("left;=1", "\"left;=1\"")]
    [InlineData("a \"b\", c", "\"a \"\"b\"\", c\"")]
    [InlineData("a\n=1", "a\\u000a=1")]
    public void Text_stays_text_in_one_cell(string? text, string expected)
    {
        using var output = new StringWriter();

        new CsvWriter(output).Text(text);

        Assert.Equal(expected, output.ToString());
    }

    [Fact]
    public void Numbers_read_back_exactly_and_those_that_are_not_finite_are_empty()
    {
        using var output = new StringWriter();
        var csv = new CsvWriter(output);

        Array.ForEach<double?>([null, -1.0 / 3, double.NaN, 650_000], csv.Number);
        csv.EndRow();
        csv.Number(1e-300);

        Assert.Equal(",-0.3333333333333333,,650000\n1E-300", output.ToString());
    }
}
