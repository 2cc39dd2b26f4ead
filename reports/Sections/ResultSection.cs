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
        var (score, nested, metric) = (task.Headline!.Scores.Pooled, task.Headline.Nested, task.Metric);
        var interval = metric.IntervalOf(score) is { } range ? $"95% interval {Prose.Range(metric, range)}"
            : metric.Of(score) is null ? "the test rows are all of one class"
            : "one subject gives no interval";
        var baseline = metric == Metric.BalancedAccuracy || metric.IsArea ? "chance is" : "the largest class alone gives";
        return new(
            $"{(!task.BestIsOptimistic ? "Result" : nested ? "Selected result" : "Best trial")} for {Few(task.Classes, 6)}",
            metric.Text(score),
            $"{metric.Title} ({interval}; {baseline} {metric.Text(score.Baseline)})",
            [.. !nested && task.BestIsOptimistic ? ["optimistic"] : Array.Empty<string>(), .. Caveats.Labels(study)],
            string.Join(' ', [Meaning(task, task.Best!), .. Caveats.Sentences(study)]));
    }

    private static string Meaning(TaskResults task, TrialResults best)
    {
        if (!task.BestIsOptimistic)
        {
            return $"Only one trial was scored, {best.Title}, so no choice makes this optimistic.";
        }

        if (!task.Headline!.Nested)
        {
            return $"Trial #{best.Number}, {best.Title}, was picked from {task.Ranking.Count} on the test rows, so part of its "
                + "score is luck. Run the study with select: nested for a figure to quote.";
        }

        var place = task.Metric.Distance(task.Gap ?? 0, "percentage points") is { } size
            ? $"{size} {(task.Gap < 0 ? "less" : "more")}"
            : "the same";
        return "Each split chose its trial on its training rows alone, so this is the figure to quote. The best trial scores "
            + $"{task.Metric.Text(best.Scores!.Pooled)}, {place}, but that is optimistic: "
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
        var (matrix, intervals, baseline) = (score.Confusion, score.Intervals, score.Baseline);
        var chance = Enumerable.Range(0, matrix.Classes).Where(label => score.AveragePrecision?[label] is not null)
            .Average(label => (double?)matrix.Rows(label) / matrix.Total);
        List<Cell[]> rows =
        [
            .. task.Metric.BeforeOthers().Select(metric => Row(metric.Heading, metric, score, metric.Of(baseline))),
            ["Average precision", Area(score.AveragePrecision?.Average()), "-", Area(chance)],
            Coefficient("Matthews' coefficient", Agreement.Matthews, intervals?.Matthews),
            Coefficient("Cohen's kappa", Agreement.Kappa, intervals?.Kappa),
        ];
        if (task.Headline.Vote is { Confusion: var votes } vote)
        {
            var always = (double)votes.Rows(matrix.LargestClass) / votes.Total;
            rows.Add(Row($"Accuracy of the votes of {Count(vote.Subjects, "subject")}", Metric.Accuracy, vote, always));
        }

        var noun = results.Experiment.Submission.Study.Rows.Noun;
        return new(
            "metrics",
            $"Tested on {Count(matrix.Total, noun)} of {Count(score.Subjects, "subject")}: {Prose.Standing(results, task)}.",
            [TableColumn.Words("Metric"), "Result", "95% interval", $"Always answering {task.Classes[matrix.LargestClass]}"],
            rows);

        static Cell[] Row(string name, Metric metric, Score own, double? always) =>
            [name, metric.Text(own), Prose.Range(metric, metric.IntervalOf(own)), metric.Text(always)];

        // These can be negative, and a dash would read as a sign.
        Cell[] Coefficient(string name, Func<ConfusionMatrix, double?> of, Interval? range) =>
        [
            name, Area(of(matrix)), range is null ? "-" : $"{Area(range.Low)} to {Area(range.High)}",
            Area(of(baseline.Confusion)),
        ];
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
