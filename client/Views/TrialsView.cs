using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Results;
using Spectre.Console;
using static Biosweep.Client.Views.TerminalTable;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Client.Views;

/// <summary>Shows the leading trials, those that the splits chose, and the features that mattered.</summary>
internal static class TrialsView
{
    private const int MostTrials = 8;
    private const int MostFeatures = 5;

    /// <summary>The lines of each table where evidence or subgroups have taken part of the screen.</summary>
    private const int MostBesideEvidence = 3;

    public static void Print(IAnsiConsole screen, TaskResults task, Headline headline)
    {
        var (trials, features) = headline is { Chance: null, Calibration: null, Threshold: null, Groups: [] }
            ? (MostTrials, MostFeatures)
            : (MostBesideEvidence, MostBesideEvidence);
        if (task.BestIsOptimistic)
        {
            PrintLeaders(screen, task, trials);
            if (headline.Nested)
            {
                PrintChoices(screen, task, headline, trials);
            }
        }

        if (task.Ranking.FirstOrDefault(trial => trial.Importance.Count > 0) is { } leader)
        {
            var sheet = new TerminalTable($"Leading features of #{leader.Number}, {leader.Trial.Model}", "Importance");
            foreach (var (feature, share) in leader.Importance.Take(features))
            {
                sheet.Add(feature, Percent(share));
            }

            sheet.Print(screen);
        }
    }

    private static void PrintLeaders(IAnsiConsole screen, TaskResults task, int most)
    {
        Metric[] metrics = [task.Metric, task.Metric.Companion(), task.Metric.Third()];
        var sheet = new TerminalTable(["Leading trials (optimistic)", .. metrics.Select(MetricText.Brief), "Tie"]);
        foreach (var trial in task.Ranking.Take(most))
        {
            sheet.Add(
            [
                Numbered(task, trial),
                .. metrics.Select(metric => metric.Text(trial.Scores!.Pooled)),
                trial == task.Best ? "best" : trial.TiesWithBest ? "yes" : "no",
            ]);
        }

        sheet.Print(screen);
        var ties = task.Ranking.Count(trial => trial.TiesWithBest) - 1;
        var others = Count(task.Ranking.Count - 1, "other trial");
        Say(screen, $"Ties, which a paired test cannot tell from the best: {ties} of {others}.");
        if (task.Gap is { } gap)
        {
            var place = task.Metric.Distance(gap) is { } size ? $"{size} {(gap < 0 ? "below" : "above")}" : "level with";
            Say(screen, $"Picked on test rows, the best lies {place} the selected result.", apart: false);
        }
    }

    private static void PrintChoices(IAnsiConsole screen, TaskResults task, Headline headline, int most)
    {
        var sheet = new TerminalTable("Chosen on training rows", "For testing");
        var byTrial = headline.Choices.GroupBy(choice => choice.Trial).OrderByDescending(choices => choices.Count()).ToList();
        foreach (var choices in byTrial.Take(most))
        {
            sheet.Add(Numbered(task, choices.Key), Few(choices.Select(choice => choice.Split), 2));
        }

        if (byTrial.Count > most)
        {
            var rest = byTrial[most..];
            sheet.Add($"{Count(rest.Count, "other trial")}; see --json", Count(rest.Sum(choices => choices.Count()), "split"));
        }

        sheet.Print(screen);
    }

    private static string Numbered(TaskResults task, TrialResults trial) =>
        $"#{trial.Number}".PadRight($"#{task.Trials.Count} ".Length) + trial.Title;
}
