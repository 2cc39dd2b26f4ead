using Biosweep.Learning;
using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Sections;
using Biosweep.Studies;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;
using Biosweep.Tests.Client.Results;

namespace Biosweep.Tests.Client.Reports;

public sealed class SectionTests
{
    [Fact]
    public void A_failed_trial_is_listed_last_with_its_reason_and_drawn_nowhere()
    {
        var results = Failing(trials: 1);
        var blocks = TrialsSection.Of(results).Blocks;

        var last = blocks.OfType<Table>().First().Rows[^1];
        Assert.Equal(("1", "failed"), (last[0].Text, last[^1].Text));
        Assert.EndsWith("Out of memory.", blocks.OfType<Caution>().Single().Text, StringComparison.Ordinal);
        Assert.Equal(["importance"], blocks.OfType<Figure>().Select(figure => figure.Name));
        Assert.Contains(
            "1 could not be fitted",
            MethodsSection.Of(results).Blocks.OfType<Paragraph>().First().Text,
            StringComparison.Ordinal);
    }

    [Fact]
    public void With_every_trial_failed_there_is_a_page_but_no_result()
    {
        var sections = Sections(Failing(trials: 3));
        Assert.Equal("No result", sections[0].Blocks.OfType<Verdict>().Single().Title);
        Assert.Empty(sections.SelectMany(section => section.Blocks).OfType<Figure>());
    }

    [Fact]
    public void Warnings_come_straight_after_the_headline()
    {
        var confounded = Bench.Of(40).Each((one, _) => one with { Site = $"site {one.Class}" });
        var blocks = ResultSection.Of(confounded.Results()).Blocks;
        Assert.IsType<Verdict>(blocks[0]);
        Assert.Equal("confound", Assert.IsType<Caution>(blocks[1]).Label);
    }

    [Fact]
    public void Each_subject_has_a_score_and_very_many_keep_the_page_small()
    {
        var few = Bench.Of(10, rows: 12).Results();
        var scores = few.Tasks[0].Headline!.BySubject!;
        var blocks = SubjectsSection.Of(few).Blocks;

        Assert.Contains($"mean of {NumberText.Percent(scores.Mean)}", ((Paragraph)blocks[0]).Text, StringComparison.Ordinal);
        Assert.Equal(
            scores.Subjects.Select(one => (one.Subject, "12", NumberText.Percent(one.BalancedAccuracy))),
            blocks.OfType<Table>().Single().Rows.Select(row => (row[0].Text, row[1].Text, row[2].Text)));
        Assert.Empty(SubjectsSection.Of(Bench.Of(10).Results()).Blocks);

        SubjectScores thousands = new([.. Enumerable.Repeat(scores.Subjects, 1000).SelectMany(all => all)]);
        var headline = few.Tasks[0].Headline! with { BySubject = thousands };
        var many = SubjectsSection.Of(few with { Tasks = [few.Tasks[0] with { Headline = headline }] });
        Assert.InRange(new PageTemplate().Render("", "", [many]).Length, 10_000, 150_000);
    }

    [Fact]
    public void Very_many_windows_are_described_by_an_even_sample()
    {
        var bench = Bench.Of(10, rows: 2);
        var experiment = bench.Run();
        SweepRows rows = [.. Enumerable.Range(0, 100_000).Select(row => experiment.Plan.Rows[row % 1000 == 0 ? 2 : 0])];
        experiment = experiment with { Plan = experiment.Plan with { Rows = rows } };
        var table = new Matrix(rows.Length, 2, [.. Enumerable.Range(0, 2 * rows.Length).Select(cell => cell / 2.0)]);

        var survey = Survey(experiment, table);

        // The rare class is kept whole.
        Assert.Equal(49_950 + 100, survey.Rows.Length);
        Assert.Equal(50_000, survey.Features[0].ByClass[0]!.Median, tolerance: 5);
        Assert.Equal(49_500, survey.Features[0].ByClass[1]!.Median);
        Assert.Contains(
            "an even sample of 50,050 of the 100,000 windows",
            ((Paragraph)FeaturesSection.Of(experiment, survey).Blocks[0]).Text,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Many_sites_classes_trials_and_features_stay_under_five_megabytes()
    {
        var bench = Bench.Of(240, classes: 6).Each((one, i) => one with { Site = $"site {i / 6}" }).With(study => study with
        {
            Nested = false,
            Pairwise = true,
            Models = [Bench.Grid("knn", "k", [.. Enumerable.Range(1, 50).Select(k => (double)k)])],
        });
        var experiment = bench.Run();
        var wide = experiment.Plan.Tables[0] with { Columns = [.. Enumerable.Range(0, 600).Select(i => $"classic.f{i}")] };
        experiment = experiment with { Plan = experiment.Plan with { Tables = [wide] } };
        var table = Matrix.Join([.. Enumerable.Repeat(bench.Table, 300)]);
        var survey = Survey(experiment, table);

        var page = new PageTemplate()
            .Render("", "", [.. Sections(Aggregator.Aggregate(experiment)), FeaturesSection.Of(experiment, survey)]);

        // The rest is for the examples.
        Assert.InRange(page.Length, 500_000, 3_500_000);
        Assert.Equal("29 other sites", survey.Sites[^1]);
        Assert.Contains("of the 600 features are drawn", page, StringComparison.Ordinal);
    }

    private static Section[] Sections(ExperimentResults results) =>
    [
        ResultSection.Of(results), ClassesSection.Of(results), SubjectsSection.Of(results), SitesSection.Of(results),
        TrialsSection.Of(results), PairsSection.Of(results), MethodsSection.Of(results),
    ];

    private static ExperimentResults Failing(int trials)
    {
        StudyClass[] classes = [new("healthy", ["healthy"]), new("pain", ["pain"])];
        var experiment = Bench.Of(30).With(study => study with { Classes = classes }).Run();
        foreach (var splits in experiment.Outcomes[0].Take(trials))
        {
            splits[1] = new() { Failure = "Out of memory." };
        }

        return Aggregator.Aggregate(experiment);
    }

    private static FeatureSurvey Survey(FinishedExperiment experiment, Matrix table) =>
        FeatureSurvey.Of(experiment, new Dictionary<string, ValueTable> { ["classic"] = ValueTable.Of(table) }, Workers.Serial);
}
