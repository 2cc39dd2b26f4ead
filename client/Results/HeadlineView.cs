using Biosweep.Learning.Evaluation;
using Spectre.Console;
using static Biosweep.Client.Results.Sheet;
using static Biosweep.Learning.Evaluation.Wording;

namespace Biosweep.Client.Results;

/// <summary>Shows the result to quote: what kind of figure it is, its metrics beside the baseline, its classes and its sites.</summary>
internal static class HeadlineView
{
    public static void Print(IAnsiConsole screen, TaskResults task, Headline headline, bool patientSpecific)
    {
        var score = headline.Scores.Pooled;
        var title = headline.Nested ? "Selected result" : task.BestIsOptimistic ? "Best trial (optimistic)" : "Result";
        var interval = score.Intervals?.BalancedAccuracy is { } range ? $"95% interval {Percent(range)}" : "no interval from one subject";
        Say(screen, $"{title}{(patientSpecific ? ", patient-specific" : "")}: {Percent(score.Confusion.BalancedAccuracy)} "
            + $"balanced accuracy ({interval})", Decoration.Bold);
        Say(screen, Explain(task, headline), apart: false);
        if (patientSpecific)
        {
            Say(screen, "Each model was tested on the recording that it learnt from, so this says nothing of new patients.", apart: false);
        }

        Metrics(task, headline).Print(screen);
        Confusion(task.Classes, score.Confusion).Print(screen);
        Sites(headline.Scores.Sites).Print(screen);
    }

    private static string Explain(TaskResults task, Headline headline) =>
        !task.BestIsOptimistic ? $"There is one trial, {task.Best!.Title}, so no choice makes this optimistic."
        : headline.Nested ? "Each split chose its trial on its training rows alone. This is the figure to quote."
        : $"#{task.Best!.Number}, {task.Best.Title}, was picked from {task.Ranking.Count} on the test rows, so part of its score is "
            + "luck. Remove `select: none` for a figure to quote.";

    private static Sheet Metrics(TaskResults task, Headline headline)
    {
        var score = headline.Scores.Pooled;
        var (matrix, intervals, baseline) = (score.Confusion, score.Intervals, score.Confusion.Baseline);
        var sheet = new Sheet(
            $"Tested on {Count(score.Subjects, "subject")}", "Result", "95% interval", $"Baseline (always {task.Classes[matrix.LargestClass]})");
        sheet.Add("Balanced accuracy", Percent(matrix.BalancedAccuracy), Percent(intervals?.BalancedAccuracy), Percent(baseline.BalancedAccuracy));
        sheet.Add("Accuracy", Percent(matrix.Accuracy), Percent(intervals?.Accuracy), Percent(baseline.Accuracy));
        sheet.Add("Macro F1", Percent(matrix.MacroF1), Percent(intervals?.MacroF1), Percent(baseline.MacroF1));
        sheet.Add("AUC", Area(score.Auc), intervals?.Auc is { } auc ? $"{Area(auc.Low)}-{Area(auc.High)}" : "-", Area(score.Auc is null ? null : 0.5));
        if (headline.Vote is { Confusion: var votes } vote)
        {
            var voters = vote.Subjects < score.Subjects ? $" ({vote.Subjects} with one class)" : "";
            var always = (double)votes.Rows(matrix.LargestClass) / votes.Total;
            sheet.Add($"Accuracy of subjects' votes{voters}", Percent(votes.Accuracy), Percent(vote.Intervals?.Accuracy), Percent(always));
        }

        return sheet;
    }

    private static Sheet Confusion(IReadOnlyList<string> classes, ConfusionMatrix matrix)
    {
        var sheet = new Sheet(["True \\ predicted", .. classes, "Sensitivity", "Specificity", "Precision"]);
        for (var truth = 0; truth < classes.Count; truth++)
        {
            sheet.Add(
            [
                classes[truth],
                .. classes.Select((_, predicted) => Whole(matrix[truth, predicted])),
                Percent(matrix.Sensitivity(truth)),
                Percent(matrix.Specificity(truth)),
                Percent(matrix.Precision(truth)),
            ]);
        }

        return sheet;
    }

    private static Sheet Sites(IReadOnlyList<SiteScore> sites)
    {
        var sheet = new Sheet("Site", "Subjects", "Rows", "Balanced", "95% interval", "Accuracy", "Baseline");
        foreach (var (site, score) in sites)
        {
            var matrix = score.Confusion;
            sheet.Add(
                site,
                Whole(score.Subjects),
                Whole(matrix.Total),
                Percent(matrix.BalancedAccuracy),
                Percent(score.Intervals?.BalancedAccuracy),
                Percent(matrix.Accuracy),
                Percent(matrix.Baseline.Accuracy));
        }

        return sheet;
    }
}
