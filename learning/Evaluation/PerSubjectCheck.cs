using static Biosweep.Wording;

namespace Biosweep.Learning.Evaluation;

/// <summary>Finds what makes a rule with <see cref="SplitRule.Per"/> unsound, given that its values are sound overall.</summary>
internal static class PerSubjectCheck
{
    public static IEnumerable<string> Problems(RowLayout rows, SplitRule rule, bool nested, ulong seed)
    {
        var subjects = PerSubject.Splits(rows, rule, seed).Where(subject => subject.Splits.Length > 0).ToList();
        if (subjects.Count == 0)
        {
            var needed = rule.Test is null ? $"two values of {rule.By}" : $"both a {rule.By} that `test` names and another";
            yield return $"No subject has {needed}, so none can have a model of their own. Split by another column, "
                + "or take out `per`.";
        }

        var thin = subjects
            .Select(subject => nested ? subject.Splits.Select(split => SingleRecording(rows, split)).OfType<string>() : [])
            .Select(faults => faults.FirstOrDefault()).OfType<string>().ToList();
        if (thin.Count > 0)
        {
            yield return $"For {Count(thin.Count, "subject")}, a class has only 1 recording or event to train on ({thin[0]}). "
                + "Nested selection needs 2, since windows of one must not lie on both sides of an inner fold. "
                + "Set `select: none`, or add recordings.";
        }
    }

    private static string? SingleRecording(RowLayout rows, Split split) =>
        PerSubject.InnerValues(rows, split.Train) is null
        && Array.IndexOf(Grouping.ByRecording(rows, split.Train).GroupsByClass(), 1) is >= 0 and var label
            ? $"such as {rows.Classes[label]} when testing {split.Name}"
            : null;
}
