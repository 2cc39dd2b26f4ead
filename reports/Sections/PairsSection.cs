using Biosweep.Reports.Page;
using Biosweep.Studies.Results;
using static Biosweep.Studies.Text.NumberText;

namespace Biosweep.Reports.Sections;

/// <summary>The tasks that <c>pairwise</c> adds: a line for each, and its own figures folded away.</summary>
internal static class PairsSection
{
    private const int MostTrials = 100;

    /// <summary>
    /// Pairs grow with the square of the classes, so they get their figures only while these stay under this size.
    /// </summary>
    private const int MostCharacters = 700_000;

    public static Section Of(ExperimentResults results)
    {
        List<Block> blocks = results.Tasks.Count > 1 ? [Summary(results)] : [];
        for (int index = 1, size = 0; index < results.Tasks.Count; index++)
        {
            if (size > MostCharacters)
            {
                blocks.Add(
                    Paragraph.Note(
                        "The other pairs' figures are left out to keep this file small; results --json has their numbers."));
                break;
            }

            Block[] own =
            [
                .. ClassesSection.Blocks(results, index),
                .. CalibrationSection.Blocks(results, index),
                .. ChanceSection.Blocks(results, index),
                .. SubjectsSection.Blocks(results, index).Where(block => block is Figure),
                .. TrialsSection.Blocks(results, index, MostTrials),
            ];
            blocks.AddRange(Fold.Of(Prose.NameOf(results.Tasks[index]), own));
            size += own.Sum(
                block => block switch { Figure figure => figure.Svg.Length, Table table => 250 * table.Rows.Count, _ => 0 });
        }

        return new("pairs", "Pairs", blocks);
    }

    private static Table Summary(ExperimentResults results)
    {
        var nested = results.Experiment.Submission.Study.Nested;
        var kind = !results.Tasks.Any(task => task.BestIsOptimistic) ? "the only trial"
            : nested ? "its selected result" : "its best trial (optimistic: picked on the test rows)";
        var (metric, beside) = (results.Tasks[0].Metric, results.Tasks[0].Metric.Companion());
        return new(
            "pairs",
            "Each pair of classes as a task of its own: "
            + $"{kind}{Prose.Labels(results)}, with 95% intervals.",
            [
                TableColumn.Words("Pair"),
                metric.Heading,
                beside.Heading,
                "Largest class",
                metric.Third().Heading,
                TableColumn.Words(nested ? "Best trial (optimistic)" : "Trial"),
            ],
            [.. results.Tasks.Skip(1).Select(Row)])
        {
            Sortable = true,
        };

        Cell[] Row(TaskResults task)
        {
            var (score, best) = (task.Headline?.Scores.Pooled, task.Best);
            return
            [
                Prose.NameOf(task),
                Prose.WithRange(metric, score),
                Prose.WithRange(beside, score),
                Percent(score?.Confusion.Baseline.Accuracy),
                metric.Third().Text(score),
                best is null ? "all failed"
                    : nested ? $"{metric.Text(best.Scores!.Pooled)} (#{best.Number})" : $"#{best.Number}",
            ];
        }
    }
}
