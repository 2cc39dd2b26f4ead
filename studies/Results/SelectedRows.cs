using Biosweep.Learning.Evaluation;

namespace Biosweep.Studies.Results;

/// <summary>A task's test rows, each split's being predicted by the trial that it chose.</summary>
/// <param name="Choices">By split.</param>
/// <param name="Tested">The rows.</param>
/// <param name="Rows">Their scores, row for row.</param>
internal sealed record SelectedRows(IReadOnlyList<SplitChoice> Choices, TestedRows Tested, ScoredRows Rows)
{
    /// <summary>Without nested selection every split takes the best trial.</summary>
    /// <param name="experiment">The experiment.</param>
    /// <param name="task">An index into its tasks.</param>
    /// <param name="ranking">The trials to choose from, the best first. None has failed.</param>
    /// <param name="testedOf">The test rows, given each split's variant of the signal.</param>
    /// <param name="room">An array that the scores may take.</param>
    public static SelectedRows Among(
        FinishedExperiment experiment, int task, IReadOnlyList<TrialResults> ranking, Func<int[], TestedRows> testedOf,
        double[]? room = null)
    {
        var (splits, outcomes) = (experiment.Plan.Tasks[task].Splits, experiment.Outcomes[task]);
        var (choices, chosen) = (new SplitChoice[splits.Count], new SplitOutcome[splits.Count]);
        List<TrialResults> inOrder = [.. ranking.OrderBy(trial => trial.Number)];
        for (var split = 0; split < choices.Length; split++)
        {
            // Looks at merits alone, which come from training rows. A lone trial needs none.
            var trial = experiment.Submission.Study.Nested
                ? inOrder[Selection.Choose(inOrder.ConvertAll(one => (double?)(outcomes[one.Number - 1][split].Merit ?? 0)))]
                : ranking[0];
            chosen[split] = outcomes[trial.Number - 1][split];
            choices[split] = new(splits[split].Name, trial, chosen[split].Merit) { Threshold = chosen[split].Threshold };
        }

        var tested = testedOf(Array.ConvertAll(choices, choice => choice.Trial.Trial.Variant));
        var bySplit = Array.ConvertAll(choices, choice => experiment.Scores[task][choice.Trial.Number - 1]);
        room ??= [];
        return new(choices, tested, tested.Scored(TrialScores.Join(bySplit, ref room), chosen));
    }
}
