using Biosweep.Reports.Evidence;
using Biosweep.Reports.Figures;
using Biosweep.Reports.Page;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Windows;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;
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

    /// <summary>With more channels than this, a figure for each would be too many to read.</summary>
    private const int MostChannelsApart = 4;

    private const string Standardised = "standard deviations";

    public static Section Of(FinishedExperiment experiment, FeatureSurvey survey)
    {
        var (study, plan) = (experiment.Submission.Study, experiment.Plan);
        if (survey.Features.Count == 0)
        {
            return new("features", "Features", []);
        }

        var rows = survey.Rows.Length < survey.Among
            ? $"an even sample of {NumberText.Whole(survey.Rows.Length)} of the {Count(survey.Among, study.Rows.Noun)}"
            : $"all {Count(survey.Among, study.Rows.Noun)}";
        var table = Tests(survey, plan.Classes, study.Screen ?? 0.05);
        return new(
            "features",
            "Features",
            [
                new Paragraph(
                    $"These figures and tests describe {rows}, test rows included, and no model was chosen or fitted with them. "
                    + "The p-values are not corrected for the number of tests, and take every row as independent, so they are "
                    + "too small where a subject has several."
                    + (study.Normalise is { } columns ? $" The values are standardised within each {Prose.List(columns)}." : "")),
                .. Figures(experiment, survey),
                .. table.Rows.Count > 40 ? Fold.Of($"Screening tests of {Count(table.Rows.Count, "feature")}", [table]) : [table],
            ]);
    }

    private static List<Block> Figures(FinishedExperiment experiment, FeatureSurvey survey)
    {
        var (study, plan) = (experiment.Submission.Study, experiment.Plan);
        var units = plan.Recordings.SelectMany(recording => recording.Facts.Units).Distinct().ToList();
        var manyChannels = plan.Recordings[0].Facts.Units.Count > MostChannelsApart;
        var curves = survey.Features.Where(feature => feature.Set == "shape" && study.Sets.Contains("shape")).ToList();
        var shapes = curves.GroupBy(feature => feature.Channel).Take(MostShapeFigures).ToList();
        var profiles = survey.Features.GroupBy(feature => feature.Set)
            .Where(set => manyChannels && set.Count() > MostChannelsApart)
            .Where(set => FeatureSets.Find(set.Key) is WindowFeatureSet or { DescribesStrips: true })
            .ToList();
        var single = survey.Features.Except(curves).Except(profiles.SelectMany(set => set)).ToList();
        var boxes = Clearest(single, Math.Clamp(MostBoxes / (survey.Sites.Count * plan.Classes.Count), 1, MostPanels));
        List<Block> blocks =
        [
            .. shapes.Select(channel => FeatureFigures.Shapes(
                [.. channel], survey.Sites, plan.Classes, BeatClock.Of(experiment),
                study.Normalise is null ? BeatClock.Amplitude : Standardised)),
            .. profiles.SelectMany(set => FeatureSets.Find(set.Key)!.ChannelUse == ChannelUse.Together
                ? [ProfileFigures.AcrossFeatures([.. set], plan.Classes, UnitOf(set.First()))]
                : ProfileFigures.AcrossChannels([.. set], plan.Classes, UnitOf)),
            .. boxes.GroupBy(feature => feature.Channel + feature.Set)
                .SelectMany(set => FeatureFigures.Boxes([.. set], survey.Sites, plan.Classes, UnitOf)),
        ];
        var drawn = boxes.Count + shapes.Concat(profiles).Sum(group => group.Count());
        if (drawn < survey.Features.Count)
        {
            blocks.Add(Paragraph.Note(
                $"Only {drawn} of the {survey.Features.Count} features are drawn; results --csv has every value."));
        }

        return blocks;

        string UnitOf(FeatureSummary feature) => study.Normalise is not null ? Standardised
            : FeatureSets.Find(feature.Set)?.UnitOf(feature.Bare, units is [{ } one] ? one : Prose.UnknownUnit) ?? "";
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
