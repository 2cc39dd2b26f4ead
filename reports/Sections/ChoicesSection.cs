using Biosweep.Reports.Figures;
using Biosweep.Reports.Page;
using Biosweep.Studies.Comparing;
using Biosweep.Studies.Results;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Reports.Sections;

/// <summary>Whether adding a set of features helps, and which choice of features does better.</summary>
internal static class ChoicesSection
{
    private const int MostAnswers = 8;

    public static Section Of(ExperimentResults results) => new(
        "choices",
        "Choices of features",
        FeatureComparison.Of(results, 0, results.Tasks[0].Metric) is { } comparison ? Blocks(results, comparison) : []);

    private static Block[] Blocks(ExperimentResults results, Comparison comparison)
    {
        var (metric, pairs) = (comparison.Measure, comparison.Comparisons);
        var how = results.Experiment.Submission.Study.Nested
            ? "Each choice of features as a study of its own, in which each split chose its trial on training rows"
            : "Each choice of features with its best trial (optimistic: picked on the test rows)";
        return
        [
            .. pairs.Where(pair => pair.Adds is not null).Take(MostAnswers)
                .Select(pair => new Paragraph(Answer(comparison, pair))),
            new Table(
                "feature-choices",
                $"{how}{Prose.Labels(results)}.",
                [TableColumn.Words("Features"), metric.Heading, "95% interval"],
                [
                    .. comparison.Results.Select(one =>
                        new Cell[] { one.Name, metric.Text(one.Score), Prose.Range(metric, one.Interval) }),
                ]),
            ComparisonFigure.Of(comparison, $"{how}{Prose.Labels(results)}."),
            new Table(
                "feature-differences",
                $"Differences in {metric.Title}{(metric.IsArea ? "" : ", in percentage points")}, paired on "
                + $"{Count(comparison.Subjects, "subject")} by a jackknife. Holm's p is corrected for "
                + $"{Count(pairs.Count, "comparison")}, and gives the verdict. Unclear does not mean equal.",
                [TableColumn.Words("Comparison"), "Difference", "95% interval", "p", "Holm's p", TableColumn.Words("Verdict")],
                [
                    .. pairs.Select(pair => new Cell[]
                    {
                        pair.Title, metric.Signed(pair.Difference), metric.Signed(pair.Interval),
                        PValue(pair.P), PValue(pair.AdjustedP), pair.Verdict,
                    }),
                ]),
        ];
    }

    private static string Answer(Comparison comparison, ComparedPair pair)
    {
        var metric = comparison.Measure;
        var answer = pair.Verdict switch { "better" => "Yes", "worse" => "No, it does harm", _ => "These data do not show it" };
        return $"Does {pair.Title} help? {answer}: {metric.Title} changes by {metric.Signed(pair.Difference)}"
            + $"{(metric.IsArea ? "" : " points")} (95% interval {metric.Signed(pair.Interval)}; "
            + $"corrected p {(PValue(pair.AdjustedP) is ['<', ..] tiny ? tiny : $"= {PValue(pair.AdjustedP)}")}).";
    }
}
