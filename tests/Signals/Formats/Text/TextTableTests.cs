using System.Text;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Text;

namespace Biosweep.Tests.Signals.Formats.Text;

public sealed class TextTableTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("file,subject\na.wav,007\n")]
    [InlineData("file;subject\r\na.wav;007")]
    [InlineData("file\tsubject\ra.wav\t007\r")]
    [InlineData(" file | subject \n\n|\n a.wav |\u00A0007\n\x1A")]
    [InlineData("sep=;\n\"file\"; \"subject\"\n\"a.wav\";\"007\"\n")]
    [InlineData("\"sep=\t\"\nfile\tsubject\na.wav\t007\n")]
    public void Any_separator_and_line_end_gives_the_same_cells(string text) =>
        Assert.Equal([["file", "subject"], ["a.wav", "007"]], CellsOf(_folder.Write("t.csv", text)));

    [Theory]
    [InlineData(65001, false, "Müller здоров")]
    [InlineData(65001, true, "Müller здоров")]
    [InlineData(1200, false, "Müller здоров")]
    [InlineData(1200, true, "Müller здоров")]
    [InlineData(1201, false, "Müller здоров")]
    [InlineData(1201, true, "Müller здоров")]
    [InlineData(12000, true, "Müller здоров")]
    [InlineData(1251, false, "боль")]
    [InlineData(1251, false, "мВ")]
    [InlineData(1252, false, "Größe")]
    [InlineData(1252, false, "µV")]
    public void One_word_is_enough_to_tell_the_encoding(int codePage, bool mark, string word)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var text = $"file,label\na.wav,{word}\n";
        var path = _folder.Write("t.csv", [.. mark ? encoding.Preamble : [], .. encoding.GetBytes(text)]);

        Assert.Equal(text, TextFile.ReadAllText(path, 1000));
    }

    [Fact]
    public void Quoted_cells_hold_separators_quotes_and_line_ends()
    {
        var rows = TextTable.Read(_folder.Write("t.csv", "Title\n\na,b\n\"x, \"\"y\"\"\",\"two\nlines\"\n5\" disk,z\n"));

        Assert.Equal([1, 3, 4, 6], rows.Select(row => row.Line));
        Assert.Equal(["x, \"y\"", "two\nlines"], rows[2].Cells);
        Assert.Equal(["5\" disk", "z"], rows[3].Cells);
    }

    [Fact]
    public void Decimal_commas_are_not_taken_for_separators() =>
        Assert.Equal([["0,5", "N"], ["1,25", "V"]], CellsOf(_folder.Write("t.csv", "0,5;N\n1,25;V\n")));

    [Theory]
    [InlineData("a,b\n\"x,y\nz,w\n", "Line 2 opens a quotation mark")]
    [InlineData("a,b\n\"x,y\nz,\"w\"\n", "Line 2 opens a quotation mark")]
    [InlineData("RIFF\0\0\0\0WAVE", "not a text file")]
    public void A_damaged_table_is_refused(string text, string reason) =>
        Assert.Contains(reason, Refusal(() => TextTable.Read(_folder.Write("t.csv", text))));

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        var wide = _folder.Write("wide.csv", new string(',', Limits.TableLineLength + 1));
        var tall = _folder.Write("tall.csv", string.Concat(Enumerable.Repeat("a,,,,,,,,,\n", (Limits.TableCells / 10) + 1)));

        Assert.Contains("the limit is 1,000", Refusal(() => TextFile.ReadAllText(wide, 1000)));
        Assert.Contains("Line 1 has more than the limit", Refusal(() => TextTable.Read(wide)));
        Assert.Contains("1,000,000 cells", Refusal(() => TextTable.Read(tall)));
    }

    [Fact]
    public void A_workbook_gives_its_first_table_as_it_is_shown()
    {
        var path = _folder.Write("t.xlsx", Workbooks.Write(
            [["A cover sheet"]],
            [["subject", "rate"], [], ["007", 1000], [new Workbooks.Padded(8), 0.5], ["a \"b\"", null]]));

        Assert.Equal([["subject", "rate"], ["007", "1000"], ["008", "0.5"], ["a \"b\"", ""]], CellsOf(path));
        Assert.Equal([1, 3, 4, 5], TextTable.Read(path).Select(row => row.Line));
    }

    private static string Refusal(Func<object> read) => Assert.Throws<RecordingFormatException>(read).Reason;

    private static string[][] CellsOf(string path) => [.. TextTable.Read(path).Select(row => row.Cells.ToArray())];
}
