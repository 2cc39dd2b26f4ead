using System.Globalization;
using Biosweep.Client.Output;
using Spectre.Console;
using static Biosweep.Client.Results.Sheet;
using static Biosweep.Learning.Evaluation.Wording;

namespace Biosweep.Client.Results;

/// <summary>Shows the leading trials, those that the splits chose, and the features that mattered.</summary>
internal static class TrialsView
{
    private const int MostTrials = 8;
    private const int MostFeatures = 5;

    public static void Print(IAnsiConsole screen, TaskResults task, Headline headline)
    {
        if (task.BestIsOptimistic)
        {
            Leaders(task).Print(screen);
            Say(screen, Gap(task) + Ties(task));
            if (headline.Nested)
            {
                PrintChoices(screen, headline);
            }
        }

        if (task.Ranking.FirstOrDefault(trial => trial.Importance.Count > 0) is { } leader)
        {
            var features = leader.Importance.Take(MostFeatures).Select(feature => $"{feature.Feature} {Percent(feature.Share)}");
            Say(screen, $"Feature importance in #{leader.Number} ({leader.Trial.Model}): {string.Join(", ", features)}"
                + (leader.Importance.Count > MostFeatures ? $" and {leader.Importance.Count - MostFeatures} more." : "."));
        }
    }

    private static Sheet Leaders(TaskResults task)
    {
        var sheet = new Sheet("Leading trials (optimistic)", "Balanced", "Accuracy", "AUC", "Tie");
        var digits = $"#{task.Trials.Count}".Length;
        foreach (var trial in task.Ranking.Take(MostTrials))
        {
            var score = trial.Scores!.Pooled;
            sheet.Add(
                $"{$"#{trial.Number}".PadRight(digits)} {trial.Title}",
                Percent(score.Confusion.BalancedAccuracy),
                Percent(score.Confusion.Accuracy),
                Area(score.Auc),
                trial == task.Best ? "best" : trial.TiesWithBest ? "yes" : "no");
        }

        return sheet;
    }

    private static string Gap(TaskResults task) => task.Gap is { } gap
        ? string.Create(
            CultureInfo.InvariantCulture,
            $"The best trial's own {Percent(task.Best?.Scores?.Pooled.Confusion.BalancedAccuracy)} is optimistic, "
            + $"since the test rows picked it; it lies {100 * Math.Abs(gap):0.0} points {(gap < 0 ? "below" : "above")} "
            + $"the selected result. ")
        : "";

    private static string Ties(TaskResults task) =>
        "Trials that tie with the best, in that resampling subjects cannot tell them from it: "
        + $"{task.Ranking.Count(trial => trial.TiesWithBest) - 1} of the other {task.Ranking.Count - 1}.";

    private static void PrintChoices(IAnsiConsole screen, Headline headline)
    {
        Say(screen, "Chosen on training rows:");
        var byTrial = headline.Choices.GroupBy(choice => choice.Trial).OrderByDescending(choices => choices.Count()).ToList();
        var grid = new Grid().AddColumn(new() { Padding = new(2, 0, 2, 0) }).AddColumn();
        foreach (var choices in byTrial.Take(MostTrials))
        {
            grid.AddRow(
                new Text(Terminal.Plain($"#{choices.Key.Number} {choices.Key.Title}")),
                new Text(Terminal.Plain(Few(choices.Select(choice => choice.Split), 4))));
        }

        screen.Write(grid);
        if (byTrial.Count > MostTrials)
        {
            Say(screen, $"  and {Count(byTrial.Count - MostTrials, "more trial")}; --json lists them all.", apart: false);
        }
    }
}
