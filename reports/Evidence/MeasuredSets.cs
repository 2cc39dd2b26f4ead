using Biosweep.Studies;
using Biosweep.Studies.Results;

namespace Biosweep.Reports.Evidence;

/// <summary>The sets that are described feature by feature. A manifest's columns are described with the participants.</summary>
internal static class MeasuredSets
{
    /// <summary>The experiment with those sets alone, under the names that figures give them.</summary>
    public static FinishedExperiment Of(FinishedExperiment experiment) => experiment with
    {
        Plan = experiment.Plan with
        {
            // A slash in a feature's name would be taken for the end of a channel's.
            Tables = [.. experiment.Plan.Tables.Where(table => !OwnSetNames.IsColumn(table.Set)).Select(table =>
                experiment.Submission.Study.IsOwn(table.Set)
                    ? table with { Columns = [.. table.Columns.Select(name => name.Replace('/', '∕'))] }
                    : table)],
        },
    };
}
