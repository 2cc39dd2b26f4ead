using Biosweep.Learning;
using Biosweep.Studies;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;
using static Biosweep.Reports.Tables.SharedColumns;

namespace Biosweep.Reports.Tables;

/// <summary>The tables with a line for each row: its features, and what it was taken for.</summary>
internal static class RowTables
{
    private const int ValuesAtOnce = 1 << 19;

    public static FlatTable<FeatureLine> Features(
        FinishedExperiment experiment, IReadOnlyList<IReadOnlyDictionary<string, ValueTable>> tables)
    {
        var (plan, variants) = (experiment.Plan, experiment.Plan.Variants.ToList());
        List<string[]> names = [.. variants.Select(own => own.Tables.SelectMany(one => one.Columns).ToArray())];
        var table = new FlatTable<FeatureLine>(
            from variant in Enumerable.Range(0, variants.Count)
            from rows in Enumerable.Range(0, variants[variant].Rows.Length).Chunk(1 + (ValuesAtOnce / names[variant].Length))
            let values = ValueTable.Take([.. variants[variant].Tables.Select(one => tables[variant][one.Set])], rows)
            from row in rows
            select new FeatureLine(new(variant, row), values, row - rows[0]));
        Origin(table, experiment, line => line.Index);
        var trials = plan.Trials.DistinctBy(trial => trial.Variant).ToList();
        Signal(table, plan, line => trials[line.Index.Variant]);

        // Sets may overlap, as sodp and sodp25 do; the table keeps the first column of a name.
        var places = names.ConvertAll(own =>
            own.Index().DistinctBy(one => one.Item).ToDictionary(one => one.Item, one => one.Index));
        foreach (var name in names.SelectMany(own => own))
        {
            var columns = places.ConvertAll(own => own.GetValueOrDefault(name, -1));
            table.Number(name, line =>
                columns[line.Index.Variant] is >= 0 and var column && !variants[line.Index.Variant].Rows[line.Index.Row].IsMissed
                    ? line.Values[line.Row, column]
                    : null);
        }

        return table;
    }

    public static FlatTable<PredictionLine> Predictions(ExperimentResults results)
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
        table.Whole("trial", line => line.Choice.Trial.Number);
        Origin(table, results.Experiment, line => new(line.Choice.Trial.Trial.Variant, line.Task.Tested.Rows[line.Row]));
        table.Text("predicted", line => line.Predicted);
        ByClass(table, results.Experiment.Plan, "score", (line, label) =>
            line.Predicted is null ? null : line.Headline.Rows.Scores[line.Row, label]);
        Caveat(table, results);
        return table;
    }

    private static void Origin<TLine>(FlatTable<TLine> table, FinishedExperiment experiment, Func<TLine, RowIndex> indexOf)
    {
        var (rows, recordings) = (experiment.Plan.Variants.Select(own => own.Rows).ToList(), experiment.Submission.Recordings);
        int[] before = [.. rows.Select((_, variant) => rows.Take(variant).Sum(own => own.Length))];

        // A table's line has a time or a sample, and no rate to tell the other by.
        var isLine = experiment.Submission.Study.Rows.Kind == RowKind.Row;
        table.Whole("row", line => before[indexOf(line).Variant] + indexOf(line).Row + 1);
        table.Text("site", line => recordings[RowOf(line).Recording].Site);
        table.Text("subject", line => recordings[RowOf(line).Recording].Subject);
        table.Text("file", line => recordings[RowOf(line).Recording].File);
        table.Number("start_s", line => RowOf(line).Origin.Seconds);
        table.Whole("sample", line => RowOf(line).IsMissed || (isLine && !double.IsNaN(RowOf(line).Origin.Seconds))
            ? null
            : RowOf(line).Origin.Sample);
        table.Text("symbol", line => RowOf(line).Origin.Symbol);
        if (experiment.Submission.Study.Events is not null)
        {
            table.Whole(Column.Occurrence, line => RowOf(line).Origin.Occurrence);
        }

        table.Text("class", line => RowOf(line).IsExtra ? null : experiment.Plan.Classes[RowOf(line).Class]);
        if (experiment.Submission.Study.ScoresDetection)
        {
            table.Text("detection", line => RowOf(line).IsMissed ? "missed" : RowOf(line).IsExtra ? "extra" : "matched");
        }

        SweepRow RowOf(TLine line) => rows[indexOf(line).Variant][indexOf(line).Row];
    }

    /// <summary>A row of one variant of the signal.</summary>
    public readonly record struct RowIndex(int Variant, int Row);

    /// <summary>That row, and its place among the values of a few.</summary>
    public sealed record FeatureLine(RowIndex Index, Matrix Values, int Row);

    public sealed record PredictionLine(TaskResults Task, Headline Headline, int Row) : Line(Task)
    {
        public SplitChoice Choice => Headline.Choices[Task.Tested.Splits[Row]];

        /// <summary>Null for a missed beat.</summary>
        public string? Predicted => Task.Classes.ElementAtOrDefault(Headline.Rows.Predicted(Row));
    }
}
