using Biosweep.Learning.Evaluation;
using Biosweep.Studies;
using Biosweep.Studies.Results;
using Spectre.Console;
using static Biosweep.Client.Views.TerminalTable;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Client.Views;

/// <summary>
/// Shows the result to quote: what kind of figure it is, its metrics beside the baseline, its classes and its sites.
/// </summary>
internal static class HeadlineView
{
    public static void Print(IAnsiConsole screen, TaskResults task, Headline headline, Study study)
    {
        var score = headline.Scores.Pooled;
        var title = headline.Nested ? "Selected result" : task.BestIsOptimistic ? "Best trial (optimistic)" : "Result";
        var interval = score.Intervals?.BalancedAccuracy is { } range
            ? $"95% interval {Percent(range)}"
            : "no interval from one subject";
        title += string.Concat(Caveats.Labels(study).Select(label => $", {label}"));
        Say(screen, $"{title}: {Percent(score.Confusion.BalancedAccuracy)} balanced accuracy ({interval})", Decoration.Bold);
        if (task.Trials.Count - task.Ranking.Count is > 0 and var failed)
        {
            Say(screen, $"{failed} of {task.Trials.Count} trials failed, and had no part in it.", Decoration.Bold, apart: false);
        }

        Say(screen, Explain(task, headline), apart: false);
        foreach (var caveat in Caveats.Sentences(study))
        {
            Say(screen, caveat, apart: false);
        }

        var largest = task.Classes[score.Confusion.LargestClass];
        Say(screen, $"The baseline always answers the largest class, {largest}.", apart: false);
        Metrics(headline).Print(screen);
        Confusion(task.Classes, score.Confusion, study.ScoresDetection).Print(screen);
        if (headline.ByRecord is { } records)
        {
            Records(task.Classes, records).Print(screen);
        }

        Sites(headline.Scores.Sites).Print(screen);
        if (headline.BySubject is { Deviation: { } deviation } subjects)
        {
            Say(screen, $"By subject, balanced accuracy has a mean of {Percent(subjects.Mean)} and a standard deviation of "
                + $"{Percent(deviation)}, from {Percent(subjects.Worst.BalancedAccuracy)} ({subjects.Worst.Subject}) "
                + $"to {Percent(subjects.Best.BalancedAccuracy)} ({subjects.Best.Subject}).");
        }
    }

    private static string Explain(TaskResults task, Headline headline) =>
        !task.BestIsOptimistic ? $"There is one trial, {task.Best!.Title}, so no choice makes this optimistic."
        : headline.Nested ? "Quote this figure: each split chose its trial on training rows alone."
        : $"#{task.Best!.Number}, {task.Best.Title}, was picked from {task.Ranking.Count} on the test rows, "
            + "so part of its score is luck. Remove `select: none` for a figure to quote.";

    private static TerminalTable Metrics(Headline headline)
    {
        var score = headline.Scores.Pooled;
        var (matrix, intervals, baseline) = (score.Confusion, score.Intervals, score.Confusion.Baseline);
        var sheet = new TerminalTable($"Tested on {Count(score.Subjects, "subject")}", "Result", "95% interval", "Baseline");
        Add("Balanced accuracy", matrix.BalancedAccuracy, intervals?.BalancedAccuracy, baseline.BalancedAccuracy);
        Add("Accuracy", matrix.Accuracy, intervals?.Accuracy, baseline.Accuracy);
        Add("Macro F1", matrix.MacroF1, intervals?.MacroF1, baseline.MacroF1);
        sheet.Add("AUC", Area(score.Auc), Area(intervals?.Auc), score.Auc is null ? "-" : Area(0.5));
        if (headline.Vote is { Confusion: var votes } vote)
        {
            var voters = vote.Subjects < score.Subjects ? $" ({vote.Subjects} with one class)" : "";
            Add($"Accuracy of subjects' votes{voters}", votes.Accuracy, vote.Intervals?.Accuracy, votes.Baseline.Accuracy);
        }

        return sheet;

        void Add(string name, double? result, Interval? interval, double? ofBaseline) =>
            sheet.Add(name, Percent(result), Percent(interval), Percent(ofBaseline));
    }

    private static TerminalTable Confusion(string[] classes, ConfusionMatrix matrix, bool detected)
    {
        var sheet = new TerminalTable(
            ["True \\ predicted", .. classes, .. IfDetected("Missed"), "Sensitivity", "Specificity", "Precision"]);
        for (var truth = 0; truth < classes.Length; truth++)
        {
            sheet.Add(
            [
                classes[truth],
                .. classes.Select((_, predicted) => Whole(matrix[truth, predicted])),
                .. IfDetected(Whole(matrix.Missed(truth))),
                Percent(matrix.Sensitivity(truth)),
                Percent(matrix.Specificity(truth)),
                Percent(matrix.Precision(truth)),
            ]);
        }

        if (detected)
        {
            sheet.Add(["Extra", .. classes.Select((_, predicted) => Whole(matrix.Extra(predicted))), "-", "-", "-", "-"]);
        }

        return sheet;

        string[] IfDetected(string cell) => detected ? [cell] : [];
    }

    private static TerminalTable Records(string[] classes, RecordScores records)
    {
        var sheet = new TerminalTable(
            $"Gross / average of {Count(records.Records.Count, "record")}",
            "Sensitivity", "Positive predictivity", "False positive rate");
        foreach (var (label, name) in classes.Index())
        {
            var (gross, average) = (records.Gross(label), records.Average(label));
            sheet.Add(
                name,
                $"{Percent(gross.Sensitivity)} / {Percent(average.Sensitivity)}",
                $"{Percent(gross.PositivePredictivity)} / {Percent(average.PositivePredictivity)}",
                $"{FinePercent(gross.FalsePositiveRate)} / {FinePercent(average.FalsePositiveRate)}");
        }

        return sheet;
    }

    private static TerminalTable Sites(IReadOnlyList<SiteScore> sites)
    {
        var sheet = new TerminalTable("Site", "Subjects", "Rows", "Balanced", "95% interval", "Accuracy", "Baseline");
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
