using Biosweep.Studies.Results;
using static Biosweep.Studies.Text.NumberText;
using static Biosweep.Wording;

namespace Biosweep.Reports.Methods;

/// <summary>The methods paragraph on calibration, the threshold, comparisons and the permutation test.</summary>
internal static class EvidenceSentences
{
    /// <param name="results">The results.</param>
    /// <param name="innerFolds">Describes the inner folds.</param>
    public static IEnumerable<string> Of(ExperimentResults results, Func<string> innerFolds)
    {
        var (study, headline) = (results.Experiment.Submission.Study, results.Tasks[0].Headline);
        if (study.Calibrate)
        {
            var outcome = headline?.Calibration is { } got ? $"; on the test rows, the Brier score was {Area(got.Brier)}" : "";
            yield return "Scores were calibrated into probabilities by logistic scaling, fitted within each training set to the "
                + $"predictions of {innerFolds()}{outcome}.";
        }

        if (study.Threshold is { } rule)
        {
            var outcome = headline?.Threshold is { } got
                ? $"; on the test rows, sensitivity was {Percent(got.Sensitivity)} and specificity {Percent(got.Specificity)}"
                : "";
            yield return $"The threshold for {rule.Class ?? study.KnownClasses[1].Name} was set within each training set, to "
                + $"give a {rule.Measure} of at least {Percent(rule.Target)} in {innerFolds()}{outcome}.";
        }

        if (study.Features.Count > 1 && headline?.Scores.Pooled.Subjects > 1)
        {
            var own = study.Nested ? "nested selection" : "best configuration";
            yield return $"The choices of features were compared, each with its own {own}, by t-tests with jackknife standard "
                + "errors, paired by subject and with Holm's correction.";
        }

        if (study.Permutations is { } permutations)
        {
            var outcome = headline?.Chance is { } got
                ? $" {got.Shuffled}, which gave a mean {study.Metric.Title} of {study.Metric.Text(got.Mean)} "
                    + $"(permutation test, p = {PValue(got.P)})"
                : "";
            yield return $"The whole procedure{(study.Selects ? ", selection included," : "")} was repeated "
                + $"{Count(permutations, "time")} with labels shuffled{outcome}.";
        }
    }
}
