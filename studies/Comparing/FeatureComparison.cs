using Biosweep.Learning.Evaluation;
using Biosweep.Studies.Results;

namespace Biosweep.Studies.Comparing;

/// <summary>
/// Compares the feature choices of one experiment. Each gets the result that a study of it alone would give: its own trials are
/// chosen among on each split's inner folds, so none gains by the luck of its best trial.
/// </summary>
internal static class FeatureComparison
{
    /// <summary>Null unless two choices have a result, on two subjects or more.</summary>
    public static Comparison? Of(ExperimentResults results, int index, Metric metric)
    {
        var (experiment, task) = (results.Experiment, results.Tasks[index]);
        var byChoice = task.Ranking.GroupBy(trial => trial.Trial.Features)
            .OrderBy(trials => experiment.Submission.Study.Features.ToList().IndexOf(trials.Key))
            .ToList();
        if (byChoice.Count < 2 || task.Tested.Size.Subjects < 2)
        {
            return null;
        }

        var cohort = new Cohort(experiment.Submission, experiment.Plan);
        return PairedComparison.Of(
            [
                .. from trials in byChoice
                   let selected = SelectedRows.Among(
                       experiment, index, [.. trials], variants => new(experiment.Plan, index, variants, cohort))
                   let sets = Study.SetsOf(trials.Key)
                   select new Candidate(trials.Key, experiment, selected.Rows, trials.Count()) { Sets = sets },
            ],
            metric,
            task.Classes);
    }
}
