using System.Numerics;

namespace Biosweep.Learning.Kernels;

/// <summary>Lists of row and column numbers.</summary>
internal static class Indexes
{
    /// <summary>0 to <paramref name="count"/> − 1.</summary>
    public static int[] UpTo(int count)
    {
        var indexes = GC.AllocateUninitializedArray<int>(count);
        CountFrom(0, indexes);
        return indexes;
    }

    /// <summary>Fills a span with successive numbers.</summary>
    public static void CountFrom(int first, Span<int> indexes)
    {
        var i = 0;
        for (; i <= indexes.Length - Vector<int>.Count; i += Vector<int>.Count)
        {
            Vector.CreateSequence(first + i, 1).CopyTo(indexes[i..]);
        }

        for (; i < indexes.Length; i++)
        {
            indexes[i] = first + i;
        }
    }

    /// <summary>How many items, from one on, are equal to it.</summary>
    public static int RunLength(ReadOnlySpan<int> items, int first) =>
        items[first..].IndexOfAnyExcept(items[first]) is >= 0 and var length ? length : items.Length - first;

    /// <summary>How many items, from one on, each exceed the one before by 1. There is one at least.</summary>
    public static int SuccessiveLength(ReadOnlySpan<int> items, int first)
    {
        var end = first + 1;
        while (end <= items.Length - Vector<int>.Count
            && new Vector<int>(items[end..]) == Vector.CreateSequence(items[end - 1] + 1, 1))
        {
            end += Vector<int>.Count;
        }

        while (end < items.Length && items[end] == items[end - 1] + 1)
        {
            end++;
        }

        return end - first;
    }

    /// <summary>For each group up to the highest that is named, the positions that name it, ascending.</summary>
    public static int[][] ByGroup(ReadOnlySpan<int> groupOf)
    {
        var highest = -1;
        foreach (var group in groupOf)
        {
            highest = Math.Max(highest, group);
        }

        return ByGroup(groupOf, highest + 1);
    }

    /// <summary>For each of so many groups, the positions that name it, ascending.</summary>
    public static int[][] ByGroup(ReadOnlySpan<int> groupOf, int groups)
    {
        var (members, sizes) = (new int[groups][], new int[groups]);
        foreach (var group in groupOf)
        {
            sizes[group]++;
        }

        for (var group = 0; group < groups; group++)
        {
            members[group] = new int[sizes[group]];
        }

        for (var i = groupOf.Length - 1; i >= 0; i--)
        {
            members[groupOf[i]][--sizes[groupOf[i]]] = i;
        }

        return members;
    }

    /// <summary>The items that meet a condition: the same array if all do.</summary>
    public static int[] Where(int[] items, Func<int, bool> condition)
    {
        var count = items.Count(condition);
        if (count == items.Length)
        {
            return items;
        }

        var kept = new int[count];
        for (int i = 0, at = 0; at < count; i++)
        {
            kept[at] = items[i];
            at += condition(items[i]) ? 1 : 0;
        }

        return kept;
    }

    /// <summary>Two ascending lists as one: the first itself if the second is empty.</summary>
    public static int[] Merge(int[] first, int[] second)
    {
        if (second.Length == 0)
        {
            return first;
        }

        var merged = new int[first.Length + second.Length];
        for (int i = 0, j = 0; i + j < merged.Length;)
        {
            merged[i + j] = j == second.Length || (i < first.Length && first[i] < second[j]) ? first[i++] : second[j++];
        }

        return merged;
    }

    /// <summary>The items at the given positions.</summary>
    public static int[] Pick(ReadOnlySpan<int> items, ReadOnlySpan<int> positions)
    {
        var picked = GC.AllocateUninitializedArray<int>(positions.Length);
        for (var i = 0; i < picked.Length; i++)
        {
            picked[i] = items[positions[i]];
        }

        return picked;
    }
}
