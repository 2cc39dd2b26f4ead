using Biosweep.Reports.Figures;
using Biosweep.Reports.Page;
using Biosweep.Studies.Results;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Reports.Sections;

/// <summary>Every trial, those that the splits chose, and what the parameters and features did.</summary>
internal static class TrialsSection
{
    private const int MostTrials = 2000;

    public static Section Of(ExperimentResults results) => new("trials", "Trials", [.. Blocks(results, 0, MostTrials)]);

    public static IEnumerable<Block> Blocks(ExperimentResults results, int index, int mostTrials)
    {
        var task = results.Tasks[index];
        return
        [
            Trials(results, task, mostTrials),
            .. task.Trials.Where(trial => trial.Failure is not null).GroupBy(trial => trial.Failure).Take(20)
                .Select(alike => new Caution("failed", $"{Few(alike.Select(trial => $"#{trial.Number}"), 12)}, on {alike.Key}")),
            .. Choices(task),
            .. ParameterFigures.Of(results, index),
            .. ImportanceFigure.Of(task, index == 0 ? "" : $" for {Prose.NameOf(task)}"),
        ];
    }

    private static Table Trials(ExperimentResults results, TaskResults task, int most) => new(
        "trials",
        (task.BestIsOptimistic
            ? $"{Prose.OwnScores(results)} A tie is a trial that a test paired by subject cannot tell from the best: "
                + $"{task.Ranking.Count(trial => trial.TiesWithBest) - 1} of the {Count(task.Ranking.Count - 1, "other")}."
            : $"Scores on the test rows{Prose.Labels(results)}.")
        + (task.Trials.Count > most ? $" These are the best {most} of {task.Trials.Count}; results --csv has them all." : ""),
        [
            "#", TableColumn.Words("Model"), TableColumn.Words("Features"), TableColumn.Words("Parameters"),
            .. task.Metric.BeforeOthers().Select(metric => new TableColumn(metric.Heading)), TableColumn.Words("Standing"),
        ],
        [
            .. task.Ranking.Concat(task.Trials.Where(trial => trial.Scores is null)).Take(most).Select(trial => (Cell[])
            [
                Whole(trial.Number),
                trial.Trial.Model,
                trial.Trial.Features,
                TrialSettings.Text(trial.Trial),
                .. task.Metric.BeforeOthers().Select(metric =>
                    new Cell(metric.Text(trial.Scores?.Pooled), Strong: trial == task.Best && metric == task.Metric)),
                trial.Scores is null ? "failed"
                    : !task.BestIsOptimistic ? "only"
                    : trial == task.Best ? "best\u00A0(optimistic)"
                    : trial.TiesWithBest ? "tie" : "worse",
            ]),
        ])
    {
        Sortable = true,
    };

    private static IEnumerable<Block> Choices(TaskResults task)
    {
        if (task is { Headline: { Nested: true } headline, BestIsOptimistic: true })
        {
            var byTrial = headline.Choices.GroupBy(choice => choice.Trial.Number).OrderByDescending(choices => choices.Count());
            yield return new Table(
                "choices",
                "The trial that each split chose on inner folds of its training rows. Their predictions "
                + "make the selected result.",
                ["#", TableColumn.Words("Trial"), "Splits", TableColumn.Words("To test on")],
                [
                    .. byTrial.Select(choices => new Cell[]
                    {
                        Whole(choices.Key),
                        choices.First().Trial.Title,
                        Whole(choices.Count()),
                        Few(choices.Select(choice => NameOf(choice.Split)), 30),
                    }),
                ]);
        }
    }

    // A subject's own split, such as "p1, session 2", would read as two in a list.
    private static string NameOf(string split) => split.Contains(", ", StringComparison.Ordinal) ? $"({split})" : split;
}
