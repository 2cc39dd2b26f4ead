using System.Text;
using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Studies;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;

namespace Biosweep.Reports.Tables;

/// <summary>The results as tidy tables: one kind of thing in a file, one of them on a line, one variable in a column.</summary>
internal static class ResultsCsv
{
    public static IReadOnlyList<string> FileNames { get; } = ["trials.csv", "features.csv", "predictions.csv"];

    private static string[] RowColumns => ["row", "site", "subject", "file", "start_s", "sample", "symbol", "class"];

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
        Save(FileNames[0], csv => WriteTrials(csv, results));
        Save(FileNames[1], csv => WriteFeatures(csv, results, tables));
        Save(FileNames[2], csv => WritePredictions(csv, results));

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

    private static void WriteTrials(CsvWriter csv, ExperimentResults results)
    {
        var plan = results.Experiment.Plan;
        var parameters = plan.Trials.SelectMany(trial => trial.Point.Settings)
            .Select(setting => setting.Name).Distinct().ToList();
        string[] metrics = ["sensitivity", "specificity", "precision", "f1"];
        WriteHeader(csv,
        [
            "task", "trial", "model", "features", .. parameters,
            "balanced_accuracy", "accuracy", "baseline_accuracy", "macro_f1", "auc",
            .. metrics.SelectMany(metric => plan.Classes.Select(name => $"{metric}_{name}")),
            "ties_with_best", "splits_chosen", "failed",
        ]);
        foreach (var task in results.Tasks)
        {
            var labels = LabelsIn(task, plan.Classes);
            var choices = task.Headline is { Nested: true } headline ? headline.Choices : null;
            foreach (var trial in task.Trials)
            {
                csv.Text(NameOf(task));
                csv.Number(trial.Number);
                csv.Text(trial.Trial.Model);
                csv.Text(trial.Trial.Features);
                parameters.ForEach(name => csv.Text(trial.Trial.Point.Find(name)?.Text));
                WriteScore(csv, trial.Scores?.Pooled, labels);
                csv.Text(trial.Scores is null ? null : trial.TiesWithBest ? "TRUE" : "FALSE");
                csv.Number(choices?.Count(choice => choice.Trial == trial));
                csv.Text(trial.Failure);
                csv.EndRow();
            }
        }
    }

    private static void WriteScore(CsvWriter csv, Score? score, int[] labels)
    {
        var matrix = score?.Confusion;
        csv.Number(matrix?.BalancedAccuracy);
        csv.Number(matrix?.Accuracy);
        csv.Number(matrix?.Baseline.Accuracy);
        csv.Number(matrix?.MacroF1);
        csv.Number(score?.Auc);
        WriteByClass(csv, labels, label => matrix?.Sensitivity(label));
        WriteByClass(csv, labels, label => matrix?.Specificity(label));
        WriteByClass(csv, labels, label => matrix?.Precision(label));
        WriteByClass(csv, labels, label => matrix?.F1(label));
    }

    private static void WriteFeatures(CsvWriter csv, ExperimentResults results, IReadOnlyDictionary<string, Matrix> tables)
    {
        // Sets may overlap, as sodp and sodp25 do, and a header must not repeat.
        var (plan, names, columns) = (results.Experiment.Plan, new List<string>(), new List<Func<int, double>>());
        foreach (var table in plan.Tables)
        {
            foreach (var (column, name) in table.Columns.Index().Where(entry => !names.Contains(entry.Item)))
            {
                var values = tables[table.Set];
                names.Add(name);
                columns.Add(row => values[row, column]);
            }
        }

        WriteHeader(csv, [.. RowColumns, .. names]);
        for (var row = 0; row < plan.Rows.Length; row++)
        {
            WriteOrigin(csv, results, row);
            foreach (var column in columns)
            {
                csv.Number(column(row));
            }

            csv.EndRow();
        }
    }

    private static void WritePredictions(CsvWriter csv, ExperimentResults results)
    {
        var classes = results.Experiment.Plan.Classes;
        WriteHeader(
            csv, ["task", "result", "split", "trial", .. RowColumns, "predicted", .. classes.Select(name => $"score_{name}")]);
        foreach (var task in results.Tasks)
        {
            var (name, labels) = (NameOf(task), LabelsIn(task, classes));
            for (var row = 0; task.Headline is { } headline && row < task.Tested.Rows.Length; row++)
            {
                var choice = headline.Choices[task.Tested.Splits[row]];
                csv.Text(name);
                csv.Text(headline.Nested ? "selected" : task.BestIsOptimistic ? "optimistic" : "only trial");
                csv.Text(choice.Split);
                csv.Number(choice.Trial.Number);
                WriteOrigin(csv, results, task.Tested.Rows[row]);
                csv.Text(task.Classes[headline.Rows.Predicted(row)]);
                WriteByClass(csv, labels, label => headline.Rows.Scores[row, label]);
                csv.EndRow();
            }
        }
    }

    private static void WriteOrigin(CsvWriter csv, ExperimentResults results, int index)
    {
        var row = results.Experiment.Plan.Rows[index];
        var recording = results.Experiment.Submission.Recordings[row.Recording];
        csv.Number(index + 1);
        csv.Text(recording.Site);
        csv.Text(recording.Subject);
        csv.Text(recording.File);
        csv.Number(row.Origin.Seconds);
        csv.Number(row.Origin.Sample);
        csv.Text(row.Origin.Symbol);
        csv.Text(results.Experiment.Plan.Classes[row.Class]);
    }

    private static void WriteHeader(CsvWriter csv, string[] names)
    {
        Array.ForEach(names, csv.Text);
        csv.EndRow();
    }

    // Every task shares the columns of all the classes, and a pair leaves the others empty.
    private static void WriteByClass(CsvWriter csv, int[] labels, Func<int, double?> value)
    {
        foreach (var label in labels)
        {
            csv.Number(label < 0 ? null : value(label));
        }
    }

    private static int[] LabelsIn(TaskResults task, IReadOnlyList<string> classes) =>
        [.. classes.Select(name => task.Classes.ToList().IndexOf(name))];

    private static string NameOf(TaskResults task) => string.Join(" vs ", task.Classes);
}
