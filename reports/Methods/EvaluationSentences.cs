using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Statistics;
using Biosweep.Studies.Planning;
using Biosweep.Studies.Results;
using static Biosweep.Reports.Prose;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Reports.Methods;

/// <summary>The methods paragraph on the splits, the choice among trials, and the result with whatever qualifies it.</summary>
internal static class EvaluationSentences
{
    public static IEnumerable<string> Of(ExperimentResults results)
    {
        var (submission, task) = (results.Experiment.Submission, results.Tasks[0]);
        var study = submission.Study;
        yield return Splits(study.Split, results.Experiment.Plan.Tasks[0].Splits.Count, study.Rows.Noun);

        if (task.Headline is { Scores.Pooled: { Confusion: var matrix } score } headline)
        {
            if (task.BestIsOptimistic)
            {
                yield return headline.Nested
                    ? $"Within each training set, {InnerFolds(results)} chose the configuration with the best balanced accuracy, "
                        + "which then predicted the test set (nested selection)."
                    : $"We report the configuration with the best balanced accuracy on the test data ({task.Best!.Title}); since "
                        + "the same data chose it, its scores are optimistic.";
            }

            var interval = score.Intervals?.BalancedAccuracy;
            var range = interval is null ? "" : $" (95% interval {Range(interval)})";
            yield return $"Over {Count(matrix.Total, $"test {study.Rows.Noun}")} of {Count(score.Subjects, "subject")}, balanced "
                + $"accuracy was {Percent(matrix.BalancedAccuracy)}{range} and accuracy {Percent(matrix.Accuracy)}, "
                + $"against {Percent(matrix.Baseline.Accuracy)} for always answering the largest class.";
            yield return interval is null
                ? "With one test subject, no interval could be estimated."
                : $"Intervals are percentile intervals from {Whole(Bootstrap.Resamplings)} bootstrap "
                    + "resamplings of the subjects.";
        }

        if (results.Warnings.Any(warning => warning.Kind == "confound"))
        {
            yield return "The classes were associated with circumstances of recording (a possible confound), which may "
                + "inflate these figures.";
        }

        yield return Sentence.Of(
            $"The analysis used biosweep {submission.Version.Split('+')[0]} with seed {study.Seed}.");
    }

    private static string Splits(SplitRule rule, int splits, string noun)
    {
        if (rule.Within is { } within)
        {
            return $"Within each recording, the first {Count(within.Train, noun)} of each class trained a model and the next "
                + $"{Whole(within.Test)} tested it, so the results are patient-specific and do not estimate "
                + "performance on new patients.";
        }

        var design = rule.Test is { } test
            ? $"on the recordings whose {rule.By} was {string.Join(" or ", test)} and trained on the rest"
            : rule.Folds is not null ? $"by {splits}-fold cross-validation, grouped by {rule.By} and balanced by class"
            : $"by leaving out each {rule.By} in turn ({Count(splits, "split")})";
        return $"Models were tested {design}" + (rule.SharedSubjects
            ? "; a subject could lie on both sides of a split, so the results may overstate performance on new subjects."
            : "; no subject lay on both sides of a split.");
    }

    // A small training set gets fewer folds than the usual four, so they are counted and not assumed.
    private static string InnerFolds(ExperimentResults results)
    {
        var (submission, plan) = (results.Experiment.Submission, results.Experiment.Plan);
        var (design, task) = (new SweepDesign(submission.Study, submission.Recordings, plan.Rows), plan.Tasks[0]);
        var counts = task.Splits
            .Select((split, i) => design.InnerFolds(task.Classes, split.Train.ToArray(), design.SeedOf(0, i)).Count)
            .ToList();
        var folds = counts.Min() == counts.Max() ? $"{counts[0]}" : $"up to {counts.Max()}";
        var rule = submission.Study.Split;
        return $"cross-validation on {folds} inner folds{(rule.Within is not null || rule.SharedSubjects ? "" : " of subjects")}";
    }
}
