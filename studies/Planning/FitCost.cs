using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;

namespace Biosweep.Studies.Planning;

/// <summary>What a job is expected to take, within a factor of about three. No result depends on it.</summary>
/// <param name="Seconds">Of one core.</param>
/// <param name="Bytes">The rows that it takes from the tables, as much again for the model, lists of rows, and scores.</param>
internal sealed record FitCost(double Seconds, long Bytes)
{
    /// <summary>A call and two requests to the store.</summary>
    private const double JobSeconds = 0.001;

    /// <summary>Taking, checking and scaling a value, and dealing a row into folds.</summary>
    private const double ValueNanoseconds = 3, RowNanoseconds = 30;

    /// <summary>The lists in which a training row stands, and the copies of a score on its way to the store.</summary>
    private const double RowBytes = 128, ScoreCopies = 3;

    public static FitCost Of(Study study, SweepPlan plan, FitJob job)
    {
        if (job.Permutation is not null)
        {
            return Together(plan.Jobs.Where(other => other.Permutation is null && other.Task == job.Task)
                .Select(other => Of(study, plan, other)));
        }

        var trial = plan.Trials[job.Trials[0]];
        var own = plan.For(trial.Variant);
        return Of(study, plan.Trials, own.Tasks[job.Task], job, own.WidthOf(trial.Features));
    }

    /// <summary>For a job that is no permutation, whose trials have so many columns.</summary>
    public static FitCost Of(Study study, IReadOnlyList<Trial> trials, SweepTask task, FitJob job, int columns)
    {
        var (model, split) = (ModelCatalogue.Find(trials[job.Trials[0]].Model)!, task.Splits[job.Split]);
        GridPoint[] points = [.. job.Trials.Select(trial => trials[trial].Point)];
        var outer = new FitSize(split.Train.Count(), split.Test.Count(), columns, task.Classes.Count);
        var held = outer.Train / Splitter.InnerFolds;
        var inner = outer with { Train = outer.Train - held, Test = held };
        var isShared = SubjectScatters.Serve(study, model.Name, task, columns);
        var folds = job.Inner || study.HasScoreSteps ? Splitter.InnerFolds : 0;
        var nanoseconds = (job.Inner ? 0 : Cost(outer)) + folds * Cost(inner);
        var scores = ScoreCopies * points.Length * outer.Classes * (job.Inner ? outer.Train : outer.Test);
        var values = 2 * columns * (outer.Train + outer.Test) + scores;
        return new(JobSeconds + 1e-9 * nanoseconds, (long)(sizeof(double) * values + RowBytes * outer.Train));

        double Cost(FitSize size)
        {
            // Adding a subject's scatter costs about as much as two rows of each class.
            var fitted = isShared ? size with { Train = 2.0 * task.Splits.Count * size.Classes } : size;
            return model.Cost(points, fitted) + RowNanoseconds * (size.Train + size.Test)
                + ValueNanoseconds * columns * (fitted.Train + size.Test);
        }
    }

    /// <summary>Of jobs that run one after another.</summary>
    public static FitCost Together(IEnumerable<FitCost> costs) =>
        costs.Aggregate(new FitCost(0, 0), (sum, cost) => new(sum.Seconds + cost.Seconds, Math.Max(sum.Bytes, cost.Bytes)));
}
