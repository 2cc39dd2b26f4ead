using Biosweep.Learning;
using Biosweep.Signals.Numerics;

namespace Biosweep.Studies.Planning;

/// <summary>
/// One feature set's values, with a line for each of a plan's rows. They may be read only as rows are taken, so that a large
/// table is never held beside the copy that a model is fitted on. Safe to use from many threads.
/// </summary>
internal abstract class ValueTable(int columns)
{
    // Sets are stored together, so each set's part of these rows is copied while their chunk is at hand.
    private const int RowsAtOnce = 256;

    /// <summary>From this size on, a copy of some rows weighs more in a run's memory than all else.</summary>
    public const long LargeBytes = 128 << 20;

    public int Columns => columns;

    /// <summary>A table that is in memory.</summary>
    public static ValueTable Of(Matrix values) => new Held(values);

    /// <summary>A copy of the given rows of the tables, side by side. Ascending rows are the quickest.</summary>
    /// <remarks>Its memory is rented, and may be given to <see cref="Return"/>.</remarks>
    public static Matrix Take(IReadOnlyList<ValueTable> tables, ReadOnlySpan<int> rows)
    {
        var width = tables.Sum(table => table.Columns);
        if ((long)sizeof(double) * rows.Length * width >= LargeBytes)
        {
            // What the last fit or extraction used may not have been given back, and this copy would be added to it.
            MachineFault.ReleaseMemory();
        }

        var length = checked(rows.Length * width);
        var taken = new Matrix(rows.Length, width, BufferPool.Rent<double>(length), length);
        for (var first = 0; first < rows.Length; first += RowsAtOnce)
        {
            for (int set = 0, column = 0; set < tables.Count; column += tables[set++].Columns)
            {
                var some = rows.Slice(first, Math.Min(RowsAtOnce, rows.Length - first));
                tables[set].CopyTo(some, taken.Values[(first * width + column)..], width);
            }
        }

        return taken;
    }

    public static void Return(Matrix taken) => BufferPool.Return(taken.Room);

    /// <summary>Copies rows to <paramref name="target"/>, where each begins <paramref name="stride"/> after the last.</summary>
    public abstract void CopyTo(ReadOnlySpan<int> rows, Span<double> target, int stride);

    private sealed class Held(Matrix values) : ValueTable(values.Columns)
    {
        public override void CopyTo(ReadOnlySpan<int> rows, Span<double> target, int stride)
        {
            for (var i = 0; i < rows.Length; i++)
            {
                values.Row(rows[i]).CopyTo(target[(i * stride)..]);
            }
        }
    }
}
