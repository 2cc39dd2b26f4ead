using Biosweep.Learning.Kernels;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;

namespace Biosweep.Reports.Evidence;

/// <summary>Leaves missed and extra beats out of what describes features by class, since they lack one or the other.</summary>
internal static class CompleteRows
{
    /// <summary>The experiment and its tables with the other rows alone. The splits' row numbers do not hold for these.</summary>
    public static (FinishedExperiment Experiment, IReadOnlyDictionary<string, ValueTable> Tables) Of(
        FinishedExperiment experiment, IReadOnlyDictionary<string, ValueTable> tables)
    {
        if (!experiment.Submission.Study.ScoresDetection)
        {
            return (experiment, tables);
        }

        var rows = experiment.Plan.Rows;
        int[] kept = [.. Enumerable.Range(0, rows.Length).Where(row => rows[row].IsComplete)];
        return (
            experiment with { Plan = experiment.Plan with { Rows = Array.ConvertAll(kept, row => rows[row]) } },
            tables.ToDictionary(table => table.Key, ValueTable (table) => new SomeRows(table.Value, kept)));
    }

    private sealed class SomeRows(ValueTable table, int[] kept) : ValueTable(table.Columns)
    {
        public override void CopyTo(ReadOnlySpan<int> rows, Span<double> target, int stride) =>
            table.CopyTo(Indexes.Pick(kept, rows), target, stride);
    }
}
