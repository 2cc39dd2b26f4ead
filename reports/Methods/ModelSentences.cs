using Biosweep.Learning.Models;
using Biosweep.Signals.Features;
using Biosweep.Studies;
using Biosweep.Studies.Results;
using static Biosweep.Reports.Prose;
using static Biosweep.Wording;

namespace Biosweep.Reports.Methods;

/// <summary>The methods paragraph on the features and the models.</summary>
internal static class ModelSentences
{
    public static IEnumerable<string> Of(ExperimentResults results)
    {
        var (study, plan) = (results.Experiment.Submission.Study, results.Experiment.Plan);
        var sets = plan.Tables.Select(table =>
            $"{FeatureSets.Find(table.Set)?.MethodsPhrase ?? ColumnSentences.PhraseOf(table.Set)} ({table.Set}, "
                + $"{Count(table.Columns.Count, "feature")})");
        yield return $"Each {study.Rows.Noun} was described by {List(sets)}"
            + (study.Features.Count > 1 ? $"; the choices of features compared were {List(study.Features)}." : ".");

        if (study.Normalise is { } columns)
        {
            yield return $"Each feature was standardised within each {List(columns)}. This used the test subjects' rows, but "
                + "not their labels.";
        }

        if (study.Screen is { } level)
        {
            yield return "In each training set, only the features that differed between some pair of classes "
                + $"(two-sided Wilcoxon rank-sum test, p < {Plain(level)}) were kept, or else the one with the least p.";
        }

        var models = study.Models.GroupBy(grid => grid.Model)
            .Select(grids => $"{ModelCatalogue.Find(grids.Key)!.MethodsPhrase} ({string.Join("; ", grids.Select(Settings))})");
        var failed = results.Tasks[0].Trials.Count(trial => trial.Failure is not null);
        yield return $"We fitted {List(models)}"
            + (plan.Trials.Count > 1 ? $", making {Count(plan.Trials.Count, "configuration")} in all" : "")
            + (study.Sweep is null ? "" : $" with the {study.Variants} ways of preparing the signal")
            + (failed > 0 ? $", of which {failed} could not be fitted." : ".");

        if (study.Smooth is { } voters)
        {
            yield return $"Each window's class was the majority vote of the last {voters} windows of its recording, which "
                + $"delays a change of class by {(study.Sweep is null ? "about" : "up to")} "
                + $"{Plain(Math.Round(1000 * Caveats.SmoothingDelay(study), 1))} ms.";
        }

        if (study.Pairwise)
        {
            yield return "The analysis was repeated for each pair of classes.";
        }
    }

    // Defaults are spelt out too, since a reader cannot know them.
    private static string Settings(ModelGrid grid) => string.Join(", ",
        from parameter in ModelCatalogue.Find(grid.Model)?.Parameters ?? []
        let values = grid.Points.Select(point => parameter.At(point)?.Text).OfType<string>().Distinct().ToList()
        where values.Count > 0
        select $"{parameter.Name.Replace('_', ' ')} = {Either(values)}");
}
