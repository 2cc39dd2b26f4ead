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

        if (rule.Per is not null)
        {
            CheckPerSubject(subjects, seed);
        }
        else if (rule.Within is { } within)
        {
            CheckWithin(within, subjectsByClass);
        }
        else if (subjects.Count > 0)
        {
            var values = Grouping.ByValue(rows);
            var folds = Folds.ByColumn(values, rule, seed);
            var hasTwoSides = new ValueCheck(rows, rule, _problems).Run();
            if (!rule.SharedSubjects)
            {
                // Whether dealing parts two values depends on the seed, and a study must not be sound by luck.
                CheckSubjects(subjects, rule.Folds is null ? folds : Folds.ByColumn(values, rule with { Folds = null }, seed));
            }

            if (hasTwoSides)
            {
                CheckClasses(rule.SharedSubjects ? Grouping.ByRecording(rows) : subjects, folds);
            }
        }

        return _problems;
    }

    private void CheckPerSubject(Grouping subjects, ulong seed)
    {
        if (rule.Per != PerSubject.Column || rule.Within is not null || rule.By is null or PerSubject.Column)
        {
            _problems.Add("`per` must be subject, with `by` naming a column that varies within a subject, such as session.");
        }
        else if (subjects.Count > 0 && new ValueCheck(rows, rule, _problems).Run())
        {
            _problems.AddRange(PerSubjectCheck.Problems(rows, rule, nested, seed));
        }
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
