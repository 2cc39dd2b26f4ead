using System.Text;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;

namespace Biosweep.Tests.Client.Manifests;

public sealed class ManifestReaderTests : IDisposable
{
    private const string Clean = "file,subject,label,rate_hz,side\na/1.txt,007,боль,1000.5,left\nb.txt,x,healthy,,right\n";

    private readonly TempFolder _folder = new();
    private readonly List<Problem> _problems = [];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Clean, "utf-8")]
    [InlineData(
        "file\tsubject\tlabel\trate_hz\tside\r\na/1.txt\t007\tболь\t1000,5\tleft\r\nb.txt\tx\thealthy\t\tright", "utf-16")]
    [InlineData("sep=;\nOur recordings; file list\n;;\n FILE ;Subject;Label;Rate (Hz);Side\n"
        + ".\\a\\1.txt; 007 ;боль;1 000,5 Hz;left\n\nb.txt;x;healthy;;right", "utf-8")]
    [InlineData(",file,subject,label,rate_hz,side\n0,a/1.txt,007,боль,\"1,000.5\",left\n1,b.txt,x,healthy,,right", "utf-8")]
    [InlineData("file,subject,label,rate_hz,side\na/1.txt,007,боль,1.0005 kHz,left\n"
        + "# more\nFile,Subject,Label,Rate_Hz,Side\nb.txt,x,healthy,,right", "utf-8")]
    public void A_spreadsheets_habits_change_nothing(string text, string encodingName)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        var manifest =
            ManifestReader.Read(_folder.Write("m.csv", [.. encoding.GetPreamble(), .. encoding.GetBytes(text)]), _problems)!;

        Assert.Empty(_problems);
        Assert.Empty(manifest.Notices);
        Assert.Equal(["file", "subject", "label", "rate_hz", "side"], manifest.Columns);
        Assert.Equal(
            [("a/1.txt", _folder["a/1.txt"], "007", "боль", 1000.5, "left"),
                ("b.txt", _folder["b.txt"], "x", "healthy", null, "right")],
            manifest.Rows.Select(row => (row.File, row.FullPath, row.Subject, row.Label, row.Rate, row.Columns["side"])));
        Assert.Equal(["rate_hz", "side"], manifest.Rows[0].Columns.Keys);
    }

    [Fact]
    public void Times_of_events_are_known_by_their_unit() => Assert.Equal(
        ["file", "subject", "start_s", "end_s", "ends"], Read("file,subject,Start (s),End s,Ends\na,1,0,1,2").Columns);

    [Fact]
    public void Spellings_that_differ_in_case_or_spacing_become_the_commonest_with_a_notice()
    {
        var manifest = Read("file,subject,label,site\n1,s 1,Back  Pain,X\n2,S1,back pain,x\n3,S1,back pain,x\n4,s1,well,y");

        Assert.Equal(
            ["S1 back pain x", "S1 back pain x", "S1 back pain x", "s1 well y"],
            manifest.Rows.Select(row => $"{row.Subject} {row.Label} {row.Site}"));
        Assert.Equal(["spelling", "spelling", "spelling"], manifest.Notices.Select(notice => notice.Kind));
        Assert.Contains("'s 1' (line 2) as 'S1'", manifest.Notices[1].Message);
        Assert.DoesNotContain(_folder.Path, manifest.Notices[0].Message);
    }

    [Theory]
    [InlineData("1925.926", 1925.926)]
    [InlineData("148,1480", 148.148)]
    [InlineData("1.000,0", 1000)]
    [InlineData("2'048", 2048)]
    [InlineData("１０００", 1000)]
    [InlineData("1E+03", 1000)]
    public void A_rate_with_one_reading_is_read(string cell, double rate) =>
        Assert.Equal(rate, Read($"file;subject;rate_hz\na;1;{cell}").Rows.Single().Rate);

    [Fact]
    public void A_row_whose_rate_is_refused_is_not_passed_on_without_one() =>
        Assert.Empty(ManifestReader.Read(_folder.Write("m.csv", "file,subject,rate_hz\na,1,n/a"), _problems)!.Rows);

    [Fact]
    public void Subjects_that_differ_in_leading_zeros_stay_apart_with_a_notice()
    {
        var manifest = Read("file,subject\n1,007\n2,7");

        Assert.Equal(["007", "7"], manifest.Rows.Select(row => row.Subject));
        Assert.Contains("'007' and '7'", Assert.Single(manifest.Notices).Message);
    }

    [Theory]
    [InlineData("file,subject,rate_hz\na,1,1.000", 2, "Write 1000 or 1.0000")]
    [InlineData("file;subject;rate_hz\na;1;2,048", 2, "Write 2048 or 2.0480")]
    [InlineData("file,subject,rate_hz\na,1,0", 2, "above 0")]
    [InlineData("file,subject,rate_hz\na,1,NaN", 2, "above 0")]
    [InlineData("file,subject,rate_hz\na,1,1000,5", 2, "more cells than the header")]
    [InlineData("file,subject,lable\na,1,x", 1, "Did you mean 'label'?")]
    [InlineData("title\nfile,subject,stie\na,1,x", 2, "Did you mean 'site'?")]
    [InlineData("file,subjet\na,1", 1, "Did you mean 'subject'?")]
    [InlineData("file,patient\na,1", 1, "no column 'subject'")]
    [InlineData("a.wav,1\nb.wav,2", 1, "names its columns")]
    [InlineData("file,subject,Label,label\na,1,x,y", 1, "Two columns")]
    [InlineData("file,subject\na,1\nsubject,file\n2,b", 3, "header differs")]
    [InlineData("file,subject\na,1\nb,", 3, "leaves subject empty")]
    [InlineData("file,subject,label\na,1,x\nb,2", 3, "leaves label empty")]
    [InlineData("file,subject", 1, "no recordings")]
    [InlineData("file,subject\n\"a\nb\",1", 2, "line break")]
    public void A_fault_is_told_once_with_its_line_and_what_to_do(string text, int line, string advice)
    {
        ManifestReader.Read(_folder.Write("m.csv", text), _problems);

        Assert.EndsWith($"m.csv:{line}", Assert.Single(_problems).Place);
        Assert.Contains(advice, _problems[0].Message);
    }

    [Fact]
    public void Good_rows_survive_bad_ones_and_a_flood_of_problems_is_cut_short()
    {
        var path = _folder.Write("m.csv", "file,subject\ngood,1\n" + string.Concat(Enumerable.Repeat("bad,\n", 150)));

        Assert.Equal("good", ManifestReader.Read(path, _problems)!.Rows.Single().File);
        Assert.Equal((101, "It has 50 more problems, which are not listed."), (_problems.Count, _problems[^1].Message));
    }

    [Theory]
    [InlineData(1001, 1)]
    [InlineData(500, 3000)]
    public void A_table_past_the_limits_is_refused_before_its_short_rows_are_filled_out(int columns, int rows)
    {
        var header = $"file,subject,{string.Join(',', Enumerable.Range(0, columns - 2))}";
        var path = _folder.Write("m.csv", header + string.Concat(Enumerable.Repeat("\na,1", rows)));

        Assert.Null(ManifestReader.Read(path, _problems));
        Assert.Contains("The limit is 1000 columns", Assert.Single(_problems).Message);
    }

    [Fact]
    public void A_file_listed_twice_is_left_for_the_duplicate_check() =>
        Assert.Equal(2, Read("file,subject\na,1\na,2").Rows.Count);

    [Fact]
    public void An_absolute_path_never_becomes_a_recordings_name()
    {
        using var elsewhere = new TempFolder();
        var manifest =
            Read($"file,subject\n{_folder["in/1.wav"]},1\n{elsewhere["a/1.wav"]},2\n{elsewhere["b/1.wav"]},3\n../up.wav,4");

        Assert.Equal(["in/1.wav", "a/1.wav", "b/1.wav", "../up.wav"], manifest.Rows.Select(row => row.File));
        Assert.Equal(elsewhere["b/1.wav"], manifest.Rows[2].FullPath);
    }

    [Fact]
    public void Annotations_are_an_extension_or_a_path_from_the_manifest() => Assert.Equal(
        ["qrs", "qrs", _folder["beats/c.csv"], null],
        Read("file,subject,annotations\na,1,qrs\nb,1,.qrs\nc,1,beats\\c.csv\nd,1,").Rows.Select(row => row.Annotations));

    private Manifest Read(string text)
    {
        var manifest = ManifestReader.Read(_folder.Write("m.csv", text), _problems);
        Assert.Empty(_problems);
        return manifest!;
    }
}
