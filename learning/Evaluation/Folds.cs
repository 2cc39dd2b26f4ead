using System.Collections;
using Biosweep.Learning.Kernels;

namespace Biosweep.Learning.Evaluation;

/// <summary>The split in which each row is tested. A row trains in every other split.</summary>
/// <param name="Names">The splits' names.</param>
/// <param name="OfRow">An index into <paramref name="Names"/>, or <see cref="Never"/>.</param>
internal sealed record Folds(IReadOnlyList<string> Names, int[] OfRow)
{
    /// <summary>The fold of a row that always trains.</summary>
    public const int Never = -1;

    /// <summary>The folds of a rule that goes by a column.</summary>
    public static Folds ByColumn(Grouping values, SplitRule rule, ulong seed)
    {
        if (rule.Test is { } tested)
        {
            var held = tested.ToHashSet();
            var name = $"{rule.By} {string.Join(", ", tested)}";
            return Of(values, [name], value => held.Contains(values.Names[value]) ? 0 : Never);
        }

        if (rule.Folds is { } count)
        {
            return Deal(values, count, seed);
        }

        var sorted = Sorted(values.Names);
        var places = new Dictionary<string, int>();
        foreach (var value in sorted)
        {
            places[value] = places.Count;
        }

        var names = sorted.ConvertAll(value => $"{rule.By} {value}");
        return Of(values, names, value => places.GetValueOrDefault(values.Names[value], Never));
    }

    /// <summary>A column's values without the blank; whole numbers come first, so that fold 10 follows fold 9.</summary>
    public static List<string> Sorted(IEnumerable<string> values)
    {
        var sorted = values.Where(value => value.Length > 0).ToList();
        sorted.Sort((a, b) => Digits(a) != Digits(b) ? Digits(a).CompareTo(Digits(b)) : string.CompareOrdinal(a, b));
        return sorted;

        static int Digits(string value) => value.AsSpan().ContainsAnyExceptInRange('0', '9') ? int.MaxValue : value.Length;
    }

    /// <summary>
    /// Deals whole groups into at most <paramref name="count"/> folds, none empty, so that each fold has about the same share of
    /// every class. Large groups go first, each to the fold that so far has the least of what it holds.
    /// </summary>
    public static Folds Deal(Grouping groups, int count, ulong seed)
    {
        count = Math.Min(Math.Max(count, 1), groups.Count);
        var totals = new int[groups.Classes];
        for (var group = 0; group < groups.Count; group++)
        {
            Add(groups.RowsByClass(group), totals);
        }

        var (dealt, sizes, foldOf) = (new int[count * totals.Length], new int[count], new int[groups.Count]);
        foreach (var group in LargestFirst(groups, totals, seed))
        {
            var (best, least) = (0, double.PositiveInfinity);
            for (var fold = 0; fold < count; fold++)
            {
                var cost = Imbalance(groups.RowsByClass(group), dealt.AsSpan(fold * totals.Length, totals.Length), totals);
                if (cost < least || cost == least && sizes[fold] < sizes[best])
                {
                    (best, least) = (fold, cost);
                }
            }

            foldOf[group] = best;
            sizes[best]++;
            Add(groups.RowsByClass(group), dealt.AsSpan(best * totals.Length, totals.Length));
        }

        return Of(groups, Numbered(count), group => foldOf[group]);
    }

    /// <summary>
    /// Cuts each class's rows into consecutive stretches. Neighbouring rows of a recording are alike, so shuffling them would
    /// favour the trials that merely remember.
    /// </summary>
    public static Folds Stretches(RowLayout layout, int count)
    {
        var (labels, ofRow) = (layout.Labels, new int[layout.Labels.Length]);
        var (totals, seen) = (new int[layout.Classes.Count], new int[layout.Classes.Count]);
        foreach (var label in labels)
        {
            totals[label]++;
        }

        count = Math.Min(count, totals.Max());
        for (var i = 0; i < labels.Length; i++)
        {
            var label = labels[i];
            ofRow[i] = (int)((long)seen[label]++ * count / totals[label]);
        }

        return new(Numbered(count), ofRow);
    }

    public Split[] ToSplits() => [.. AsSplits()];

    /// <summary>
    /// The same, each made when it is asked for: together, those of many subjects left out in turn fill the memory.
    /// </summary>
    public IReadOnlyList<Split> AsSplits() => new SplitList(this);

    private Split SplitOf(int fold)
    {
        var test = GC.AllocateUninitializedArray<int>(OfRow.AsSpan().Count(fold));
        var train = GC.AllocateUninitializedArray<int>(OfRow.Length - test.Length);
        for (int row = 0, tested = 0, length; row < OfRow.Length; row += length)
        {
            length = Indexes.RunLength(OfRow, row);
            Indexes.CountFrom(row, OfRow[row] == fold ? test.AsSpan(tested, length) : train.AsSpan(row - tested, length));
            tested += OfRow[row] == fold ? length : 0;
        }

        return new(Names[fold], train, test);
    }

    private static Folds Of(Grouping groups, IReadOnlyList<string> names, Converter<int, int> foldOf) =>
        new(names, Indexes.Pick(Array.ConvertAll(Indexes.UpTo(groups.Count), foldOf), groups.OfRow));

    private static string[] Numbered(int count) => [.. Enumerable.Range(1, count).Select(number => $"fold {number}")];

    // Sizes are jittered by up to a factor of two, or groups that all differ in size would be dealt alike under every seed.
    private static int[] LargestFirst(Grouping groups, int[] totals, ulong seed)
    {
        var rng = new Rng(seed);
        var (order, keys) = (new int[groups.Count], new double[groups.Count]);
        for (var group = 0; group < order.Length; group++)
        {
            var rows = groups.RowsByClass(group);
            for (var label = 0; label < totals.Length; label++)
            {
                keys[group] -= rows[label] / Math.Max(totals[label], 1.0);
            }

            keys[group] *= 1 + rng.NextDouble();
            order[group] = group;
        }

        Array.Sort(keys, order);
        return order;
    }

    // The growth in the sum of the folds' squared shares of each class, less the part that is the same for every fold.
    private static double Imbalance(ReadOnlySpan<int> group, ReadOnlySpan<int> fold, int[] totals)
    {
        var cost = 0.0;
        for (var label = 0; label < totals.Length; label++)
        {
            if (group[label] > 0 && fold[label] > 0)
            {
                // A fold that held the whole of a class would be tested by a model that never saw it.
                var takesAll = group[label] + fold[label] == totals[label];
                cost += takesAll ? totals.Length : (double)group[label] / totals[label] * fold[label] / totals[label];
            }
        }

        return cost;
    }

    private static void Add(ReadOnlySpan<int> counts, Span<int> to)
    {
        for (var i = 0; i < counts.Length; i++)
        {
            to[i] += counts[i];
        }
    }

    private sealed class SplitList(Folds folds) : IReadOnlyList<Split>
    {
        public int Count => folds.Names.Count;

        public Split this[int index] => folds.SplitOf(index);

        public IEnumerator<Split> GetEnumerator() => Enumerable.Range(0, Count).Select(folds.SplitOf).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
