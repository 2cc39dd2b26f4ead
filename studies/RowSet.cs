namespace Biosweep.Studies;

/// <summary>Ascending row numbers. A subject's rows lie together, so runs are far shorter to store than the numbers.</summary>
/// <param name="Runs">The start and the length of each run, in turn.</param>
internal sealed record RowSet(int[] Runs)
{
    public static RowSet Of(ReadOnlySpan<int> ascending)
    {
        var runs = new List<int>();
        foreach (var row in ascending)
        {
            if (runs.Count > 0 && runs[^2] + runs[^1] == row)
            {
                runs[^1]++;
            }
            else
            {
                runs.Add(row);
                runs.Add(1);
            }
        }

        return new([.. runs]);
    }

    public int Count()
    {
        var count = 0;
        for (var i = 1; i < Runs.Length; i += 2)
        {
            count += Runs[i];
        }

        return count;
    }

    public int[] ToArray()
    {
        var rows = new int[Count()];
        for (int i = 0, at = 0; i < Runs.Length; i += 2)
        {
            for (var step = 0; step < Runs[i + 1]; step++)
            {
                rows[at++] = Runs[i] + step;
            }
        }

        return rows;
    }
}
