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
    /// <summary>Writes the tables into a folder, which is made if need be.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="results">The results.</param>
    /// <param name="tables">For each variant of the signal, the values of its tables by set.</param>
    /// <returns>The names of the files.</returns>
    public static List<string> Write(
        string folder, ExperimentResults results, IReadOnlyList<IReadOnlyDictionary<string, Matrix>> tables)
    {
        if (File.Exists(folder))
        {
            throw new InputException(folder, "This is a file, and the tables go into a folder.");
        }

        // Excel garbles UTF-8 that has no byte-order mark, while some readers take the mark for part of the first header. So only
        // tables that need it get it.
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: !UsersText(results).All(text => Ascii.IsValid(text)));
        var names = new List<string>();
        Save("trials.csv", Trials(results).Write);
        Save("features.csv", Features(results.Experiment, tables).Write);
        Save("predictions.csv", Predictions(results).Write);
        if (results.Tasks.Any(task => task.Headline?.BySubject is not null))
        {
            Save("subjects.csv", Subjects(results).Write);
        }

        return names;

        void Save(string name, Action<CsvWriter> write)
        {
            var path = Path.Combine(folder, name);
            try
            {
                Directory.CreateDirectory(folder);
                using var writer = new StreamWriter(path, append: false, encoding, 1 << 16);
                write(new(writer));
                names.Add(name);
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
        table.Text("ties_with_best", line => line.Matrix is null ? null : line.Trial.TiesWithBest ? "TRUE" : "FALSE");
        table.Number("splits_chosen", line =>
            line.Task.Headline is { Nested: true } headline ? headline.Choices.Count(choice => choice.Trial == line.Trial)
                : null);
        table.Text("failed", line => line.Trial.Failure);
        Caveat(table, results);
        return table;
    }

    // Sets may overlap, as sodp and sodp25 do; the table keeps the first column of a name.
    private static FlatTable<RowIndex> Features(
        FinishedExperiment experiment, IReadOnlyList<IReadOnlyDictionary<string, Matrix>> tables)
    {
        var (plan, variants) = (experiment.Plan, experiment.Plan.Variants.ToList());
        var table = new FlatTable<RowIndex>(
            variants.SelectMany((own, variant) => own.Rows.Select((_, row) => new RowIndex(variant, row))));
        Origin(table, experiment, row => row);
        var trials = plan.Trials.DistinctBy(trial => trial.Variant).ToList();
        Signal(table, plan, row => trials[row.Variant]);
        foreach (var (set, name) in variants.SelectMany(own =>
            own.Tables).SelectMany(one => one.Columns, (one, name) => (one.Set, name)))
        {
            var columns = variants.ConvertAll(own => own.Tables.First(one => one.Set == set).Columns.ToList().IndexOf(name));
            var values = tables.Select(own => own[set]).ToList();
            table.Number(name, at => columns[at.Variant] < 0 ? null : values[at.Variant][at.Row, columns[at.Variant]]);
        }

        return table;
    }

    private static FlatTable<SubjectLine> Subjects(ExperimentResults results)
    {
        var table = new FlatTable<SubjectLine>(
            results.Tasks.SelectMany(task =>
                task.Headline?.BySubject?.Subjects ?? [], (task, score) => new SubjectLine(task, score)));
        table.Text("task", line => NameOf(line.Task));
        table.Text("site", line => line.Score.Site);
        table.Text("subject", line => line.Score.Subject);
        table.Number("rows", line => line.Score.Confusion.Total);
        table.Number("balanced_accuracy", line => line.Score.BalancedAccuracy);
        table.Number("accuracy", line => line.Score.Confusion.Accuracy);
        ByClass(table, results.Experiment.Plan, "sensitivity", (line, label) => line.Score.Confusion.Sensitivity(label));
        Caveat(table, results);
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
        Origin(table, results.Experiment, line => new(line.Choice.Trial.Trial.Variant, line.Task.Tested.Rows[line.Row]));
        table.Text("predicted", line => line.Task.Classes[line.Headline.Rows.Predicted(line.Row)]);
        ByClass(table, results.Experiment.Plan, "score", (line, label) => line.Headline.Rows.Scores[line.Row, label]);
        Caveat(table, results);
        return table;
    }

    private static void Origin<TLine>(FlatTable<TLine> table, FinishedExperiment experiment, Func<TLine, RowIndex> indexOf)
    {
        var (rows, recordings) = (experiment.Plan.Variants.Select(own => own.Rows).ToList(), experiment.Submission.Recordings);
        int[] before = [.. rows.Select((_, variant) => rows.Take(variant).Sum(own => own.Length))];
        table.Number("row", line => before[indexOf(line).Variant] + indexOf(line).Row + 1);
        table.Text("site", line => recordings[RowOf(line).Recording].Site);
        table.Text("subject", line => recordings[RowOf(line).Recording].Subject);
        table.Text("file", line => recordings[RowOf(line).Recording].File);
        table.Number("start_s", line => RowOf(line).Origin.Seconds);
        table.Number("sample", line => RowOf(line).Origin.Sample);
        table.Text("symbol", line => RowOf(line).Origin.Symbol);
        if (experiment.Submission.Study.Events is not null)
        {
            table.Number(Column.Occurrence, line => RowOf(line).Origin.Occurrence);
        }

        table.Text("class", line => experiment.Plan.Classes[RowOf(line).Class]);

        SweepRow RowOf(TLine line) => rows[indexOf(line).Variant][indexOf(line).Row];
    }

    private static void Signal<TLine>(FlatTable<TLine> table, SweepPlan plan, Func<TLine, Trial> trialOf)
    {
        foreach (var key in plan.Trials[0].Signal?.EnumerateObject().Select(key => key.Name) ?? [])
        {
            table.Text(key, line => trialOf(line).Signal?.GetProperty(key).ToString());
        }
    }

    // A table travels without its report. The columns of a study that the first release could run stay as they were.
    private static void Caveat<TLine>(FlatTable<TLine> table, ExperimentResults results)
    {
        var study = results.Experiment.Submission.Study;
        if (study.Split.Within is null && string.Join("; ", Caveats.Labels(study)) is { Length: > 0 } caveats)
        {
            table.Text("caveat", _ => caveats);
        }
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

    private readonly record struct RowIndex(int Variant, int Row);

    private abstract record Line(TaskResults Task);

    private sealed record SubjectLine(TaskResults Task, SubjectScore Score) : Line(Task);

    private sealed record TrialLine(TaskResults Task, TrialResults Trial) : Line(Task)
    {
        public ConfusionMatrix? Matrix => Trial.Scores?.Pooled.Confusion;
    }

    private sealed record PredictionLine(TaskResults Task, Headline Headline, int Row) : Line(Task)
    {
        public SplitChoice Choice => Headline.Choices[Task.Tested.Splits[Row]];
    }
}
