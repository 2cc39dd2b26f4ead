using Biosweep.Learning;
using Biosweep.Studies.Results;

namespace Biosweep.Reports.Evidence;

/// <summary>Leaves missed and extra beats out of what describes features by class, since they lack one or the other.</summary>
internal static class CompleteRows
{
    /// <summary>The experiment and its tables with the other rows alone. The splits' row numbers do not hold for these.</summary>
    public static (FinishedExperiment Experiment, IReadOnlyDictionary<string, Matrix> Tables) Of(
        FinishedExperiment experiment, IReadOnlyDictionary<string, Matrix> tables)
    {
        if (!experiment.Submission.Study.ScoresDetection)
        {
            return (experiment, tables);
        }

        var rows = experiment.Plan.Rows;
        int[] kept = [.. Enumerable.Range(0, rows.Length).Where(row => rows[row].IsComplete)];
        return (
            experiment with { Plan = experiment.Plan with { Rows = Array.ConvertAll(kept, row => rows[row]) } },
            tables.ToDictionary(table => table.Key, table => table.Value.TakeRows(kept)));
    }
}
