using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;
using static Biosweep.Reports.Tables.SharedColumns;

namespace Biosweep.Reports.Tables;

/// <summary>The tables of metrics: by trial, by subject and by record.</summary>
internal static class ScoreTables
{
    public static FlatTable<TrialLine> Trials(ExperimentResults results)
    {
        var plan = results.Experiment.Plan;
        var table = new FlatTable<TrialLine>(
            results.Tasks.SelectMany(task => task.Trials, (task, trial) => new TrialLine(task, trial)));
        table.Text("task", line => NameOf(line.Task));
        table.Whole("trial", line => line.Trial.Number);
        Signal(table, plan, line => line.Trial.Trial);
        table.Text("model", line => line.Trial.Trial.Model);
        table.Text("features", line => line.Trial.Trial.Features);
        foreach (var setting in plan.Trials.SelectMany(trial => trial.Point.Settings))
        {
            table.Text(setting.Name, line => line.Trial.Trial.Point.Find(setting.Name)?.Text);
        }

        table.Number("balanced_accuracy", line => line.Matrix?.BalancedAccuracy);
        table.Number("accuracy", line => line.Matrix?.Accuracy);
        table.Number("baseline_accuracy", line => line.Matrix?.Baseline.Accuracy);
        table.Number("macro_f1", line => line.Matrix?.MacroF1);
        table.Number("auc", line => line.Trial.Scores?.Pooled.Auc);
        ByClass(table, plan, "sensitivity", (line, label) => line.Matrix?.Sensitivity(label));
        ByClass(table, plan, "specificity", (line, label) => line.Matrix?.Specificity(label));
        ByClass(table, plan, "precision", (line, label) => line.Matrix?.Precision(label));
        ByClass(table, plan, "f1", (line, label) => line.Matrix?.F1(label));
        Unmatched(table, results, line => line.Matrix);
        table.Text("ties_with_best", line => line.Matrix is null ? null : line.Trial.TiesWithBest ? "TRUE" : "FALSE");
        table.Whole("splits_chosen", line =>
            line.Task.Headline is { Nested: true } headline ? headline.Choices.Count(choice => choice.Trial == line.Trial)
                : null);
        table.Text("failed", line => line.Trial.Failure);
        table.Number("mcc", line => line.Matrix?.Matthews());
        table.Number("kappa", line => line.Matrix?.Kappa());
        ByClass(table, plan, "npv", (line, label) => line.Matrix?.NegativePredictiveValue(label));
        Caveat(table, results);
        return table;
    }

    public static FlatTable<SubjectLine> Subjects(ExperimentResults results)
    {
        var table = new FlatTable<SubjectLine>(
            results.Tasks.SelectMany(task =>
                task.Headline?.BySubject?.Subjects ?? [], (task, score) => new SubjectLine(task, score)));
        table.Text("task", line => NameOf(line.Task));
        table.Text("site", line => line.Score.Site);
        table.Text("subject", line => line.Score.Subject);
        table.Whole("rows", line => line.Score.Confusion.Total);
        table.Number("balanced_accuracy", line => line.Score.BalancedAccuracy);
        table.Number("accuracy", line => line.Score.Confusion.Accuracy);
        ByClass(table, results.Experiment.Plan, "sensitivity", (line, label) => line.Score.Confusion.Sensitivity(label));
        Unmatched(table, results, line => line.Score.Confusion);
        Caveat(table, results);
        return table;
    }

    public static FlatTable<RecordLine> Records(ExperimentResults results)
    {
        var table = new FlatTable<RecordLine>(results.Tasks.SelectMany(RecordLines));
        table.Text("task", line => NameOf(line.Task));
        table.Text("statistic", line => line.Statistic);
        table.Text("site", line => line.Recording?.Site);
        table.Text("subject", line => line.Recording?.Subject);
        table.Text("file", line => line.Recording?.File);
        table.Text("class", line => line.Task.Classes[line.Class]);
        table.Whole("rows", line => line.Counts?.Rows(line.Class));
        if (results.Experiment.Submission.Study.ScoresDetection)
        {
            table.Whole("missed", line => line.Counts?.Missed(line.Class));
            table.Whole("extra", line => line.Counts?.Extra(line.Class));
        }

        table.Number("sensitivity", line => line.Rates.Sensitivity);
        table.Number("positive_predictivity", line => line.Rates.PositivePredictivity);
        table.Number("false_positive_rate", line => line.Rates.FalsePositiveRate);
        Caveat(table, results);
        return table;
    }

    private static IEnumerable<RecordLine> RecordLines(TaskResults task) => task.Headline?.ByRecord is not { } scores ? [] :
    [
        .. scores.Records.SelectMany(record => task.Classes.Select((_, label) => new RecordLine(
            task, "record", label, ClassRates.Of(record.Confusion, label), record.Confusion, record.Recording))),
        .. task.Classes.Select((_, label) => new RecordLine(task, "gross", label, scores.Gross(label), scores.Pooled)),
        .. task.Classes.Select((_, label) => new RecordLine(task, "average", label, scores.Average(label))),
    ];

    private static void Unmatched<TLine>(FlatTable<TLine> table, ExperimentResults results, Func<TLine, ConfusionMatrix?> counts)
        where TLine : Line
    {
        if (results.Experiment.Submission.Study.ScoresDetection)
        {
            ByClass(table, results.Experiment.Plan, "missed", (line, label) => counts(line)?.Missed(label));
            ByClass(table, results.Experiment.Plan, "extra", (line, label) => counts(line)?.Extra(label));
        }
    }

    public sealed record TrialLine(TaskResults Task, TrialResults Trial) : Line(Task)
    {
        public ConfusionMatrix? Matrix => Trial.Scores?.Pooled.Confusion;
    }

    public sealed record SubjectLine(TaskResults Task, SubjectScore Score) : Line(Task);

    public sealed record RecordLine(
        TaskResults Task, string Statistic, int Class, ClassRates Rates, ConfusionMatrix? Counts = null,
        PinnedRecording? Recording = null) : Line(Task);
}
