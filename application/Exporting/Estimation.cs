using Biosweep.Learning.Evaluation;
using Biosweep.Studies;
using Biosweep.Studies.Results;

namespace Biosweep.Application.Exporting;

/// <summary>Picks the experiment's figure that best describes an exported model, and says what it does not measure.</summary>
internal static class Estimation
{
    public static Estimate Of(Study study, TaskResults task, TrialResults trial, bool bySelection, bool forOneSubject)
    {
        // The nested result measures selecting and then fitting. It says nothing of a trial that was picked in another way.
        var headline = task.Headline!;
        var kind = !task.BestIsOptimistic ? Estimate.OnlyTrial
            : bySelection && headline.Nested ? Estimate.Selected
            : Estimate.Optimistic;
        var score = kind == Estimate.Optimistic ? trial.Scores!.Pooled : headline.Scores.Pooled;
        List<string> caveats = [.. Caveats.Sentences(study), .. Differences(study, forOneSubject)];
        return new(kind, score.Confusion.BalancedAccuracy, score.Intervals?.BalancedAccuracy, study.PatientSpecific)
        {
            Caveats = study.Split.Within is null && caveats.Count > 0 ? caveats : null,
            Metric = task.Metric == Metric.BalancedAccuracy ? null
                : new(task.Metric.Name, task.Metric.Of(score), task.Metric.IntervalOf(score)),
        };
    }

    private static IEnumerable<string> Differences(Study study, bool forOneSubject)
    {
        if (study.Split.Per is not null && !forOneSubject)
        {
            yield return "This model is fitted on all the subjects at once, which that figure does not measure; `--subject` fits "
                + "on one.";
        }

        if (study.Adapt is not null)
        {
            yield return "This model does not adapt to a new recording; the study without `adapt` measures it.";
        }
    }
}
