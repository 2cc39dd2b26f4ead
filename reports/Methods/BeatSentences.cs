using Biosweep.Signals.Beats;
using Biosweep.Studies.Results;
using static Biosweep.Reports.Prose;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Reports.Methods;

/// <summary>The methods paragraph on adapting to the test patients, and on scoring detected beats and records.</summary>
internal static class BeatSentences
{
    public static IEnumerable<string> Of(ExperimentResults results)
    {
        var (study, task) = (results.Experiment.Submission.Study, results.Tasks[0]);
        if (study.Adapt is { } seconds)
        {
            yield return $"The labelled beats of the first {Plain(seconds)} s of each test recording were then added to the "
                + "training set and only the later ones were tested"
                + (study.HasInnerFolds ? ", as was done among the training subjects in the inner folds" : "")
                + ", so the results are patient-adapted and do not estimate performance on unlabelled patients.";
        }

        if (task.Headline is not { Scores.Pooled.Confusion: var matrix } headline)
        {
            yield break;
        }

        if (study.ScoresDetection)
        {
            yield return $"Beats that were detected took the annotated label within {Plain(BeatMatch.Tolerance)} ms. After "
                + $"ANSI/AAMI EC57, the test recordings' {Count(matrix.AllMissed, "missed beat")} counted as false negatives and "
                + $"their {Count(matrix.AllExtra, "extra detection")} as false positives; neither kind was trained on.";
        }

        foreach (var one in headline.Dominant)
        {
            var name = task.Classes[one.Class];
            yield return $"One subject held {Percent(one.Share)} of the test {study.Rows.Noun}s of class {name}"
                + (one.Others.Rows(one.Class) == 0 ? "."
                    : $"; its F1 was {Percent(matrix.F1(one.Class))} with them and {Percent(one.Others.F1(one.Class))} without.");
        }
    }
}
