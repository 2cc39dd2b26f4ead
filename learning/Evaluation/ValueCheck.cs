using static Biosweep.Wording;

namespace Biosweep.Learning.Evaluation;

/// <summary>Checks a rule against the values that its column has.</summary>
internal sealed class ValueCheck(RowLayout rows, SplitRule rule, List<string> problems)
{
    /// <summary>Adds to the problems; gives false if some split would have no training rows or no test rows.</summary>
    public bool Run()
    {
        var isUsed = new bool[rows.Info.Count];
        foreach (var recording in rows.Recordings)
        {
            isUsed[recording] = true;
        }

        var used = rows.Info.Where((_, recording) => isUsed[recording]).ToList();
        var values = Folds.Sorted(used.Select(recording => recording.Group).Distinct());

        // The events of one recording share its name and subject, and count once.
        var blank = used.Where(recording => recording.Group.Length == 0).Distinct().ToList();
        if (blank.Count > 0)
        {
            problems.Add($"The split goes by {rule.By}, which is missing for {Count(blank.Count, "recording")} "
                + $"({Few(blank.Select(recording => recording.Name))}). Fill in that column, or leave them out with `where`.");
        }

        if (values.Count == 0)
        {
            return false;
        }

        if (rule.Test is { } tested)
        {
            return CheckTested(tested, values);
        }

        if (values.Count == 1)
        {
            problems.Add($"Every recording has the {rule.By} {values[0]}, so leaving it out leaves nothing to train on. "
                + "Add recordings with another value, or split by another column.");
        }
        else if (rule.Folds < 2)
        {
            problems.Add("A single fold leaves nothing to train on. Set `folds` to 2 or more.");
        }
        else if (rule.Folds > values.Count)
        {
            problems.Add($"There are {rule.Folds} folds but only {values.Count} values of {rule.By} to deal into them. "
                + $"Set `folds` to {values.Count} or fewer.");
        }

        return values.Count > 1 && rule.Folds is null or > 1;
    }

    private bool CheckTested(IReadOnlyList<string> tested, List<string> values)
    {
        var unknown = tested.Except(values).ToList();
        if (unknown.Count > 0 || tested.Count == 0)
        {
            var fault = tested.Count == 0
                ? "`test` is empty"
                : $"No recording has the {rule.By} {Few(unknown)} that `test` names";
            problems.Add($"{fault}. Choose from {Few(values, 8)}.");
        }

        if (!values.Except(tested).Any())
        {
            problems.Add($"`test` names every value of {rule.By}, which leaves nothing to train on. Take a value out of it.");
            return false;
        }

        return values.Intersect(tested).Any();
    }
}
