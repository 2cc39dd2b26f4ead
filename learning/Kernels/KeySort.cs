using System.Runtime.CompilerServices;

namespace Biosweep.Learning.Kernels;

/// <summary>
/// A stable merge sort of rows by one column. The library's keyed sort is compiled on first use and stays unoptimised for
/// most of a short run; this one also has no branch on the data to mispredict.
/// </summary>
internal sealed class KeySort(int capacity)
{
    private Entry[] _entries = new Entry[capacity];
    private Entry[] _merged = new Entry[capacity];

    /// <summary>Puts <paramref name="rows"/> in ascending order of their values in a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(Span<int> rows, Matrix table, int column)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            // A double's bits order as a whole number does, once those of negative values are turned over.
            var bits = BitConverter.DoubleToInt64Bits(table.Values[rows[i] * table.Columns + column]);
            _entries[i] = new(bits ^ (bits >> 63 & long.MaxValue), rows[i]);
        }

        for (var width = 1; width < rows.Length; width *= 2)
        {
            MergeRuns(_entries.AsSpan(0, rows.Length), _merged.AsSpan(0, rows.Length), width);
            (_entries, _merged) = (_merged, _entries);
        }

        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = _entries[i].Row;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MergeRuns(ReadOnlySpan<Entry> runs, Span<Entry> merged, int width)
    {
        for (var to = 0; to < runs.Length;)
        {
            var middle = Math.Min(to + width, runs.Length);
            var (left, right, end) = (to, middle, Math.Min(middle + width, runs.Length));
            while (left < middle && right < end)
            {
                var takeRight = runs[right].Key < runs[left].Key ? 1 : 0;
                merged[to++] = runs[left + (right - left & -takeRight)];
                (left, right) = (left + 1 - takeRight, right + takeRight);
            }

            for (var rest = left < middle ? left : right; to < end;)
            {
                merged[to++] = runs[rest++];
            }
        }
    }

    private readonly record struct Entry(long Key, int Row);
}
