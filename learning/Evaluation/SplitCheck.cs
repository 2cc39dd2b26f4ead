using static Biosweep.Wording;

namespace Biosweep.Learning.Evaluation;

/// <summary>
/// Finds everything that makes a split unsound. It counts and builds no split, so leaving out each of 10,000 is quick.
/// </summary>
internal sealed class SplitCheck(RowLayout rows, SplitRule rule, bool nested)
{
    private const int Unseen = -2;
    private const int Several = -3;

    private readonly List<string> _problems = [];

    public List<string> Run(ulong seed)
    {
        var subjects = Grouping.BySubject(rows);
        var subjectsByClass = subjects.GroupsByClass();
        for (var label = 0; label < subjectsByClass.Length; label++)
        {
            if (subjectsByClass[label] == 0)
            {
                _problems.Add($"The class {rows.Classes[label]} has no rows. Add recordings of it, or take it out of `classes`.");
            }
        }

        if (rule.Within is { } within)
        {
            CheckWithin(within, subjectsByClass);
        }
        else if (subjects.Count > 0)
        {
            var folds = Folds.ByColumn(rows, rule, seed);
            var hasTwoSides = CheckValues();
            if (!rule.SharedSubjects)
            {
                // Whether dealing parts two values depends on the seed, and a study must not be sound by luck.
                CheckSubjects(subjects, rule.Folds is null ? folds : Folds.ByColumn(rows, rule with { Folds = null }, seed));
            }

            if (hasTwoSides)
            {
                CheckClasses(rule.SharedSubjects ? Grouping.ByRecording(rows) : subjects, folds);
            }
        }

        return _problems;
    }

    private void CheckWithin(WithinRecording within, int[] subjectsByClass)
    {
        if (within.Train < 1 || within.Test < 1)
        {
            _problems.Add("A split within a recording needs rows on both sides. Set `train` and `test` to 1 or more.");
        }
        else if (nested && within.Train < 2)
        {
            _problems.Add("Nested selection needs 2 training rows of each class. Raise `train`, or set `select: none`.");
        }

        var recordings = Grouping.ByRecording(rows);
        var lacking = new List<string>();
        for (int row = 0, next = 0; row < rows.Labels.Length; row++)
        {
            if (recordings.OfRow[row] == next && HasTooFew(recordings.RowsByClass(next++)))
            {
                lacking.Add(rows.Info[rows.Recordings[row]].Name);
            }
        }

        if (lacking.Count > 0)
        {
            _problems.Add($"Some class has fewer rows than `train` and `test` add up to in {Few(lacking)}. "
                + "Lower them, or leave such recordings out.");
        }

        bool HasTooFew(ReadOnlySpan<int> counts)
        {
            var tooFew = false;
            for (var label = 0; label < counts.Length; label++)
            {
                tooFew |= subjectsByClass[label] > 0 && counts[label] < (long)within.Train + within.Test;
            }

            return tooFew;
        }
    }

    // False if some split would have no training rows or no test rows, which makes complaints about classes redundant.
    private bool CheckValues()
    {
        var isUsed = new bool[rows.Info.Count];
        foreach (var recording in rows.Recordings)
        {
            isUsed[recording] = true;
        }

        var used = rows.Info.Where((_, recording) => isUsed[recording]).ToList();
        var values = Folds.Sorted(used.Select(recording => recording.Group).Distinct());
        if (used.FindAll(recording => recording.Group.Length == 0) is { Count: > 0 } blank)
        {
            _problems.Add($"The split goes by {rule.By}, which is missing for {Count(blank.Count, "recording")} "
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
            _problems.Add($"Every recording has the {rule.By} {values[0]}, so leaving it out leaves nothing to train on. "
                + "Add recordings with another value, or split by another column.");
        }
        else if (rule.Folds < 2)
        {
            _problems.Add("A single fold leaves nothing to train on. Set `folds` to 2 or more.");
        }
        else if (rule.Folds > values.Count)
        {
            _problems.Add($"There are {rule.Folds} folds but only {values.Count} values of {rule.By} to deal into them. "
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
            _problems.Add($"{fault}. Choose from {Few(values, 8)}.");
        }

        if (!values.Except(tested).Any())
        {
            _problems.Add($"`test` names every value of {rule.By}, which leaves nothing to train on. Take a value out of it.");
            return false;
        }

        return values.Intersect(tested).Any();
    }

    private void CheckSubjects(Grouping subjects, Folds folds)
    {
        var foldOf = new int[subjects.Count];
        Array.Fill(foldOf, Unseen);
        for (var row = 0; row < folds.OfRow.Length; row++)
        {
            if (rows.Info[rows.Recordings[row]].Group.Length > 0)
            {
                Merge(ref foldOf[subjects.OfRow[row]], folds.OfRow[row]);
            }
        }

        if (subjects.Names.Where((_, subject) => foldOf[subject] == Several).ToList() is { Count: > 0 } shared)
        {
            _problems.Add($"Splitting by {rule.By} puts {Count(shared.Count, "subject")} on both sides ({Few(shared)}), "
                + "so a model could score by recognising the person. "
                + "Split by subject, or accept an inflated result with `shared_subjects: true`.");
        }
    }

    private void CheckClasses(Grouping groups, Folds folds)
    {
        var foldOf = new int[groups.Classes * groups.Count];
        Array.Fill(foldOf, Unseen);
        for (var row = 0; row < folds.OfRow.Length; row++)
        {
            Merge(ref foldOf[rows.Labels[row] * groups.Count + groups.OfRow[row]], folds.OfRow[row]);
        }

        var totals = groups.GroupsByClass();
        for (var label = 0; label < totals.Length; label++)
        {
            var training = new int[folds.Names.Count];
            Array.Fill(training, totals[label]);
            foreach (var fold in foldOf.AsSpan(label * groups.Count, groups.Count))
            {
                if (fold >= 0)
                {
                    training[fold]--;
                }
            }

            if (totals[label] > 0)
            {
                CheckClass(
                    rows.Classes[label], totals[label], left => [.. folds.Names.Where((_, fold) => training[fold] == left)]);
            }
        }
    }

    private void CheckClass(string name, int total, Func<int, List<string>> splitsLeaving)
    {
        var noun = rule.SharedSubjects ? "recording" : "subject";
        if (splitsLeaving(0) is { Count: > 0 } without)
        {
            _problems.Add(total == 1
                ? $"The class {name} has only 1 {noun}, too few to train and test on. Add {noun}s, or merge or drop the class."
                : $"All {total} {noun}s of the class {name} are tested in {Few(without)}, which leaves none to train on. "
                    + "Split by another column, or merge or drop the class.");
        }
        else if (nested && splitsLeaving(1) is { Count: > 0 } thin)
        {
            _problems.Add($"The class {name} has {Count(total, noun)}, and only 1 is left to train on when testing {Few(thin)}; "
                + $"nested selection needs 2. Add {noun}s, merge or drop the class, or set `select: none`.");
        }
    }

    private static void Merge(ref int known, int fold) => known = known == Unseen || known == fold ? fold : Several;
}
