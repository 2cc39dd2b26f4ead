using Biosweep.Studies;
using Biosweep.Studies.Results;
using static Biosweep.Reports.Prose;
using static Biosweep.Wording;

namespace Biosweep.Reports.Methods;

/// <summary>The methods paragraph on what the researcher supplied: tables, columns as features, and subgroups.</summary>
internal static class ColumnSentences
{
    /// <summary>Completes "Each window was described by …" for one of the study's own sets.</summary>
    public static string PhraseOf(string set) =>
        OwnSetNames.IsColumn(set) ? $"the recording's {OwnSetNames.FeatureOf(set)}" : "features that we computed separately";

    public static IEnumerable<string> Of(ExperimentResults results)
    {
        var (submission, plan) = (results.Experiment.Submission, results.Experiment.Plan);
        var study = submission.Study;
        if (plan.Own?.UnmatchedRows is > 0 and var unmatched)
        {
            yield return $"We left out {Count(unmatched, study.Rows.Noun)} for which our own features were missing, from every "
                + "configuration alike; none was imputed.";
        }

        if (plan.Tables.Where(table => OwnSetNames.IsColumn(table.Set) && !table.Columns.Contains(table.Set))
            .Select(table => OwnSetNames.FeatureOf(table.Set)!).ToList() is [_, ..] coded)
        {
            yield return $"Each category of {List(coded)} was coded as an indicator.";
        }

        if (submission.Notices.Any(notice => notice.Kind == "blanks"))
        {
            yield return $"Where {Either(study.FeatureColumns)} was missing, it was filled in with the mean of each fit's "
                + "training rows.";
        }

        if (study.Groups is { } groups)
        {
            yield return $"The test predictions were also scored by {List(groups)}, any numbers being put in bands.";
        }
    }
}
