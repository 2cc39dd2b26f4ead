using Biosweep.Tests.Client.Reports;
using static Biosweep.Tests.Client.OwnFeatures.Desk;

namespace Biosweep.Tests.Client.OwnFeatures;

/// <summary>Own features beside signals.</summary>
public sealed class JoinTests : IDisposable
{
    private const string Windows = Manifest + "\nsignal: { window: 0.1 }\n";

    private readonly Desk _desk = new();

    public JoinTests() => _desk.Clinic.Record();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public async Task The_features_that_results_writes_give_the_same_scores_as_a_table()
    {
        var computed = await _desk.RunAsync(Windows + "features: [hudgins, hudgins.wl, hudgins+ar.a1]");
        var lines = await _desk.FeaturesAsync();
        string[] columns = ["file", "sample", "hudgins.mav", "hudgins.zc", "hudgins.ssc", "hudgins.wl"];
        _desk.Write("by-sample.csv", string.Join('\n', lines.AsEnumerable().Reverse()
            .Select(line => "raw/" + string.Join(',', columns.Select(column => line[column])))
            .Prepend(string.Join(',', columns))));

        var joined = await _desk.RunAsync(
            Windows + "tables: { a: by-sample.csv, b: out/features.parquet }\nfeatures: [a, b.hudgins.wl, a+ar.a1]");
        var alone = await _desk.RunAsync(
            "tables: { b: out/features.csv }\n"
            + "features: [b.hudgins.mav+b.hudgins.zc+b.hudgins.ssc+b.hudgins.wl, b.hudgins.wl]");

        Assert.Equal(Scores(computed), Scores(joined));
        Assert.StartsWith(Scores(alone), Scores(computed), StringComparison.Ordinal);
        Assert.Empty(Warnings(joined, "unmatched"));
    }

    [Fact]
    public async Task A_row_with_no_line_is_left_out_of_every_trial_and_named()
    {
        await _desk.RunAsync(Windows + "features: hudgins");
        var before = await _desk.FeaturesAsync();
        var lines = before.Where((line, i) => i != 6 && line["file"] != "p04.hea")
            .Select((line, i) => $"{line["file"]},{line["start_s"]},{(i == 0 ? "NaN" : line["row"])}");
        _desk.Write("own.csv", string.Join('\n', ["file,start_s,x", .. lines, "p00.hea,0.25,1", "other.hea,0,1"]));

        var run = await _desk.RunAsync(Windows + "tables: { own: own.csv }\nfeatures: [hudgins, own]");

        var after = await _desk.FeaturesAsync();
        Assert.Equal((93, 2), ((int)run["data"]!["rows"]!, (int)run["data"]!["unmatched_rows"]!));
        Assert.All(after, line => Assert.Equal(Kept(before[int.Parse(line["own.x"], null) - 1]), Kept(line)));
        Assert.Equal("The table own has no complete line for it.", (string?)Assert.Single(run["excluded"]!.AsArray())!["reason"]);
        Assert.Collection(
            Warnings(run, "unmatched"),
            warning => Assert.Contains("p00.hea at 0 s and p01.hea at 0.1 s", warning),
            warning => Assert.Contains("no window at the place of 1 line of the table own (96)", warning),
            warning => Assert.Contains("1 line (97) was not used", warning),
            warning => Assert.Contains("1 line (2) was left out for a blank or infinite value in own.x", warning));
        Assert.Contains("We left out 2 windows", (await ReportPage.OfLastAsync(_desk.Clinic.Folder)).Methods);

        static string Kept(Dictionary<string, string> line) => $"{line["file"]} {line["start_s"]} {line["hudgins.wl"]}";
    }

    [Fact]
    public async Task A_line_for_a_file_holds_for_all_its_windows_and_a_changed_table_is_fitted_again()
    {
        const string Study = Windows + "tables: { own: own.csv }\nfeatures: own";
        _desk.Write("own.csv", Table());
        var first = await _desk.RunAsync(Study);
        var (lines, same) = (await _desk.FeaturesAsync(), await _desk.RunAsync(Study));
        _desk.Write("own.csv", Table().Replace("0.60,9", "0.61,9", StringComparison.Ordinal));
        var changed = await _desk.RunAsync(Study);

        Assert.Equal(Enumerable.Repeat("2.05", 5), lines.Where(line => line["file"] == "p01.hea").Select(line => line["own.x"]));
        Assert.Equal((0, 0), ((int)same["provenance"]!["units"]!["computed"]!, (int)changed["provenance"]!["units"]!["reused"]!));
        Assert.NotEqual($"{first["provenance"]!["files"]}", $"{changed["provenance"]!["files"]}");
    }

    [Fact]
    public async Task A_line_is_not_given_to_two_recordings_that_share_only_a_name()
    {
        const string Own = "\ntables: { own: own.csv }\nfeatures: classic+own";
        _desk.Clinic.Record("later");
        _desk.Write("own.csv", Table());

        var unlike = await _desk.TryAsync(
            "data: [{ recordings: north/recordings.csv }, { recordings: later/recordings.csv }]" + Own);
        var twice = await _desk.RunAsync(
            "data: [{ recordings: north/recordings.csv }, { recordings: north/recordings.csv, where: { fold: 0 } }]" + Own);

        Assert.Equal(2, unlike.Status);
        Assert.Contains("own.csv:2: Several sources have a 'p00.hea', and those are different recordings.", unlike.Error);
        Assert.Equal(20, (int)twice["data"]!["rows"]!);
    }

    [Fact]
    public async Task Only_a_trial_that_needs_nothing_but_the_signal_is_exported()
    {
        _desk.Write("own.csv", Table());
        await _desk.RunAsync(Manifest + "\ntables: { own: own.csv }\nfeatures: [classic+own, classic, column.fold]");

        var refused = await _desk.DoAsync("export", "last", "--trial", "1", "-o", _desk.Clinic.Folder["a.model"]);
        await _desk.DoAsync("export", "last", "--trial", "2", "-o", _desk.Clinic.Folder["a.model"]);
        var predicted = await Cli.RunAsync("predict", _desk.Clinic.Folder["a.model"], _desk.Clinic.Folder["north/p00.hea"]);

        Assert.Equal(2, refused.Status);
        Assert.Contains(
            "cannot compute own. The best trial that needs no more is lda on classic; export it with --trial 2", refused.Error);
        Assert.Contains("myopathy", predicted.Out);
    }
}
