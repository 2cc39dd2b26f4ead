using Biosweep.Client.Views;
using Biosweep.Reports.Page;
using Biosweep.Reports.Sections;
using Biosweep.Studies.Results;

namespace Biosweep.Tests.Client.Results;

public sealed class SubgroupTests
{
    private static readonly ExperimentResults Results = Bench.Of(40, rows: 2)
        .Each((one, i) => one with
        {
            Site = i < 30 ? "north" : "south",
            Columns =
                new() { ["sex"] = i < 24 ? i == 0 ? "f" : "F" : i < 37 ? "M" : "n/a", ["age"] = i == 39 ? "90+" : $"{20 + i}" },
        })
        .With(study => study with { Groups = ["sex", "age"] })
        .Results();

    [Fact]
    public void Each_group_is_scored_on_its_own_test_rows()
    {
        var task = Results.Tasks[0];
        var (sex, age) = (task.Headline!.Groups[0].Groups, task.Headline.Groups[1].Groups);

        Assert.Equal(
            [("F", 24, false), ("M", 13, false), ("(blank)", 3, true)],
            sex.Select(one => (one.Value, one.Score.Subjects, one.IsSmall)));
        Assert.Equal(["20 to 32", "33 to 45", "46 to 58", "90+"], age.Select(one => one.Value));
        Assert.Equal(
            Enumerable.Range(0, 80).Where(row => task.Tested.Recordings[row] is >= 13 and < 26)
                .Average(row => task.Headline.Rows.Predicted(row) == task.Tested.Labels[row] ? 1 : 0),
            age[1].Score.Confusion.Accuracy);
        Assert.Equal(
            2, Bench.Json(Results)["tasks"]![0]!["groups"]!["sex"]!["M"]!["pooled"]!["intervals"]!["accuracy"]!.AsArray().Count);
    }

    [Fact]
    public void Sites_that_are_named_by_numbers_are_not_put_in_bands()
    {
        var results = Bench.Of(36).Each((one, i) => one with { Site = $"{10 + (i / 6)}" })
            .With(study => study with { Groups = ["site"] }).Results();

        Assert.Equal(["10", "11", "12", "13", "14", "15"], results.Tasks[0].Headline!.Groups[0].Groups.Select(one => one.Value));
    }

    [Fact]
    public void The_terminal_has_a_line_for_each_column()
    {
        var lines = Bench.Capture(terminal => ResultsView.Print(terminal, Results)).Out.Split('\n');

        Assert.Matches(@"^Balanced accuracy by sex: F: .*; M: .*; \(blank\): .*small group\)\.$", Assert.Single(lines, line =>
            line.Contains("by sex")));
    }

    [Fact]
    public void The_participants_are_described_by_class_and_site()
    {
        var rows = ParticipantsSection.Of(Results).Blocks.OfType<Table>().Single().Rows
            .Select(row => string.Join(" | ", row.Select(cell => cell.Text))).ToList();

        Assert.Equal("north | healthy | 15 | 15 | 30 | 34 (27 to 41) | F: 12, M: 3", rows[0]);
        Assert.Equal("All sites | All classes | 40 | 40 | 80 | 39 (29.5 to 48.5), 90+: 1 | F: 24, M: 13, (blank): 3", rows[^1]);
    }

    [Fact]
    public async Task The_flow_accounts_for_every_line_of_the_manifest()
    {
        using var clinic = new Clinic();
        File.AppendAllText(
            clinic.Record(), "p00.hea,twin,myopathy,0\np01.hea,odd,other,0\nbad.hea,bad,myopathy,0\nbad.dat,odd,other,0\n");
        clinic.Folder.Write("north/bad.hea", "no header");
        var study = clinic.Study(
            more: "classes: [myopathy, neuropathy]\nsplit: { by: fold, test: [0] }",
            data: "{ recordings: north/recordings.csv, where: { fold: [0, 1, 2, 3] } }");

        var flow = (await Cli.RunAsync("run", study, "--json", "--workspace", clinic.Workspace)).Json["flow"]!;

        Assert.Equal((24, 16, 4), ((int)flow["listed"]!, (int)flow["used"]!["recordings"]!, (int)flow["tested"]!["recordings"]!));
        Assert.Equal([4, 2], flow["set_aside"]!.AsArray().Select(loss => (int)loss!["recordings"]!));
        Assert.Contains("It is a duplicate", flow["excluded"]!.AsArray().Select(loss => (string?)loss!["reason"]));
    }
}
