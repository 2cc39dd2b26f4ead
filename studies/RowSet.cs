using Biosweep.Learning.Kernels;

namespace Biosweep.Studies;

/// <summary>Ascending row numbers. A subject's rows lie together, so runs are far shorter to store than the numbers.</summary>
/// <param name="Runs">The start and the length of each run, in turn.</param>
internal sealed record RowSet(int[] Runs)
{
    public static RowSet Of(ReadOnlySpan<int> ascending)
    {
        var runs = new List<int>();
        for (var at = 0; at < ascending.Length; at += runs[^1])
        {
            runs.Add(ascending[at]);
            runs.Add(Indexes.SuccessiveLength(ascending, at));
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
        var rows = GC.AllocateUninitializedArray<int>(Count());
        for (int i = 0, at = 0; i < Runs.Length; at += Runs[i + 1], i += 2)
        {
            Indexes.CountFrom(Runs[i], rows.AsSpan(at, Runs[i + 1]));
        }

        return rows;
    }
}
