using Biosweep.Learning.Evaluation;
using Biosweep.Reports.Figures;
using Biosweep.Reports.Page;
using Biosweep.Studies.Results;
using static Biosweep.Studies.Text.NumberText;

namespace Biosweep.Reports.Sections;

/// <summary>Whether the result holds at every site.</summary>
internal static class SitesSection
{
    private const int MostSites = 48;
    private const int MostCells = 1500;

    public static Section Of(ExperimentResults results)
    {
        var task = results.Tasks[0];
        if (task.Headline?.Scores is not { Sites: var sites } scores)
        {
            return new("sites", "Sites", []);
        }

        var standing = Prose.Standing(results, task);
        var largest = sites.OrderByDescending(site => site.Score.Confusion.Total).ToList();
        List<Block> blocks =
        [
            SitesFigure.Of(standing, [.. sites.Intersect(largest.Take(MostSites))], scores.Pooled, task.Metric),
            TableOf(sites, standing, task.Metric),
        ];
        if (sites.Count == 1)
        {
            blocks.Add(Paragraph.Note("All the test rows come from one site, so its confusion matrix is the pooled one."));
            return new("sites", "Sites", blocks);
        }

        var matrices = Math.Min(MostSites, MostCells / (task.Classes.Length * task.Classes.Length));
        blocks.AddRange(sites.Intersect(largest.Take(matrices)).Chunk(ConfusionFigure.MostFor(task.Classes.Length))
            .Select(page => ConfusionFigure.Of("confusion-by-site", "Confusion matrices by site", standing, task.Classes, page)));
        if (matrices < sites.Count)
        {
            blocks.Add(
                Paragraph.Note($"Matrices are drawn for the {matrices} largest sites; results --json has all {sites.Count}."));
        }

        return new("sites", "Sites", blocks);
    }

    private static Table TableOf(IReadOnlyList<SiteScore> sites, string standing, Metric metric) => new(
        "sites",
        $"Each site, with 95% intervals, for {standing}.",
        [
            TableColumn.Words("Site"), "Subjects", "Test rows", metric.Heading, metric.Companion().Heading, "Largest class",
            metric.Third().Heading,
        ],
        [
            .. sites.Select(site => new Cell[]
            {
                site.Site,
                Whole(site.Score.Subjects),
                Whole(site.Score.Confusion.Total),
                Prose.WithRange(metric, site.Score),
                Prose.WithRange(metric.Companion(), site.Score),
                Percent(site.Score.Confusion.Baseline.Accuracy),
                metric.Third().Text(site.Score),
            }),
        ])
    {
        Sortable = sites.Count > 1,
    };
}
