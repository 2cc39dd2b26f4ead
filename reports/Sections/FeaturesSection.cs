using Biosweep.Reports.Evidence;
using Biosweep.Reports.Figures;
using Biosweep.Reports.Page;
using Biosweep.Studies.Results;
using static Biosweep.Wording;

namespace Biosweep.Reports.Sections;

/// <summary>Each feature by class and site, and its screening tests.</summary>
internal static class FeaturesSection
{
    // These keep the file small and quick to write, however many channels, classes and sites there are.
    private const int MostPanels = 260;
    private const int MostBoxes = 3000;
    private const int MostShapeFigures = 4;
    private const int MostCells = 12_000;
    private const int MostClassesInColumns = 4;

    public static Section Of(FinishedExperiment experiment, FeatureSurvey survey)
    {
        var (study, plan) = (experiment.Submission.Study, experiment.Plan);
        var units = plan.Recordings.SelectMany(recording => recording.Facts.Units).Distinct().ToList();
        var shapes = survey.Features.Where(feature => feature.Set == "shape").GroupBy(feature => feature.Channel).ToList();
        var single = survey.Features.Where(feature => feature.Set != "shape").ToList();
        var drawn = Clearest(single, Math.Clamp(MostBoxes / (survey.Sites.Count * plan.Classes.Count), 1, MostPanels));
        List<Block> blocks =
        [
            new Paragraph(
                $"These figures and tests describe all {Count(plan.Rows.Length, study.Rows.Noun)}, test rows included, and "
                + "no model was chosen or fitted with them. The p-values are not corrected for the number of tests, and take "
                + "every row as independent, so they are too small where a subject has several."),
            .. shapes.Take(MostShapeFigures)
                .Select(channel => FeatureFigures.Shapes([.. channel], survey.Sites, plan.Classes, BeatClock.Of(experiment))),
            .. drawn.GroupBy(feature => feature.Channel + feature.Set)
                .SelectMany(set => FeatureFigures.Boxes([.. set], survey.Sites, plan.Classes, units is [var one] ? one : null)),
        ];
        if (drawn.Count < single.Count || shapes.Count > MostShapeFigures)
        {
            var count = drawn.Count + shapes.Take(MostShapeFigures).Sum(channel => channel.Count());
            blocks.Add(
                Paragraph.Note(
                    $"Only {count} of the {survey.Features.Count} features are drawn; results --csv has every value."));
        }

        var table = Tests(survey, plan.Classes, study.Screen ?? 0.05);
        blocks.AddRange(
            table.Rows.Count > 40 ? Fold.Of($"Screening tests of {Count(table.Rows.Count, "feature")}", [table]) : [table]);
        return new("features", "Features", blocks);
    }

    private static List<FeatureSummary> Clearest(IReadOnlyList<FeatureSummary> features, int most)
    {
        var kept = features.OrderBy(feature => feature.LeastP).Take(most).Select(feature => feature.Name).ToHashSet();
        return [.. features.Where(feature => kept.Contains(feature.Name))];
    }

    private static Table Tests(FeatureSurvey survey, IReadOnlyList<string> classes, double level)
    {
        var wide = classes.Count <= MostClassesInColumns;
        TableColumn[] columns = wide
            ? [
                .. survey.Features[0]
                    .Pairs.Select(pair => new TableColumn($"Rank-sum: {classes[pair.First]}, {classes[pair.Second]}")),
                .. classes.Select(name => new TableColumn($"Lilliefors: {name}")),
            ]
            : ["Least rank-sum p", TableColumn.Words("In the pair"), "Pairs that differ", "Classes not normal"];
        var listed = Clearest(survey.Features, MostCells / (columns.Length + 1));
        return new(
            "screening",
            "The p-values of the Wilcoxon rank-sum test of each pair of classes, and of Lilliefors' test of normality in each "
            + $"class. Those below {Prose.Plain(level)} are {(wide ? "bold" : "counted")}."
            + (listed.Count < survey.Features.Count ? $" These are the {listed.Count} features that differ most." : ""),
            [TableColumn.Words("Feature"), .. columns],
            [.. listed.Select(feature => wide ? Each(feature) : Counted(feature))])
        {
            Sortable = true,
        };

        Cell[] Each(FeatureSummary feature) =>
        [
            feature.Name,
            .. feature.Pairs.Select(pair => Prose.PCell(pair.RankSum.P, level)),
            .. feature.Normality.Select(test => Prose.PCell(test?.P, level)),
        ];

        Cell[] Counted(FeatureSummary feature)
        {
            var least = feature.Pairs.MinBy(pair => pair.RankSum.P)!;
            return
            [
                feature.Name,
                Prose.PCell(least.RankSum.P, level),
                $"{classes[least.First]}, {classes[least.Second]}",
                $"{feature.Pairs.Count(pair => pair.RankSum.P < level)} of {feature.Pairs.Count}",
                $"{feature.Normality.Count(test => test?.P < level)} of {classes.Count}",
            ];
        }
    }
}
