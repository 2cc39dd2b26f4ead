using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Statistics;
using Biosweep.Studies;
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
        var (study, metric) = (submission.Study, submission.Study.Metric);
        yield return Splits(study, results.Experiment.Plan.Tasks[0].Splits.Count);
        foreach (var sentence in BeatSentences.Of(results))
        {
            yield return sentence;
        }

        if (task.Headline is { Scores.Pooled: { Confusion: var matrix } score } headline)
        {
            if (task.BestIsOptimistic)
            {
                yield return study.Nested
                    ? $"Within each training set, {InnerFolds(results)} chose the configuration with the best {metric.Title}, "
                        + "which then predicted the test set (nested selection)."
                    : $"We report the configuration with the best {metric.Title} on the test data ({task.Best!.Title}); since "
                        + "the same data chose it, its scores are optimistic.";
            }

            var interval = metric.IntervalOf(score);
            var beside = metric.Companion();
            var range = interval is null ? "" : $" (95% interval {Range(metric, interval)})";
            yield return $"Over {Count(matrix.Total, $"test {study.Rows.Noun}")} of {Count(score.Subjects, "subject")}, "
                + $"{metric.Title} was {metric.Text(score)}{range} and {beside.Title} {beside.Text(score)}, "
                + $"against {beside.Text(score.Baseline)} for always answering the largest class.";
            if (headline.BySubject is { Deviation: { } deviation } subjects)
            {
                yield return $"The subjects' own balanced accuracies had a mean of {Percent(subjects.Mean)} and a standard "
                    + $"deviation of {Points(deviation)}.";
            }

            yield return score.Subjects < 2 ? "With one test subject, no interval could be estimated."
                : study.JackknifeIntervals
                    ? "Intervals are Wilson intervals with an effective sample size, from a jackknife that left out each subject."
                : $"Intervals are percentile intervals from {Whole(Bootstrap.Resamplings)} bootstrap "
                    + "resamplings of the subjects.";
        }

        foreach (var sentence in EvidenceSentences.Of(results, () => InnerFolds(results)))
        {
            yield return sentence;
        }

        if (results.Warnings.Any(warning => warning.Kind == "confound"))
        {
            yield return "The classes were associated with circumstances of recording (a possible confound), which may "
                + "inflate these figures.";
        }

        yield return Sentence.Of(
            $"The analysis used biosweep {submission.Version.Split('+')[0]} with seed {study.Seed}.");
    }

    private static string Splits(Study study, int splits)
    {
        var (rule, noun) = (study.Split, study.Rows.Noun);
        if (rule.Within is { } within)
        {
            return $"Within each recording, the first {Count(within.Train, noun)} of each class trained a model and the next "
                + $"{Whole(within.Test)} tested it, so the results are patient-specific and do not estimate "
                + "performance on new patients.";
        }

        var tested = $"on the {(rule.By == Column.Occurrence ? "events" : "recordings")} whose {rule.By} was "
            + $"{string.Join(" or ", rule.Test ?? [])} and trained on the rest";
        if (rule.Per is not null)
        {
            var own = rule.Test is not null ? tested
                : rule.Folds is { } folds ? $"by {folds}-fold cross-validation, grouped by {rule.By} and balanced by class"
                : $"by leaving out each {rule.By} in turn";
            return $"Each subject had models of their own, which were tested {own} ({Count(splits, "split")} in all), so the "
                + "results are patient-specific and do not estimate performance on new subjects.";
        }

        var design = rule.Test is not null ? tested
            : rule.Folds is not null ? $"by {splits}-fold cross-validation, grouped by {rule.By} and balanced by class"
            : $"by leaving out each {rule.By} in turn ({Count(splits, "split")})";
        return $"Models were tested {design}" + (rule.SharedSubjects
            ? "; a subject could lie on both sides of a split, so the results may overstate performance on new subjects."
            : study.Adapt is null ? "; no subject lay on both sides of a split." : ".");
    }

    // A small training set gets fewer folds than the usual four, so they are counted and not assumed.
    private static string InnerFolds(ExperimentResults results)
    {
        var (submission, plan) = (results.Experiment.Submission, results.Experiment.Plan);
        var (design, task) = (new SweepDesign(submission.Study, submission.Recordings, plan.Rows), plan.Tasks[0]);
        var counts = task.Splits.Select((split, i) => design.CountInnerFolds(task.Classes, split, design.SeedOf(0, i))).ToList();
        var folds = counts.Min() == counts.Max() ? $"{counts[0]}" : $"up to {counts.Max()}";
        var rule = submission.Study.Split;
        return $"cross-validation on {folds} inner folds"
            + (rule.Per is not null ? $" that kept each {Undivided()} whole"
                : rule.Within is not null || rule.SharedSubjects ? "" : " of subjects");

        string Undivided()
        {
            var byValue = task.Splits.Select(split => split.Train.ToArray())
                .Select(train => PerSubject.InnerValues(design.LayoutOf(task.Classes, train)))
                .Count(values => values is not null);
            var part = submission.Study.Events is null ? "recording" : "event";
            return byValue == 0 ? part : byValue == counts.Count ? rule.By! : $"{rule.By} (or, where there were too few, {part})";
        }
    }
}
