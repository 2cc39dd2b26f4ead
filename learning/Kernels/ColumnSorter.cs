using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Biosweep.Learning.Kernels;

/// <summary>
/// A stable sort of rows by one column, with no branch on the data to mispredict. Many rows are first radix-sorted by the leading
/// digits of their values, which leaves only short runs to be merged.
/// </summary>
internal sealed class ColumnSorter(int capacity)
{
    private const int DigitBits = 11;
    private const int Digits = 1 << DigitBits;
    private const int LowBits = 64 - 3 * DigitBits;

    private Entry[] _entries = new Entry[capacity];
    private Entry[] _spare = new Entry[capacity];

    /// <summary>Puts <paramref name="rows"/> in ascending order of their values in a column.</summary>
    public void Sort(Span<int> rows, Matrix table, int column)
    {
        var values = table.Values;
        for (var i = 0; i < rows.Length; i++)
        {
            // A double's bits order as a whole number does, once the sign, and the rest of a negative value, are flipped.
            var bits = BitConverter.DoubleToInt64Bits(values[rows[i] * table.Columns + column]);
            _entries[i] = new((ulong)(bits ^ (bits >> 63 | long.MinValue)), rows[i]);
        }

        var byRadix = rows.Length >= Digits;
        for (var shift = LowBits; byRadix && shift < 64; shift += DigitBits)
        {
            RadixPass(_entries.AsSpan(0, rows.Length), _spare, shift);
            (_entries, _spare) = (_spare, _entries);
        }

        for (int start = 0, end; start < rows.Length; start = end)
        {
            end = byRadix ? start + 1 : rows.Length;
            while (end < rows.Length && (_entries[end].Key ^ _entries[start].Key) >> LowBits == 0)
            {
                end++;
            }

            Merge(_entries.AsSpan(start..end), _spare.AsSpan(start..end), rows[start..end]);
        }
    }

    private static void RadixPass(ReadOnlySpan<Entry> entries, Span<Entry> sorted, int shift)
    {
        Span<int> places = stackalloc int[Digits];
        foreach (var entry in entries)
        {
            places[(int)(entry.Key >> shift) & Digits - 1]++;
        }

        for (int digit = 0, before = 0; digit < Digits; digit++)
        {
            (places[digit], before) = (before, before + places[digit]);
        }

        foreach (var entry in entries)
        {
            sorted[places[(int)(entry.Key >> shift) & Digits - 1]++] = entry;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Merge(Span<Entry> entries, Span<Entry> spare, Span<int> rows)
    {
        for (var width = 1; width < entries.Length; width *= 2)
        {
            MergeRuns(entries, spare, width);
            var merged = spare;
            spare = entries;
            entries = merged;
        }

        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = entries[i].Row;
        }
    }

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

    [StructLayout(LayoutKind.Sequential, Pack = sizeof(int))]
    private readonly record struct Entry(ulong Key, int Row);
}
