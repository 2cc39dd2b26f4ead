using Biosweep.Client.Output;
using Biosweep.Studies;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;
using Spectre.Console;
using static Biosweep.Client.Views.TerminalTable;
using static Biosweep.Wording;

namespace Biosweep.Client.Views;

/// <summary>The results for a person to read: the first task in full, a line for each pair, and then the warnings.</summary>
internal static class ResultsView
{
    private const int MostExclusions = 20;

    public static void Print(Terminal terminal, ExperimentResults results)
    {
        var (screen, task) = (terminal.Screen, results.Tasks[0]);
        PrintTitle(screen, results);
        if (task.Headline is { } headline)
        {
            HeadlineView.Print(screen, task, headline, results.Experiment.Submission.Study, results.Size.Sites);
            GroupsView.Print(screen, headline.Groups, task.Metric);
            TrialsView.Print(screen, task, headline);
        }
        else
        {
            Say(screen, "There is no result, because every trial failed.", Decoration.Bold);
        }

        PrintPairs(screen, results);
        PrintFailures(screen, results);

        // The two streams usually share a screen, and warnings must not be scrolled away by the tables.
        terminal.Out.Flush();
        PrintWarnings(terminal, results);
    }

    private static void PrintTitle(IAnsiConsole screen, ExperimentResults results)
    {
        var (size, plan, submission) = (results.Size, results.Experiment.Plan, results.Experiment.Submission);
        var study = submission.Study;
        var rows = size.Rows == size.Recordings ? "" : $"{Count(size.Rows, study.Rows.Noun)} from ";
        var title = $"{study.Name}: {rows}{Count(size.Recordings, "recording")} of {Count(size.Subjects, "subject")}";
        Say(screen, $"{title} at {Count(size.Sites, "site")}", Decoration.Bold, apart: false);

        var dropped = Count(plan.DroppedRows, study.Rows.LabelledNoun);
        var work = $"{Count(plan.Trials.Count, "trial")} on {Count(plan.Tasks[0].Splits.Count, "split")}"
            + (plan.Excluded.Count > 0 ? $"; {Count(plan.Excluded.Count, "recording")} excluded" : "")
            + (plan.DroppedRows > 0 ? $"; {dropped} dropped for being in no class" : "");
        Say(screen, $"{work}.", apart: false);
    }

    private static void PrintWarnings(Terminal terminal, ExperimentResults results)
    {
        var excluded = results.Experiment.Plan.Excluded;
        if (excluded.Count + results.Warnings.Count > 0 && terminal.ErrorIsScreen)
        {
            terminal.Note("");
        }

        foreach (var exclusion in excluded.Take(MostExclusions))
        {
            Note(terminal, "excluded", $"{exclusion.File} ({exclusion.Site}): {exclusion.Reason}");
        }

        if (excluded.Count > MostExclusions)
        {
            Note(terminal, "excluded", $"{excluded.Count - MostExclusions} more; --json lists them all.");
        }

        var alreadyGiven = Notice.WithdrawnSince(results.Experiment.Submission.Id);
        foreach (var (kind, message) in results.Warnings.Where(warning => warning != alreadyGiven))
        {
            Note(terminal, "warning", $"{kind}: {message}");
        }
    }

    // On a screen, long sentences wrap between words; in a pipe each stays one line, for grep.
    private static void Note(Terminal terminal, string label, string text)
    {
        if (terminal.ErrorIsScreen)
        {
            terminal.ErrorScreen.Write(new Grid()
                .AddColumn(new() { NoWrap = true, Padding = new(0, 0, 1, 0) })
                .AddColumn()
                .AddRow(new Text($"{label}:", new(Color.Yellow)), new Text(Spelling.Printable(text))));
        }
        else
        {
            terminal.Note($"{label}: {text}");
        }
    }

    private static void PrintPairs(IAnsiConsole screen, ExperimentResults results)
    {
        if (results.Tasks.Count == 1)
        {
            return;
        }

        var nested = results.Experiment.Submission.Study.Nested;
        var kind = nested ? "selected" : results.Tasks.Any(task => task.BestIsOptimistic) ? "best, optimistic" : "only trial";
        var last = nested ? "Optimistic" : "Trial";
        var (metric, beside) = (results.Tasks[0].Metric, results.Tasks[0].Metric.Companion());
        var sheet = new TerminalTable(
            [$"Pair ({kind})", metric.Brief(), "95% interval", beside.Brief(), "Baseline", last, .. IfShuffled("p")]);
        foreach (var task in results.Tasks.Skip(1))
        {
            var (score, best) = (task.Headline?.Scores.Pooled, task.Best);
            sheet.Add(
            [
                string.Join(" / ", task.Classes),
                metric.Text(score),
                metric.RangeText(score),
                beside.Text(score),
                beside.Text(score?.Baseline),
                best is null ? "failed" : nested ? metric.Text(best.Scores?.Pooled) : $"#{best.Number}",
                .. IfShuffled(task.Headline?.Chance is { } chance ? NumberText.PValue(chance.P) : "-"),
            ]);
        }

        sheet.Print(screen);

        string[] IfShuffled(string cell) => results.Experiment.Submission.Study.Permutations is null ? [] : [cell];
    }

    private static void PrintFailures(IAnsiConsole screen, ExperimentResults results)
    {
        var failed = results.Tasks.SelectMany(task => task.Trials).Where(trial => trial.Failure is not null);
        foreach (var alike in failed.GroupBy(trial => trial.Failure))
        {
            var trials = alike.Select(trial => $"#{trial.Number} ({trial.Title})").Distinct();
            Say(screen, $"Failed, and left out of selection: {Few(trials)}. On {alike.Key}");
        }
    }
}
