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
    public static void Print(IAnsiConsole screen, TaskResults task, Headline headline, Study study, int siteCount)
    {
        var (score, metric) = (headline.Scores.Pooled, task.Metric);
        var title = headline.Nested ? "Selected result" : task.BestIsOptimistic ? "Best trial (optimistic)" : "Result";
        var interval = metric.IntervalOf(score) is { } range ? $"95% interval {metric.RangeText(range)}"
            : metric.Of(score) is null ? "the test rows are all of one class"
            : "no interval from one subject";
        title += string.Concat(Caveats.Labels(study).Select(label => $", {label}"));
        Say(screen, $"{title}: {metric.Text(score)} {metric.Title} ({interval})", Decoration.Bold);
        if (task.Trials.Count - task.Ranking.Count is > 0 and var failed)
        {
            Say(screen, $"{failed} of {task.Trials.Count} trials failed, and had no part in it.", Decoration.Bold, apart: false);
        }

        Say(screen, Explain(task, headline), apart: false);
        foreach (var caveat in Caveats.Sentences(study))
        {
            Say(screen, caveat, apart: false);
        }

        foreach (var line in Evidence(task, headline))
        {
            Say(screen, line, apart: false);
        }

        var largest = task.Classes[score.Confusion.LargestClass];
        Say(screen, $"The baseline always answers the largest class, {largest}.", apart: false);
        Metrics(headline, metric).Print(screen);
        Say(screen, $"  Matthews' coefficient {Area(score.Confusion.Matthews())}, kappa {Area(score.Confusion.Kappa())}, "
            + $"average precision {Area(score.AveragePrecision?.Average())}.", apart: false);
        Confusion(task.Classes, score.Confusion, study.ScoresDetection).Print(screen);
        if (headline.ByRecord is { } records)
        {
            Records(task.Classes, records).Print(screen);
        }

        // The only site of a study would repeat the headline.
        if (siteCount > 1)
        {
            Sites(headline.Scores.Sites, metric).Print(screen);
        }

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

    private static IEnumerable<string> Evidence(TaskResults task, Headline headline) => new[]
    {
        headline.Chance?.Sentence(task.Metric),
        headline.Calibration is not { Classes: var each } calibration ? null
            : $"Scores are calibrated probabilities: Brier score {Area(calibration.Brier)} "
                + $"(baseline {Area(calibration.BaselineBrier)}), "
                + (each is [_, var second]
                    ? $"slope {Area(second.Slope)}, intercept {Area(second.Intercept)} for {task.Classes[1]}."
                    : $"slopes {Area(each.Min(one => one.Slope))} to {Area(each.Max(one => one.Slope))}, intercepts "
                        + $"{Area(each.Min(one => one.Intercept))} to {Area(each.Max(one => one.Intercept))}."),
        headline.Threshold?.Sentence,
    }.OfType<string>();

    private static TerminalTable Metrics(Headline headline, Metric first)
    {
        var score = headline.Scores.Pooled;
        var sheet = new TerminalTable($"Tested on {Count(score.Subjects, "subject")}", "Result", "95% interval", "Baseline");
        foreach (var metric in first.BeforeOthers())
        {
            Add(metric.Heading, metric, score);
        }

        if (headline.Vote is { } vote)
        {
            var voters = vote.Subjects < score.Subjects ? $" ({vote.Subjects} with one class)" : "";
            Add($"Accuracy of subjects' votes{voters}", Metric.Accuracy, vote);
        }

        return sheet;

        void Add(string name, Metric metric, Score own) =>
            sheet.Add(name, metric.Text(own), metric.RangeText(own), metric.Text(own.Baseline));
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

    private static TerminalTable Sites(IReadOnlyList<SiteScore> sites, Metric metric)
    {
        var beside = metric.Companion();
        var sheet = new TerminalTable("Site", "Subjects", "Rows", metric.Brief(), "95% interval", beside.Brief(), "Baseline");
        foreach (var (site, score) in sites)
        {
            sheet.Add(
                site,
                Whole(score.Subjects),
                Whole(score.Confusion.Total),
                metric.Text(score),
                metric.RangeText(score),
                beside.Text(score),
                beside.Text(score.Baseline));
        }

        return sheet;
    }
}
