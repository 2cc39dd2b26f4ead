using System.Collections.Concurrent;
using Biosweep.Learning.Models;

namespace Biosweep.Studies.Planning;

/// <summary>
/// Shares work between the splits that leave one subject out. Each subject's rows are measured once, and a fit adds up those of
/// its training subjects. Nothing is subtracted, so no test row reaches a fit even by rounding.
/// </summary>
internal sealed class SubjectScatters
{
    private const int LeastSplits = 10;
    private const int LeastRowsOfClass = 8;
    private const long MostBytes = 64 << 20;

    private readonly ConcurrentDictionary<SubjectRows, ClassScatter> _measured = [];

    /// <summary>Whether a model's fits can share, and gain by it. It depends on the study alone, never on the machine.</summary>
    /// <param name="study">The study.</param>
    /// <param name="model">The model's name.</param>
    /// <param name="task">The task of all the classes.</param>
    /// <param name="columns">Those of the trial's features.</param>
    public static bool Serve(Study study, string model, SweepTask task, int columns) =>
        ModelCatalogue.Find(model) is IScatterModel
        && study is { Screen: null, ScoresDetection: false, Adapt: null } && !study.FeatureColumns.Any()
        && study.Split is { By: Column.Subject, Folds: null, Per: null, Within: null, SharedSubjects: false }
        && task.Splits.Count >= LeastSplits
        && task.Splits[0].Train.Count() >= (long)LeastRowsOfClass * task.Splits.Count * task.Classes.Count
        && (double)sizeof(double) * task.Splits.Count * task.Classes.Count * columns * columns <= MostBytes;

    public static bool Serve(Study study, SweepPlan plan, Trial trial) =>
        plan.For(trial.Variant) is var own && Serve(study, trial.Model, own.Tasks[0], own.WidthOf(trial.Features));

    /// <summary>The scatter of some whole subjects' rows.</summary>
    /// <param name="table">Names the values and labels that <paramref name="take"/> gives.</param>
    /// <param name="subjects">Each subject's rows.</param>
    /// <param name="take">Gives some rows.</param>
    public ClassScatter Of(string table, IEnumerable<ArraySegment<int>> subjects, Func<int[], TrainingSet> take)
    {
        return ClassScatter.Sum([.. subjects.Select(Measure)]);

        ClassScatter Measure(ArraySegment<int> rows) =>
            _measured.GetOrAdd(new(table, rows[0], rows.Count), _ => ClassScatter.Of(take([.. rows])));
    }

    private sealed record SubjectRows(string Table, int First, int Count);
}
