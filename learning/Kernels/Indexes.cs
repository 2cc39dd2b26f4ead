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
