using System.Text;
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
        string folder, ExperimentResults results, IReadOnlyList<IReadOnlyDictionary<string, ValueTable>> tables)
    {
        if (File.Exists(folder))
        {
            throw new InputException(folder, "This is a file, and the tables go into a folder.");
        }

        // Excel garbles UTF-8 that has no byte-order mark, while some readers take the mark for part of the first header. So only
        // tables that need it get it.
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: !UsersText(results).All(text => Ascii.IsValid(text)));
        var names = new List<string>();
        Save("trials.csv", ScoreTables.Trials(results).Write);
        Save("features.csv", RowTables.Features(results.Experiment, tables).Write);
        Save("predictions.csv", RowTables.Predictions(results).Write);
        if (results.Tasks.Any(task => task.Headline?.BySubject is not null))
        {
            Save("subjects.csv", ScoreTables.Subjects(results).Write);
        }

        if (results.Tasks.Any(task => task.Headline?.ByRecord is not null))
        {
            Save("records.csv", ScoreTables.Records(results).Write);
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
}
