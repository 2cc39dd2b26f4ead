using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Evaluation;

/// <summary>Divides rows into training and test rows. It sees classes and origins, never features.</summary>
public static class Splitter
{
    internal const int InnerFolds = 4;

    /// <summary>Every reason why the rule cannot be used on these rows, as sentences that say what to do.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="rule">The rule.</param>
    /// <param name="nested">Whether each split's training rows must also bear inner folds.</param>
    /// <param name="seed">The seed that <see cref="Outer"/> will be given.</param>
    public static IReadOnlyList<string> Check(RowLayout rows, SplitRule rule, bool nested, ulong seed) =>
        new SplitCheck(rows, rule, nested).Run(seed);

    /// <summary>The outer splits. No row is tested twice. They are sound only if <c>Check</c> finds nothing.</summary>
    public static IReadOnlyList<Split> Outer(RowLayout rows, SplitRule rule, ulong seed) =>
        rule.Per is not null ? PerSubject.Splits(rows, rule, seed).SelectMany(subject => subject.Splits).ToList()
        : rule.Within is { } within ? Within(rows, within)
        : Folds.ByColumn(Grouping.ByValue(rows), rule, seed).AsSplits();

    /// <summary>
    /// Up to four folds of an outer split's training rows, or none if they cannot be divided. They keep subjects apart, except
    /// within a recording. Per subject they keep the column's values apart where there are several, or else the recordings.
    /// Their <see cref="Split.Train"/> and <see cref="Split.Test"/> are positions in <paramref name="train"/>.
    /// </summary>
    public static IReadOnlyList<Split> Inner(RowLayout rows, int[] train, SplitRule rule, ulong seed) =>
        InnerOf(
            rows with { Labels = Indexes.Pick(rows.Labels, train), Recordings = Indexes.Pick(rows.Recordings, train) }, rule,
            seed);

    /// <summary>The same, given the training rows alone.</summary>
    internal static IReadOnlyList<Split> InnerOf(RowLayout rows, SplitRule rule, ulong seed)
    {
        if (rows.Labels.Length == 0)
        {
            return [];
        }

        var folds = rule.Within is null ? Deal(InnerGroups(rows, rule), seed) : Folds.Stretches(rows, InnerFolds);
        return folds.Names.Count < 2 ? [] : folds.ToSplits();
    }

    private static Folds Deal(Grouping groups, ulong seed) =>
        Folds.Deal(groups, Math.Clamp(groups.GroupsByClass().Max(), 2, InnerFolds), seed);

    private static Grouping InnerGroups(RowLayout rows, SplitRule rule)
    {
        if (rule.Per is not null)
        {
            return PerSubject.InnerValues(rows) ?? Grouping.ByRecording(rows);
        }

        // One person's sessions, say: there is no other subject to hold out, and the study has accepted that.
        var subjects = Grouping.BySubject(rows);
        var byRecording = rule.SharedSubjects && subjects.GroupsByClass().AsSpan().Contains(1);
        return byRecording ? Grouping.ByRecording(rows) : subjects;
    }

    private static List<Split> Within(RowLayout rows, WithinRecording within)
    {
        var seen = new int[rows.Info.Count * rows.Classes.Count];
        var (train, test) = (new List<int>?[rows.Info.Count], new List<int>?[rows.Info.Count]);
        for (var row = 0; row < rows.Labels.Length; row++)
        {
            var recording = rows.Recordings[row];
            var place = seen[recording * rows.Classes.Count + rows.Labels[row]]++;
            if (place < (long)within.Train + within.Test)
            {
                ((place < within.Train ? train : test)[recording] ??= []).Add(row);
            }
        }

        var splits = new List<Split>();
        for (var recording = 0; recording < train.Length; recording++)
        {
            if (train[recording] is not null || test[recording] is not null)
            {
                splits.Add(new(rows.Info[recording].Name, train[recording]?.ToArray() ?? [], test[recording]?.ToArray() ?? []));
            }
        }

        return splits;
    }
}
