using Biosweep.Learning;
using Biosweep.Reports.Evidence;
using Biosweep.Reports.Page;
using Biosweep.Reports.Sections;
using Biosweep.Studies;
using Biosweep.Studies.Results;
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
        var survey = FeatureSurvey.Of(experiment, new Dictionary<string, Matrix> { ["classic"] = table }, Workers.Serial);

        var page = new PageTemplate()
            .Render("", "", [.. Sections(Aggregator.Aggregate(experiment)), FeaturesSection.Of(experiment, survey)]);

        // The rest is for the examples.
        Assert.InRange(page.Length, 500_000, 3_500_000);
        Assert.Equal("29 other sites", survey.Sites[^1]);
        Assert.Contains("of the 600 features are drawn", page, StringComparison.Ordinal);
    }

    private static Section[] Sections(ExperimentResults results) =>
    [
        ResultSection.Of(results), ClassesSection.Of(results), SitesSection.Of(results),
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
}
