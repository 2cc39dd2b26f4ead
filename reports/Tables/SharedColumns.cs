using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using Biosweep.Studies.Text;

namespace Biosweep.Reports.Tables;

/// <summary>The columns that several tables have.</summary>
internal static class SharedColumns
{
    public static void Signal<TLine>(FlatTable<TLine> table, SweepPlan plan, Func<TLine, Trial> trialOf)
    {
        foreach (var key in plan.Trials[0].Signal?.EnumerateObject().Select(key => key.Name) ?? [])
        {
            table.Text(key, line => trialOf(line).Signal?.GetProperty(key).ToString());
        }
    }

    // A table travels without its report. The columns of a study that the first release could run stay as they were.
    public static void Caveat<TLine>(FlatTable<TLine> table, ExperimentResults results)
    {
        var study = results.Experiment.Submission.Study;
        if (study.Split.Within is null && string.Join("; ", Caveats.Labels(study)) is { Length: > 0 } caveats)
        {
            table.Text("caveat", _ => caveats);
        }
    }

    // Every task shares the columns of all the classes, and a pair leaves the others empty.
    public static void ByClass<TLine>(FlatTable<TLine> table, SweepPlan plan, string metric, Func<TLine, int, double?> value)
        where TLine : Line
    {
        foreach (var name in plan.Classes)
        {
            table.Number($"{metric}_{name}", line =>
                Array.IndexOf(line.Task.Classes, name) is >= 0 and var i ? value(line, i) : null);
        }
    }

    public static string NameOf(TaskResults task) => string.Join(" vs ", task.Classes);
}

/// <summary>A line of a table that covers every task.</summary>
internal abstract record Line(TaskResults Task);
