using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Planning;

/// <summary>One experiment's plan and tables in memory, and the fitting of its jobs. Safe to use from many threads.</summary>
internal sealed class FitContext(Submission submission, SweepPlan plan, Func<StoredTable, Task<Matrix>> load)
{
    private readonly Dictionary<string, Task<Matrix>> _tables = [];

    public SweepPlan Plan => plan;

    public SweepDesign Design { get; } = new(submission.Study, submission.Recordings, plan.Rows);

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
            : await load(plan.Tables.First(table => table.Set == features));
    }

    /// <summary>Fits a job on its trials' table. Test rows are read only to be scored, and their labels not at all.</summary>
    public FitResult Fit(FitJob job, Matrix table, Workers workers)
    {
        var (classes, split) = (plan.Tasks[job.Task].Classes, plan.Tasks[job.Task].Splits[job.Split]);
        var model = ModelCatalogue.Find(plan.Trials[job.Trials[0]].Model)!;
        GridPoint[] grid = [.. job.Trials.Select(trial => plan.Trials[trial].Point)];
        var options = new FitOptions
        {
            Seed = Design.SeedOf(job.Task, job.Split),
            Screen = submission.Study.Screen,
            Workers = workers,
        };

        var train = split.Train.ToArray();
        var training = TrainingSetOf(classes, train, table);
        return job.Inner
            ? new([], Selection.Merits(model, training, Design.InnerFolds(classes, train, options.Seed), grid, options))
            : new(model.Sweep(training, table.TakeRows(split.Test.ToArray()), grid, options), []);
    }

    public TrainingSet TrainingSetOf(IReadOnlyList<int> classes, int[] rows, Matrix table)
    {
        var layout = Design.LayoutOf(classes, rows);
        return new(table.TakeRows(rows), layout.Labels, layout.Classes);
    }
}

/// <summary>What a job gives for each of its trials: test scores or, from inner folds, a merit.</summary>
internal sealed record FitResult(IReadOnlyList<Prediction> Predictions, double[] Merits);
