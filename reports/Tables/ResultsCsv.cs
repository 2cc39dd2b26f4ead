using System.Text;
using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Studies;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;

namespace Biosweep.Reports.Tables;

/// <summary>The results as tidy tables: one kind of thing in a file, one of them on a line, one variable in a column.</summary>
internal static class ResultsCsv
{
    public static IReadOnlyList<string> FileNames { get; } = ["trials.csv", "features.csv", "predictions.csv"];

    /// <summary>Writes <see cref="FileNames"/> into a folder, which is made if need be.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="results">The results.</param>
    /// <param name="tables">The values of the plan's tables, by set.</param>
    public static void Write(string folder, ExperimentResults results, IReadOnlyDictionary<string, Matrix> tables)
    {
        if (File.Exists(folder))
        {
            throw new InputException(folder, "This is a file, and the tables go into a folder.");
        }

        // Excel garbles UTF-8 that has no byte-order mark, while some readers take the mark for part of the first header. So only
        // tables that need it get it.
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: !UsersText(results).All(text => Ascii.IsValid(text)));
        Save(FileNames[0], Trials(results).Write);
        Save(FileNames[1], Features(results.Experiment, tables).Write);
        Save(FileNames[2], Predictions(results).Write);

        void Save(string name, Action<CsvWriter> write)
        {
            var path = Path.Combine(folder, name);
            try
            {
                Directory.CreateDirectory(folder);
                using var writer = new StreamWriter(path, append: false, encoding, 1 << 16);
                write(new(writer));
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                throw new InputException(path, $"It cannot be written; close it, or choose another folder. {fault.Message}");
            }
        }
    }

    private static IEnumerable<string> UsersText(ExperimentResults results)
    {
        var plan = results.Experiment.Plan;
        return results.Experiment.Submission.Recordings.Select(recording => recording.Site + recording.Subject + recording.File)
            .Concat(plan.Classes)
            .Concat(plan.Tables.SelectMany(table => table.Columns))
            .Concat(plan.Tasks.SelectMany(task => task.Splits).Select(split => split.Name))
            .Concat(results.Tasks.SelectMany(task => task.Trials).Select(trial => trial.Failure ?? ""))
            .Concat(results.Experiment.Submission.Study.Classes?.SelectMany(entry => entry.Labels) ?? []);
    }

    private static FlatTable<TrialLine> Trials(ExperimentResults results)
    {
        var plan = results.Experiment.Plan;
        var table = new FlatTable<TrialLine>(
            results.Tasks.SelectMany(task => task.Trials, (task, trial) => new TrialLine(task, trial)));
        table.Text("task", line => NameOf(line.Task));
        table.Number("trial", line => line.Trial.Number);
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
        table.Text("ties_with_best", line => line.Matrix is null ? null : line.Trial.TiesWithBest ? "TRUE" : "FALSE");
        table.Number("splits_chosen", line =>
            line.Task.Headline is { Nested: true } headline ? headline.Choices.Count(choice => choice.Trial == line.Trial)
                : null);
        table.Text("failed", line => line.Trial.Failure);
        return table;
    }

    // Sets may overlap, as sodp and sodp25 do; the table keeps the first column of a name.
    private static FlatTable<int> Features(FinishedExperiment experiment, IReadOnlyDictionary<string, Matrix> tables)
    {
        var table = new FlatTable<int>(Enumerable.Range(0, experiment.Plan.Rows.Length));
        Origin(table, experiment, row => row);
        foreach (var (set, _, columns) in experiment.Plan.Tables)
        {
            var values = tables[set];
            foreach (var (column, name) in columns.Index())
            {
                table.Number(name, row => values[row, column]);
            }
        }

        return table;
    }

    private static FlatTable<PredictionLine> Predictions(ExperimentResults results)
    {
        var table = new FlatTable<PredictionLine>(
            from task in results.Tasks
            where task.Headline is not null
            from row in Enumerable.Range(0, task.Tested.Rows.Length)
            select new PredictionLine(task, task.Headline!, row));
        table.Text("task", line => NameOf(line.Task));
        table.Text("result", line =>
            line.Headline.Nested ? "selected" : line.Task.BestIsOptimistic ? "optimistic" : "only trial");
        table.Text("split", line => line.Choice.Split);
        table.Number("trial", line => line.Choice.Trial.Number);
        Origin(table, results.Experiment, line => line.Task.Tested.Rows[line.Row]);
        table.Text("predicted", line => line.Task.Classes[line.Headline.Rows.Predicted(line.Row)]);
        ByClass(table, results.Experiment.Plan, "score", (line, label) => line.Headline.Rows.Scores[line.Row, label]);
        return table;
    }

    private static void Origin<TLine>(FlatTable<TLine> table, FinishedExperiment experiment, Func<TLine, int> rowOf)
    {
        var (rows, recordings) = (experiment.Plan.Rows, experiment.Submission.Recordings);
        table.Number("row", line => rowOf(line) + 1);
        table.Text("site", line => recordings[rows[rowOf(line)].Recording].Site);
        table.Text("subject", line => recordings[rows[rowOf(line)].Recording].Subject);
        table.Text("file", line => recordings[rows[rowOf(line)].Recording].File);
        table.Number("start_s", line => rows[rowOf(line)].Origin.Seconds);
        table.Number("sample", line => rows[rowOf(line)].Origin.Sample);
        table.Text("symbol", line => rows[rowOf(line)].Origin.Symbol);
        table.Text("class", line => experiment.Plan.Classes[rows[rowOf(line)].Class]);
    }

    // Every task shares the columns of all the classes, and a pair leaves the others empty.
    private static void ByClass<TLine>(FlatTable<TLine> table, SweepPlan plan, string metric, Func<TLine, int, double?> value)
        where TLine : Line
    {
        foreach (var name in plan.Classes)
        {
            table.Number($"{metric}_{name}", line =>
                Array.IndexOf(line.Task.Classes, name) is >= 0 and var i ? value(line, i) : null);
        }
    }

    private static string NameOf(TaskResults task) => string.Join(" vs ", task.Classes);

    private abstract record Line(TaskResults Task);

    private sealed record TrialLine(TaskResults Task, TrialResults Trial) : Line(Task)
    {
        public ConfusionMatrix? Matrix => Trial.Scores?.Pooled.Confusion;
    }

    private sealed record PredictionLine(TaskResults Task, Headline Headline, int Row) : Line(Task)
    {
        public SplitChoice Choice => Headline.Choices[Task.Tested.Splits[Row]];
    }
}
