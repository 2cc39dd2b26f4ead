using Biosweep.Learning.Evaluation;
using Biosweep.Reports.Figures;
using Biosweep.Reports.Page;
using Biosweep.Studies.Results;
using static Biosweep.Studies.Text.NumberText;

namespace Biosweep.Reports.Sections;

/// <summary>Whether the result holds in every subgroup that the study names.</summary>
internal static class GroupsSection
{
    private const int MostClassesInColumns = 6;
    private const int MostClassesWithIntervals = 2;

    public static Section Of(ExperimentResults results)
    {
        var (task, metric) = (results.Tasks[0], results.Experiment.Submission.Study.Metric);
        if (task.Headline is not { Groups: [_, ..] columns } headline)
        {
            return new("groups", "Subgroups", []);
        }

        var standing = Prose.Standing(results, task);
        return new(
            "groups",
            "Subgroups",
            [
                new Paragraph(
                    "The models are those of the headline, and only its test rows are divided. Numbers fall into bands with "
                    + "about as many subjects in each. A group is small if it lacks a class or has fewer than "
                    + $"{Subgroup.FewestSubjects} subjects. Groups differ by chance as well, and the intervals are not corrected "
                    + "for their number."),
                GroupsFigure.Of(columns, headline.Scores.Pooled, metric, standing),
                TableOf(columns, task.Classes.Length <= MostClassesInColumns ? task.Classes : [], metric, standing),
            ]);
    }

    private static Table TableOf(IReadOnlyList<Subgroups> columns, string[] classes, Metric metric, string standing) => new(
        "groups",
        $"Each subgroup, with 95% intervals, for {standing}.",
        [
            TableColumn.Words("Column"), TableColumn.Words("Value"), "Subjects", "Test rows", metric.Heading,
            .. classes.Select(name => new TableColumn($"Sensitivity: {name}")),
        ],
        [
            .. columns.SelectMany(column => column.Groups.Select(Cell[] (group) =>
            [
                column.Column,
                GroupsFigure.NameOf(group),
                Whole(group.Score.Subjects),
                Whole(group.Score.Confusion.Total),
                Prose.WithRange(metric, group.Score),
                .. classes.Select((_, label) =>
                    Prose.WithRange(
                        group.Score.Confusion.Sensitivity(label),
                        classes.Length <= MostClassesWithIntervals ? group.Score.Intervals?.Sensitivity[label] : null)),
            ])),
        ]);
}
