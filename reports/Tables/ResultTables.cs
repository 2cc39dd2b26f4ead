using System.Text;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;

namespace Biosweep.Reports.Tables;

/// <summary>The results as tidy tables: one kind of thing in a file, one of them on a line, one variable in a column.</summary>
internal static class ResultTables
{
    /// <summary>Reads an experiment's features from the store, and gives its tables.</summary>
    public static async Task<List<NamedFile>> LoadAsync(
        IStore store, FinishedExperiment experiment, TableFormat format, CancellationToken cancellation)
    {
        var tables = await Task.WhenAll(Enumerable.Range(0, experiment.Submission.Study.Variants)
            .Select(variant => ResultLoader.OpenTablesAsync(store, experiment.For(variant), cancellation)));
        return Of(Aggregator.Aggregate(experiment), tables, format);
    }

    /// <param name="results">The results.</param>
    /// <param name="tables">For each variant of the signal, the values of its tables by set.</param>
    /// <param name="format">The format of the files.</param>
    public static List<NamedFile> Of(
        ExperimentResults results, IReadOnlyList<IReadOnlyDictionary<string, ValueTable>> tables, TableFormat format)
    {
        var (files, isAscii) = (new List<NamedFile>(), UsersText(results).All(text => Ascii.IsValid(text)));
        Add("trials", ScoreTables.Trials(results));
        Add("features", RowTables.Features(results.Experiment, tables));
        Add("predictions", RowTables.Predictions(results));
        if (results.Tasks.Any(task => task.Headline?.BySubject is not null))
        {
            Add("subjects", ScoreTables.Subjects(results));
        }

        if (results.Tasks.Any(task => task.Headline?.ByRecord is not null))
        {
            Add("records", ScoreTables.Records(results));
        }

        return files;

        void Add<TLine>(string name, FlatTable<TLine> table) => files.Add(format == TableFormat.Csv
            ? NamedFile.OfCsv($"{name}.csv", table.Write, isAscii)
            : new($"{name}.parquet", stream => ParquetFile.WriteAsync(table, stream)));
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

internal enum TableFormat
{
    Csv,
    Parquet,
}
