namespace Biosweep.Learning.Kernels;

/// <summary>Lists of row and column numbers.</summary>
internal static class Indexes
{
    /// <summary>0 to <paramref name="count"/> − 1.</summary>
    public static int[] UpTo(int count)
    {
        var indexes = new int[count];
        for (var i = 0; i < indexes.Length; i++)
        {
            indexes[i] = i;
        }

        return indexes;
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
        var picked = new int[positions.Length];
        for (var i = 0; i < picked.Length; i++)
        {
            picked[i] = items[positions[i]];
        }

        return picked;
    }
}
