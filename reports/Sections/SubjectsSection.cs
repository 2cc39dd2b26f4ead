using Biosweep.Reports.Figures;
using Biosweep.Reports.Page;
using Biosweep.Studies.Results;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Reports.Sections;

/// <summary>Whether the result holds for every subject, where subjects have rows enough for a score of their own.</summary>
internal static class SubjectsSection
{
    private const int MostUnfolded = 20;
    private const int MostListed = 500;

    public static Section Of(ExperimentResults results) => new("subjects", "Subjects", Blocks(results, 0));

    public static IReadOnlyList<Block> Blocks(ExperimentResults results, int index)
    {
        var task = results.Tasks[index];
        if (task.Headline?.BySubject is not { } scores)
        {
            return [];
        }

        if (scores.Deviation is not { } deviation)
        {
            return [Paragraph.Note($"All the test rows come from subject {NameOf(scores.Best)}, whose score is the result.")];
        }

        var standing = Prose.Standing(results, task);
        var table = TableOf(scores.Subjects, standing, NameOf);
        return
        [
            new Paragraph(
                $"Over {Count(scores.Subjects.Count, "subject")}, balanced accuracy has a mean of {Percent(scores.Mean)} and a "
                + $"standard deviation of {Prose.Points(deviation)}, from {Percent(scores.Worst.BalancedAccuracy)} "
                + $"(subject {NameOf(scores.Worst)}) to {Percent(scores.Best.BalancedAccuracy)} "
                + $"(subject {NameOf(scores.Best)}). That is for {standing}."),
            SubjectsFigure.Of(scores, NameOf, index == 0 ? "" : $", for {Prose.NameOf(task)}", standing),
            .. table.Rows.Count > MostUnfolded ? Fold.Of($"Scores of {Count(table.Rows.Count, "subject")}", [table]) : [table],
        ];

        // A code means something only within its site.
        string NameOf(SubjectScore score) => results.Size.Sites > 1 ? $"{score.Site}/{score.Subject}" : score.Subject;
    }

    private static Table TableOf(IReadOnlyList<SubjectScore> subjects, string standing, Func<SubjectScore, string> nameOf)
    {
        var cut = subjects.Count > MostListed;
        var listed = cut ? subjects.OrderBy(subject => subject.BalancedAccuracy).Take(MostListed) : subjects;
        return new(
            "subjects",
            $"Each subject, for {standing}." + (cut ? $" These are the lowest {MostListed}; results --csv has them all." : ""),
            [TableColumn.Words("Subject"), "Test rows", "Balanced accuracy", "Accuracy", "Largest class"],
            [
                .. listed.Select(subject => new Cell[]
                {
                    nameOf(subject),
                    Whole(subject.Confusion.Total),
                    Percent(subject.BalancedAccuracy),
                    Percent(subject.Confusion.Accuracy),
                    Percent(subject.Confusion.Baseline.Accuracy),
                }),
            ])
        {
            Sortable = true,
        };
    }
}
