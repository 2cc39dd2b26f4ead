using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg;

/// <summary>How a beat differs from its recording's typical one: the median shape of the beats that come on time.</summary>
internal sealed class ContrastSet() : BeatFeatureSet(
    "contrast",
    "The beat's likeness, size and steepness against the recording's typical beat.",
    "its likeness to the recording's typical beat",
    [.. Feature.In("correlation", "whole", "before", "qrs", "after"), .. Feature.In("log ratio", "size", "steepness")])
{
    private const int Features = 6;

    // A correlation takes two samples.
    private const int ShortestPart = 2;

    public override string? Check(BeatWindow window, double rate)
    {
        var (before, after) = Qrs(rate);
        return before + after < ShortestPart
            ? Sentence.Of($"A rate of {rate:G6} Hz is too low for contrast; resample to a higher one.")
            : window.Before < before + ShortestPart || window.After < after + ShortestPart
                ? Sentence.Of($"At {rate:G6} Hz, contrast needs at least {before + ShortestPart} samples before the beat "
                    + $"and {after + ShortestPart} after.")
                : null;
    }

    public override void Compute(BeatWindows beats, Span<double> rows)
    {
        var (count, width) = (beats.Beats.Count, beats.Width);
        using Scratch shapes = new(count * width), sizes = new(count * 2);
        for (var row = 0; row < count; row++)
        {
            sizes.Span[2 * row] = beats.Shape(row, shapes.Span);
            sizes.Span[(2 * row) + 1] = Steepness(shapes.Span.Slice(row * width, width));
        }

        var onTime = CollectionsMarshal.AsSpan(OnTime(beats));
        var typical = Median.OfColumns(shapes.Span, width, onTime);
        var (before, after) = Qrs(beats.Rate);
        var (start, end) = (beats.Window.Before - before, beats.Window.Before + after);
        Correlate(shapes.Span, typical, 0, width, rows);
        Correlate(shapes.Span, typical, 0, start, rows[1..]);
        Correlate(shapes.Span, typical, start, end, rows[2..]);
        Correlate(shapes.Span, typical, end, width, rows[3..]);

        var usual = Median.OfColumns(sizes.Span, 2, onTime);
        for (var row = 0; row < count; row++)
        {
            rows[(row * Features) + 4] = Math.Log(sizes.Span[2 * row] / usual[0]);
            rows[(row * Features) + 5] = Math.Log(sizes.Span[(2 * row) + 1] / usual[1]);
        }
    }

    /// <summary>The samples of the QRS complex before the beat's mark, and from it on.</summary>
    private static (int Before, int After) Qrs(double rate) => ((int)Math.Round(rate / 16), (int)Math.Round(rate * 5 / 64));

    /// <summary>The rows whose beat comes no earlier than 95% of the local interval, or all of them if none does.</summary>
    private static List<int> OnTime(BeatWindows beats)
    {
        var rows = new List<int>(beats.Beats.Count);
        for (var row = 0; row < beats.Beats.Count; row++)
        {
            if (20 * beats.Intervals.Pre[beats.Beats[row]] >= 19 * beats.Intervals.Local[beats.Beats[row]])
            {
                rows.Add(row);
            }
        }

        return rows.Count > 0 ? rows : [.. Enumerable.Range(0, beats.Beats.Count)];
    }

    /// <summary>
    /// Pearson's correlation of a part of each shape with that part of the typical one; 0 where either is constant.
    /// </summary>
    private static void Correlate(ReadOnlySpan<double> shapes, double[] typical, int start, int end, Span<double> column)
    {
        var pattern = new double[end - start];
        BeatWindows.Normalise(typical.AsSpan(start..end), pattern);
        for (int at = start, cell = 0; at < shapes.Length; at += typical.Length, cell += Features)
        {
            var (product, length) = BeatWindows.Project(shapes.Slice(at, pattern.Length), pattern);
            column[cell] = length > 0 ? product / length : 0;
        }
    }

    /// <summary>The length of a shape's first differences.</summary>
    private static double Steepness(ReadOnlySpan<double> shape)
    {
        var squares = Vector512<double>.Zero;
        for (var i = 0; i < shape.Length; i += Lanes.Count)
        {
            var step = Lanes.Load(shape, i + 1, shape[^1]) - Lanes.Load(shape, i, shape[^1]);
            squares += step * step;
        }

        return Math.Sqrt(squares.Total());
    }
}
