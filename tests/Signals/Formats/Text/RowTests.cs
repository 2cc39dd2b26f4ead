using Biosweep.Signals.Formats;

namespace Biosweep.Tests.Signals.Formats.Text;

public sealed class RowTests : TextTest
{
    private static readonly string Many = Rows(300, i => $"{Wave(i)},{Wave(i, 1)}");

    [Theory]
    [InlineData("1.5\n-2\n.25\n3.\n+4e+003\n1E-3\n−5\n", new[] { 1.5, -2, 0.25, 3, 4000, 0.001, -5 })]
    [InlineData("0,05\n-1,5\n2\n", new[] { 0.05, -1.5, 2 })]
    [InlineData("emg\n651,6\n-655,5\n", new[] { 651.6, -655.5 })]
    [InlineData("sep=;\n651,6\n-655,5\n", new[] { 651.6, -655.5 })]
    [InlineData("sep=,\n651,6\n-655,5\n", new[] { 651.0, -655 })]
    [InlineData("a,b\n651,6\n-655,5\n", new[] { 651.0, -655 })]
    [InlineData("\"1,5\",\"2\"\n\"-0,25\",\"3\"\n", new[] { 1.5, -0.25 })]
    [InlineData("1,234.5\t1\n-2.25\t0\n1,000,000\t1\n", new[] { 1234.5, -2.25, 1e6 })]
    [InlineData("1.234,5;1\n-2,25;0\n1\u00A0000;1\n", new[] { 1234.5, -2.25, 1000 })]
    [InlineData("126,127,124,128,131\n125,129,127,128,130\n", new[] { 126.0, 125 })]
    [InlineData("a,b,c\n512,498,505\n509,501,507\n", new[] { 512.0, 509 })]
    [InlineData("ecg\n8,388,608\n8,388,611\n", new[] { 8_388_608.0, 8_388_611 })]
    [InlineData("3,1,4,1,5", new[] { 3.0, 1, 4, 1, 5 })]
    [InlineData("  3,5   -1,25  4 \n", new[] { 3.5, -1.25, 4 })]
    public void Numbers_are_read_as_they_are_meant(string text, double[] first) => Assert.Equal(first, Values(Read(text))[0]);

    [Theory]
    [InlineData("651,6\n-655,5\n12,3\n", "Add a first line \"sep=;\"")]
    [InlineData("512,498,505\n509,501,507\n", "Add a first line \"sep=;\"")]
    [InlineData("0,001,-0,5\n0,002,1,25\n0,003,2,5\n", "both separators and decimal marks")]
    [InlineData("1,234\t1\n987\t0\n2,001\t1\n", "thousands separator")]
    [InlineData("\"2,034\",1\n\"2,011\",0\n", "thousands separator")]
    [InlineData("0.5\t1\n1,234\t0\n0.25\t1\n", "Line 2, column 1: 1,234 has ','")]
    public void What_could_be_read_in_two_ways_is_refused_with_the_remedy(string text, string reason) =>
        Assert.Contains(reason, Refusal(text));

    [Theory]
    [InlineData("1,234,567\n-2,345,678\n", new[] { 1_234_567.0, -2_345_678 })]
    [InlineData("NaN\n1,000,000\n7\n", new[] { double.NaN, 1e6, 7 })]
    public void One_column_with_commas_but_no_row_of_two_parts_is_read(string text, double[] values) =>
        Assert.Equal([values], Values(Read(text)));

    [Fact]
    public void A_decimal_mark_that_first_comes_late_is_honoured() =>
        Assert.Equal(-1.5, Values(Read(Rows(500, _ => $"0;0") + "-1,5;2\n"))[0][^1]);

    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("#N/A")]
    [InlineData("NA")]
    [InlineData("-Inf")]
    [InlineData("1e999")]
    [InlineData("-")]
    public void A_missing_value_keeps_its_place(string cell)
    {
        var values = Values(Read($"{cell},1\n{Many}{cell},2\n{Many}"));

        Assert.Equal([double.NaN, .. Waves(300), double.NaN, .. Waves(300)], values[0]);
        Assert.Equal([1, .. Waves(300, 1), 2, .. Waves(300, 1)], values[1]);
    }

    [Theory]
    [InlineData("1,\n2,\n", 300)]
    [InlineData("1\n2\n", 300)]
    [InlineData("1,NaN\n2,NaN\n", 302)]
    public void A_channel_ends_where_its_cells_do(string end, int length) =>
        Assert.Equal([302, length], Values(Read(Many + end)).Select(values => values.Length));

    [Theory]
    [InlineData("0.5x1,2", "column 1: '0.5x1' is not a number")]
    [InlineData("0.5,1..2", "column 2: '1..2' is not a number")]
    [InlineData("about 0.5,2", "column 1: the cell is not a number")]
    [InlineData("0.5,Surname", "column 2: the cell is not a number")]
    [InlineData("0.5,00-7731905", "column 2: the cell is not a number")]
    [InlineData("0.5,1,2", "has 3 cells where the table has 2")]
    [InlineData("0.5", "has 1 cell where the table has 2")]
    public void A_damaged_row_is_named_wherever_it_stands(string row, string fault) => Assert.All(
        [0, 1, 5, 200, 300],
        place =>
        {
            var lines = Many.Split('\n').ToList();
            lines.Insert(place, row);

            Assert.Matches($"^Line {place + 2},? {fault}", Refusal("a,b\n" + string.Join('\n', lines)));
        });

    [Fact]
    public void A_damaged_first_value_of_a_single_column_is_not_taken_for_header() =>
        Assert.StartsWith("Line 2, column 1", Refusal("emg\nabout 0.5\n" + Rows(30, i => $"{Wave(i)}")));

    [Fact]
    public void Text_within_a_table_is_refused_without_being_quoted() =>
        Assert.Equal("Line 301 is text in the middle of the table. Delete it, or start it with #.",
            Refusal($"{Many}Surname\n{Many}"));

    [Theory]
    [InlineData("# paused\n", null)]
    [InlineData("\n\n", null)]
    [InlineData(",\n", "Empty rows within the table were skipped (1, from line 301)")]
    public void Comments_and_empty_rows_are_passed_over(string between, string? warning)
    {
        var recording = Read(Many + between + Many + between);

        Assert.Equal([.. Waves(300), .. Waves(300)], Values(recording)[0]);
        Assert.Equal(warning, recording.Warnings.SingleOrDefault()?.Split('.')[0]);
    }

    [Theory]
    [InlineData("\nMean,0.5,\nExported by Surname\n", "The table ends before line 302")]
    [InlineData("0.2", "stops in the middle of line 301")]
    public void A_footer_or_half_a_row_is_left_out_with_a_warning(string end, string warning)
    {
        var recording = Read(Many + end);

        Assert.Equal([Waves(300), Waves(300, 1)], Values(recording));
        Assert.Contains(warning, Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData(1, 100_000)]
    [InlineData(3, 1000)]
    [InlineData(2, 50_000)]
    public void Long_lines_are_channels(int channels, int samples) => Assert.Equal(
        Enumerable.Range(0, channels).Select(channel => Waves(samples, channel)),
        Values(Read(Rows(channels, channel => $"{Rows(samples, i => $"{Wave(i, channel)}").Replace('\n', ' ')}"))));

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        var wide = Rows(3, row => $"{string.Join(',', Enumerable.Range(0, 5000).Select(i => row == 0 ? $"ch{i}" : "-1"))}");

        Assert.Contains("5,000 channels; the limit", Refusal(wide));
        Assert.Contains("Line 1 is longer than the limit", Refusal([.. Enumerable.Repeat((byte)'1', Limits.LineBytes + 9)]));
        Assert.Contains("no table of numbers", Refusal(Rows(Limits.HeaderLines + 1, _ => $"text") + Many));
    }

    [Fact]
    public void A_workbook_that_grows_past_a_limit_is_refused()
    {
        Assert.Contains("It unpacks to", Refusal(Workbooks.Pack(new string(' ', 50 << 20))));
        Assert.Contains("A sheet spans", Refusal(Workbooks.Pack("<row r='100000'><c r='ZZ100000'><v>1</v></c></row>")));
    }

    [Fact]
    public void A_workbook_gives_the_sheet_with_the_samples()
    {
        var recording = Read(Workbooks.Write(
            [["Name", "Surname"], ["Age", 40]],
            [[], [null, "time", "emg"], .. Enumerable.Range(0, 50).Select(i => new object?[] { null, i / 500.0, Wave(i) })]));

        Assert.Equal(["emg||500|50"], Outline(recording));
        Assert.Contains("only sheet 2 was read", Assert.Single(recording.Warnings));
    }
}
