using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;
using static System.FormattableString;

namespace Biosweep.Signals.Features.Ecg;

/// <summary>How a beat differs from its recording's typical one: the median shape of the beats that come on time.</summary>
internal sealed class ContrastSet() : BeatFeatureSet(
    "contrast",
    "The beat's likeness, size and steepness against the recording's typical beat.",
    ["whole", "before", "qrs", "after", "size", "steepness"])
{
    private const int Features = 6;

    // A correlation takes two samples.
    private const int ShortestPart = 2;

    public override string? Check(BeatWindow window, double rate)
    {
        var (before, after) = Qrs(rate);
        return before + after < ShortestPart
            ? Invariant($"A rate of {rate:G6} Hz is too low for contrast; resample to a higher one.")
            : window.Before < before + ShortestPart || window.After < after + ShortestPart
                ? Invariant($"At {rate:G6} Hz, contrast needs at least {before + ShortestPart} samples before the beat and {after + ShortestPart} after.")
                : null;
    }

    public override void Compute(BeatWindows beats, Span<double> rows)
    {
        var (count, width) = (beats.Beats.Length, beats.Width);
        using var shapes = new Scratch(count * width);
        var sizes = beats.Shapes(shapes.Span);
        var onTime = OnTime(beats);
        var typical = ColumnMedians(shapes.Span, width, onTime);

        var (before, after) = Qrs(beats.Rate);
        var (start, end) = (beats.Window.Before - before, beats.Window.Before + after);
        Correlate(shapes.Span, typical, 0, width, rows);
        Correlate(shapes.Span, typical, 0, start, rows[1..]);
        Correlate(shapes.Span, typical, start, end, rows[2..]);
        Correlate(shapes.Span, typical, end, width, rows[3..]);
        Compare(sizes, onTime, rows[4..]);
        Compare(Steepness(shapes.Span, width), onTime, rows[5..]);
    }

    /// <summary>The samples of the QRS complex before the beat's mark, and from it on.</summary>
    private static (int Before, int After) Qrs(double rate) => ((int)Math.Round(rate / 16), (int)Math.Round(rate * 5 / 64));

    /// <summary>The rows whose beat comes no earlier than 95% of the local interval, or all of them if none does.</summary>
    private static int[] OnTime(BeatWindows beats)
    {
        List<int> all = [], onTime = [];
        foreach (var beat in beats.Beats)
        {
            if (20 * beats.Intervals.Pre[beat] >= 19 * beats.Intervals.Local[beat])
            {
                onTime.Add(all.Count);
            }

            all.Add(all.Count);
        }

        return [.. onTime.Count > 0 ? onTime : all];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] ColumnMedians(ReadOnlySpan<double> table, int width, int[] rows)
    {
        // Eight columns are gathered at a time, so that each line of the table is fetched once.
        var medians = new double[width];
        using var memory = new Scratch(Lanes.Count * rows.Length);
        var columns = memory.Span;
        for (var first = 0; first < width; first += Lanes.Count)
        {
            var count = Math.Min(Lanes.Count, width - first);
            for (var i = 0; i < rows.Length; i++)
            {
                var cells = table.Slice((rows[i] * width) + first, count);
                for (var column = 0; column < cells.Length; column++)
                {
                    columns[(column * rows.Length) + i] = cells[column];
                }
            }

            for (var column = 0; column < count; column++)
            {
                medians[first + column] = Median.Reordering(columns.Slice(column * rows.Length, rows.Length));
            }
        }

        return medians;
    }

    /// <summary>Pearson's correlation of a part of each shape with that part of the typical one; 0 where either is level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Correlate(ReadOnlySpan<double> shapes, double[] typical, int start, int end, Span<double> column)
    {
        var pattern = new double[end - start];
        BeatWindows.Normalise(typical.AsSpan(start..end), pattern);
        for (int at = start, cell = 0; at < shapes.Length; at += typical.Length, cell += Features)
        {
            var part = shapes.Slice(at, pattern.Length);
            var mean = Series.Mean(part);
            Vector512<double> products = default, squares = default;
            for (var i = 0; i < part.Length; i += Lanes.Count)
            {
                var offset = Lanes.Load(part, i, mean) - Vector512.Create(mean);
                products += offset * Lanes.Load(pattern, i);
                squares += offset * offset;
            }

            column[cell] = squares.Total() > 0 ? products.Total() / Math.Sqrt(squares.Total()) : 0;
        }
    }

    /// <summary>The length of each shape's first differences.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Steepness(ReadOnlySpan<double> shapes, int width)
    {
        var steepness = new double[shapes.Length / width];
        for (var row = 0; row < steepness.Length; row++)
        {
            var shape = shapes.Slice(row * width, width);
            var squares = Vector512<double>.Zero;
            for (var i = 0; i < width; i += Lanes.Count)
            {
                var step = Lanes.Load(shape, i + 1, shape[^1]) - Lanes.Load(shape, i, shape[^1]);
                squares += step * step;
            }

            steepness[row] = Math.Sqrt(squares.Total());
        }

        return steepness;
    }

    /// <summary>The logarithm of each value over the median of those on time.</summary>
    private static void Compare(double[] values, int[] onTime, Span<double> column)
    {
        var usual = ColumnMedians(values, 1, onTime)[0];
        for (var row = 0; row < values.Length; row++)
        {
            column[row * Features] = Math.Log(values[row] / usual);
        }
    }
}
