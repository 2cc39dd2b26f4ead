using System.Runtime.InteropServices;

namespace Biosweep.Signals.Numerics;

/// <summary>Writes the values of one row of a table that is computed as it is read.</summary>
internal delegate void RowReader(int row, Span<double> values);

/// <summary>The exact median of each column of a table of finite values that may be too large to hold.</summary>
/// <remarks>
/// As in Floyd and Rivest's selection, a sample of the rows gives bounds that nearly always hold the median. A second pass counts
/// the values below them and keeps those between, a sixteenth of all. Should the median lie outside, the bounds are widened.
/// </remarks>
internal static class ColumnMedians
{
    /// <summary>A table of up to so many values, 16 MB, is read once and held.</summary>
    public const int MostHeld = 1 << 21;

    private const int SampleRows = 4096;

    /// <param name="rows">One at least. Each pass reads them in this order.</param>
    /// <param name="width">The columns.</param>
    /// <param name="read">Gives a row, the same each time.</param>
    public static double[] Of(ReadOnlySpan<int> rows, int width, RowReader read) =>
        rows.Length <= Math.Max(SampleRows, MostHeld / width)
            ? OfHeld(rows, width, read)
            : OfSampled(rows, width, read, SampleRows);

    /// <summary>
    /// The same from a sample of <paramref name="size"/> rows, which changes the time taken and never the result.
    /// </summary>
    public static double[] OfSampled(ReadOnlySpan<int> rows, int width, RowReader read, int size)
    {
        var (sample, values) = (SortedSample(rows, width, read, size), new double[width]);

        // The median's rank in the sample has a deviation of half the root of its size.
        for (var reach = (int)(2 * Math.Sqrt(size)); ; reach *= 4)
        {
            var columns = Array.ConvertAll(sample, sorted => new Bracket(
                reach < size / 2 ? sorted[(size / 2) - reach] : double.NegativeInfinity,
                reach < size / 2 ? sorted[(size / 2) + reach] : double.PositiveInfinity));
            foreach (var row in rows)
            {
                read(row, values);
                for (var column = 0; column < width; column++)
                {
                    columns[column].Add(values[column]);
                }
            }

            var count = rows.Length;
            var medians = Array.ConvertAll(columns, column => column.MedianOf(count));
            if (reach >= size / 2 || !Array.Exists(medians, double.IsNaN))
            {
                return medians;
            }
        }
    }

    private static double[] OfHeld(ReadOnlySpan<int> rows, int width, RowReader read)
    {
        using var table = new Scratch(rows.Length * width);
        for (var i = 0; i < rows.Length; i++)
        {
            read(rows[i], table.Span.Slice(i * width, width));
        }

        return Median.OfColumns(table.Span, width);
    }

    private static double[][] SortedSample(ReadOnlySpan<int> rows, int width, RowReader read, int size)
    {
        const double GoldenRatio = 0.6180339887498949;
        double[][] columns = [.. Enumerable.Range(0, width).Select(_ => new double[size])];
        var values = new double[width];
        for (var i = 0; i < size; i++)
        {
            // Even steps could fall in with a rhythm such as bigeminy.
            read(rows[(int)((i + (i * GoldenRatio % 1)) * rows.Length / size)], values);
            for (var column = 0; column < width; column++)
            {
                columns[column][i] = values[column];
            }
        }

        Array.ForEach(columns, Array.Sort);
        return columns;
    }

    /// <summary>A column's values between two bounds. Those on a bound are only counted, since they may be most of all.</summary>
    private sealed class Bracket(double low, double high)
    {
        private readonly List<double> _between = [];
        private int _belowLow;
        private int _upToLow;
        private int _upToHigh;

        public void Add(double value)
        {
            _belowLow += value < low ? 1 : 0;
            _upToLow += value <= low ? 1 : 0;
            _upToHigh += value <= high ? 1 : 0;
            if (value > low & value < high)
            {
                _between.Add(value);
            }
        }

        /// <summary>NaN if it lies outside the bounds.</summary>
        public double MedianOf(int count)
        {
            CollectionsMarshal.AsSpan(_between).Sort();
            return ((At((count - 1) / 2) + At(count / 2)) / 2) + 0;
        }

        private double At(int rank) => rank < _belowLow || rank >= _upToHigh ? double.NaN
            : rank < _upToLow ? low
            : rank - _upToLow < _between.Count ? _between[rank - _upToLow]
            : high;
    }
}
