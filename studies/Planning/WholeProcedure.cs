using Biosweep.Learning;
using Biosweep.Learning.Evaluation;

namespace Biosweep.Studies.Planning;

/// <summary>
/// A task from its splits to its headline figure, in one piece, as a permutation repeats it. Only the trial that a split chooses
/// predicts its test rows, since no other figure is wanted.
/// </summary>
internal sealed class WholeProcedure(
    Study study, FitContext context, int task, IReadOnlyList<TrialGroup> groups, Workers workers)
{
    /// <exception cref="ArgumentException">No trial could be fitted.</exception>
    public double Run()
    {
        int[] splits = [.. Enumerable.Range(0, context.Plan.Tasks[task].Splits.Count)];
        return (study.Selects ? Selected(splits) : Best(splits))
            ?? throw new ArgumentException("No trial could be fitted and scored with these labels.");
    }

    private double? Selected(int[] splits)
    {
        // A trial that fails on any split is chosen on none.
        var rated = groups.Select(group => (Group: group, Results: TryFit(group, splits, inner: true)))
            .Where(one => one.Results is not null)
            .SelectMany(one => one.Group.Trials.Select((trial, i) => (
                Alone: one.Group with { Trials = [trial] }, Merits: one.Results!.ConvertAll(result => result.Merits[i]))))
            .OrderBy(one => one.Alone.Trials[0])
            .ToList();
        return rated.Count == 0 ? null : Measure(splits.Select(split =>
        {
            var chosen = rated[Selection.Choose(rated.ConvertAll(one => (double?)one.Merits[split]))].Alone;
            return Scored(chosen, split, Fit(chosen, split, inner: false), 0);
        }));
    }

    private double? Best(int[] splits) => groups.Max(group => TryFit(group, splits, inner: false) is { } results
        ? group.Trials.Select((_, i) => Measure(splits.Select(split => Scored(group, split, results[split], i)))).Max()
        : null);

    private List<FitResult>? TryFit(TrialGroup group, int[] splits, bool inner)
    {
        try
        {
            return [.. splits.Select(split => Fit(group, split, inner))];
        }
        catch (Exception fault) when (fault is ArgumentException or ArithmeticException)
        {
            return null;
        }
    }

    private FitResult Fit(TrialGroup group, int split, bool inner) =>
        context.Fit(new(Key: "", task, split, group.Trials, inner), group.Tables, workers);

    private ScoredRows Scored(TrialGroup group, int split, FitResult result, int index)
    {
        var plan = context.Plan.For(context.Plan.Trials[group.Trials[index]].Variant);
        var (classes, test) = (plan.Tasks[task].Classes.ToList(), plan.Tasks[task].Splits[split].Test.ToArray());
        var labels = Array.ConvertAll(test, row => classes.IndexOf(plan.Rows[row].Class));
        return new ScoredRows(labels, [], result.Predictions[index].Scores).DecidedBy(result.Predictions[index].Threshold);
    }

    private double? Measure(IEnumerable<ScoredRows> bySplit) => study.Metric.Measure(ScoredRows.Join([.. bySplit]));
}

/// <summary>Trials that share work, as indexes into the plan's, with their tables.</summary>
internal sealed record TrialGroup(IReadOnlyList<int> Trials, ValueTable[] Tables);
