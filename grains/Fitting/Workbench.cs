using Biosweep.Grains.Experiments;
using Biosweep.Grains.Planning;
using Biosweep.Grains.Studies;
using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Storage.Stores;

namespace Biosweep.Grains.Fitting;

/// <summary>One experiment's plan and tables in memory, and the fitting of its units. Safe to use from many threads.</summary>
internal sealed class Workbench(IStore store, Submission submission, SweepPlan plan)
{
    private readonly Dictionary<string, Task<Matrix>> _tables = [];

    public SweepPlan Plan => plan;

    public SweepDesign Design { get; } = new(submission.Study, submission.Recordings, plan.Rows);

    public static async Task<Workbench> OpenAsync(IStore store, string experiment, string plan)
    {
        var experiments = new ExperimentStore(store);
        return new(
            store,
            await experiments.ReadSubmissionAsync(experiment, CancellationToken.None),
            await experiments.ReadPlanAsync(plan, CancellationToken.None));
    }

    /// <summary>The table of one set, or of several joined by <c>+</c>. It is read when first needed, and only once.</summary>
    public Task<Matrix> TableAsync(string features)
    {
        lock (_tables)
        {
            return _tables.TryGetValue(features, out var table) && !table.IsFaulted
                ? table
                : _tables[features] = Task.Run(LoadAsync);
        }

        async Task<Matrix> LoadAsync() => Study.SetsOf(features) is { Length: > 1 } sets
            ? Matrix.Join(await Task.WhenAll(sets.Select(TableAsync)))
            : await TableFile.ReadAsync(store, plan.Tables.First(table => table.Set == features).Key, CancellationToken.None);
    }

    /// <summary>Fits a unit on its trials' table. Test rows are read only to be scored, and their labels not at all.</summary>
    public UnitResult Fit(Unit unit, Matrix table, Workers workers)
    {
        var (classes, split) = (plan.Tasks[unit.Task].Classes, plan.Tasks[unit.Task].Splits[unit.Split]);
        var model = ModelCatalogue.Find(plan.Trials[unit.Trials[0]].Model)!;
        GridPoint[] grid = [.. unit.Trials.Select(trial => plan.Trials[trial].Point)];
        var options = new FitOptions
        {
            Seed = Design.SeedOf(unit.Task, unit.Split),
            Screen = submission.Study.Screen,
            Workers = workers,
        };

        var train = split.Train.ToArray();
        var training = TrainingSetOf(classes, train, table);
        return unit.Inner
            ? new([], Selection.Merits(model, training, Design.InnerFolds(classes, train, options.Seed), grid, options))
            : new(model.Sweep(training, table.TakeRows(split.Test.ToArray()), grid, options), []);
    }

    public TrainingSet TrainingSetOf(IReadOnlyList<int> classes, int[] rows, Matrix table)
    {
        var layout = Design.LayoutOf(classes, rows);
        return new(table.TakeRows(rows), layout.Labels, layout.Classes);
    }
}
