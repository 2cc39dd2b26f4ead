using Biosweep.Learning.Evaluation;
using Biosweep.Reports.Page;
using Biosweep.Studies.Results;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Reports.Sections;

/// <summary>The opening: the figure to quote, and every reason to doubt it.</summary>
internal static class ResultSection
{
    private const int MostCautions = 8;
    private const int MostListed = 500;

    public static string Subtitle(ExperimentResults results)
    {
        var (size, plan, noun) = (results.Size, results.Experiment.Plan, results.Experiment.Submission.Study.Rows.Noun);
        var (fewest, most) = (plan.Variants.Min(one => one.Rows.Length), plan.Variants.Max(one => one.Rows.Length));
        var rows = noun == "recording" ? "" : $"{(fewest < most ? $"{Whole(fewest)} to " : "")}{Count(most, noun)} from ";
        return $"{rows}{Count(size.Recordings, "recording")} of "
            + $"{Count(size.Subjects, "subject")} at {Count(size.Sites, "site")}; "
            + $"{Count(plan.Trials.Count, "trial")} on {Count(plan.Tasks[0].Splits.Count, "split")}.";
    }

    public static Section Of(ExperimentResults results)
    {
        var task = results.Tasks[0];
        Block[] blocks = task.Headline is null
            ? [new Verdict("No result", "-", "", [], "Every trial failed; the table of trials says why."), .. Cautions(results)]
            : [VerdictOf(results, task), .. Cautions(results), Metrics(results, task)];
        return new("result", "Result", [.. blocks, .. Exclusions(results)]);
    }

    private static Verdict VerdictOf(ExperimentResults results, TaskResults task)
    {
        var study = results.Experiment.Submission.Study;
        var (score, nested) = (task.Headline!.Scores.Pooled, task.Headline.Nested);
        var interval = score.Intervals?.BalancedAccuracy is { } range
            ? $"95% interval {Prose.Range(range)}"
            : "one subject gives no interval";
        return new(
            $"{(!task.BestIsOptimistic ? "Result" : nested ? "Selected result" : "Best trial")} for {Few(task.Classes, 6)}",
            Percent(score.Confusion.BalancedAccuracy),
            $"balanced accuracy ({interval}; chance is {Percent(score.Confusion.Baseline.BalancedAccuracy)})",
            [.. !nested && task.BestIsOptimistic ? ["optimistic"] : Array.Empty<string>(), .. Caveats.Labels(study)],
            string.Join(' ', [Meaning(task, task.Best!), .. Caveats.Sentences(study)]));
    }

    private static string Meaning(TaskResults task, TrialResults best)
    {
        if (!task.BestIsOptimistic)
        {
            return $"Only one trial was scored, {best.Title}, so no choice makes this optimistic.";
        }

        if (task.Gap is not { } gap)
        {
            return $"Trial #{best.Number}, {best.Title}, was picked from {task.Ranking.Count} on the test rows, so part of its "
                + "score is luck. Run the study with select: nested for a figure to quote.";
        }

        var place = Math.Round(100 * gap, 1) == 0 ? "the same" : $"{Prose.Points(gap)} {(gap < 0 ? "less" : "more")}";
        return "Each split chose its trial on its training rows alone, so this is the figure to quote. The best trial scores "
            + $"{Percent(best.Scores!.Pooled.Confusion.BalancedAccuracy)}, {place}, but that is optimistic: "
            + "the test rows picked it.";
    }

    private static List<Block> Cautions(ExperimentResults results)
    {
        List<Block> all = [.. results.Warnings.Take(MostListed).Select(warning => new Caution(warning.Kind, warning.Message))];
        var failed = results.Tasks[0].Trials.Count(trial => trial.Failure is not null);
        if (failed > 0)
        {
            all.Insert(0, new Caution("failed", $"{Count(failed, "trial")} could not be fitted, and had no part in the result."));
        }

        const string Clean = "No warnings: the checks for confounds, duplicates, leaks, quality and small classes found nothing.";
        return all.Count == 0 ? [Paragraph.Note(Clean)]
            : all.Count <= MostCautions ? all
            : [.. all[..MostCautions], .. Fold.Of($"{Count(all.Count - MostCautions, "more warning")}", all[MostCautions..])];
    }

    private static Table Metrics(ExperimentResults results, TaskResults task)
    {
        var score = task.Headline!.Scores.Pooled;
        var (matrix, intervals, baseline) = (score.Confusion, score.Intervals, score.Confusion.Baseline);
        List<Cell[]> rows =
        [
            Row("Balanced accuracy", matrix.BalancedAccuracy, intervals?.BalancedAccuracy, baseline.BalancedAccuracy),
            Row("Accuracy", matrix.Accuracy, intervals?.Accuracy, baseline.Accuracy),
            Row("Macro F1", matrix.MacroF1, intervals?.MacroF1, baseline.MacroF1),
            ["AUC", Area(score.Auc), Prose.AreaRange(intervals?.Auc), Area(score.Auc is null ? null : 0.5)],
        ];
        if (task.Headline.Vote is { Confusion: var votes } vote)
        {
            var always = (double)votes.Rows(matrix.LargestClass) / votes.Total;
            var name = $"Accuracy of the votes of {Count(vote.Subjects, "subject")}";
            rows.Add(Row(name, votes.Accuracy, vote.Intervals?.Accuracy, always));
        }

        var noun = results.Experiment.Submission.Study.Rows.Noun;
        return new(
            "metrics",
            $"Tested on {Count(matrix.Total, noun)} of {Count(score.Subjects, "subject")}: {Prose.Standing(results, task)}.",
            [TableColumn.Words("Metric"), "Result", "95% interval", $"Always answering {task.Classes[matrix.LargestClass]}"],
            rows);

        static Cell[] Row(string name, double? value, Interval? interval, double? baseline) =>
            [name, Percent(value), Prose.Range(interval), Percent(baseline)];
    }

    private static IEnumerable<Block> Exclusions(ExperimentResults results)
    {
        var excluded = results.Experiment.Plan.Excluded;
        var table = new Table(
            "excluded",
            excluded.Count > MostListed ? $"The first {MostListed}; results --json lists them all." : "",
            [TableColumn.Words("Site"), TableColumn.Words("File"), TableColumn.Words("Reason")],
            [.. excluded.Take(MostListed).Select(gone => new Cell[] { gone.Site, gone.File, gone.Reason })]);
        return excluded.Count == 0 ? [] : Fold.Of($"{Count(excluded.Count, "recording")} excluded", [table]);
    }
}
