using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Evaluation;

/// <summary>What <see cref="SplitRule.Per"/> leaves undone, for results to warn of.</summary>
/// <param name="Unsplit">The subjects who get no split, since one side of it would be empty. Their rows are not used.</param>
/// <param name="Untrained">Each class that a split has no training row of, and so scores 0.</param>
internal sealed record SubjectGaps(IReadOnlyList<string> Unsplit, IReadOnlyList<UntrainedClass> Untrained);

/// <summary>A class that a subject's split has no training row of, with the number of its rows that the split tests.</summary>
internal sealed record UntrainedClass(string Subject, string Split, string Class, int TestRows);

/// <summary>Applies a rule within each subject's rows.</summary>
internal static class PerSubject
{
    /// <summary>The only value that <see cref="SplitRule.Per"/> can have.</summary>
    public const string Column = "subject";

    /// <summary>Each subject with their splits, which may be none, in order of the subjects' first rows.</summary>
    public static IEnumerable<(string Subject, Split[] Splits)> Splits(RowLayout rows, SplitRule rule, ulong seed)
    {
        var subjects = Grouping.BySubject(rows);
        return Indexes.ByGroup(subjects.OfRow, subjects.Count)
            .Select((own, subject) => (subjects.Names[subject], SplitsOf(subjects.Names[subject], rows, own, rule, seed)));
    }

    /// <summary>Both lists are empty for a rule that is not per subject.</summary>
    public static SubjectGaps Gaps(RowLayout rows, SplitRule rule, ulong seed)
    {
        var (unsplit, untrained) = (new List<string>(), new List<UntrainedClass>());
        foreach (var (subject, splits) in rule.Per is null ? [] : Splits(rows, rule, seed))
        {
            if (splits.Length == 0)
            {
                unsplit.Add(subject);
            }

            foreach (var split in splits)
            {
                int[] trained = Indexes.Pick(rows.Labels, split.Train), tested = Indexes.Pick(rows.Labels, split.Test);
                untrained.AddRange(
                    from label in Enumerable.Range(0, rows.Classes.Count)
                    where !trained.AsSpan().Contains(label)
                    select new UntrainedClass(subject, split.Name, rows.Classes[label], tested.AsSpan().Count(label)));
            }
        }

        return new(unsplit, untrained);
    }

    /// <summary>
    /// The training rows by their values of the rule's column, for inner folds to keep whole. Null where that could not rate a
    /// trial: there is one value, or fewer than two classes occur under several.
    /// </summary>
    public static Grouping? InnerValues(RowLayout rows, int[]? train = null)
    {
        var values = Grouping.ByValue(rows, train);
        return values.GroupsByClass().Count(count => count > 1) > 1 ? values : null;
    }

    private static Split[] SplitsOf(string subject, RowLayout rows, int[] own, SplitRule rule, ulong seed)
    {
        var values = Grouping.ByValue(rows, own);
        var folds = Folds.ByColumn(values, rule with { Test = rule.Test?.Intersect(values.Names).ToList() }, seed);
        return
        [
            .. from split in folds.ToSplits()
               where split.Train.Length > 0 && split.Test.Length > 0
               select new Split($"{subject}, {split.Name}", Indexes.Pick(own, split.Train), Indexes.Pick(own, split.Test)),
        ];
    }
}
