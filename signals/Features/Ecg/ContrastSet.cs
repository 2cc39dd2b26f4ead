using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg;

/// <summary>How a beat differs from its recording's typical one: the median shape of the beats that come on time.</summary>
internal sealed class ContrastSet() : BeatSeriesSet(
    "contrast",
    "The beat's likeness, size and steepness against the recording's typical beat.",
    "its likeness to the recording's typical beat",
    [.. Feature.In("correlation", Parts), .. Feature.In("log ratio", "size", "steepness")])
{
    // A correlation takes two samples.
    private const int ShortestPart = 2;

    private static readonly string[] Parts = ["whole", "before", "qrs", "after"];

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

    public override void Compute(BeatWindows beats, BeatColumns columns)
    {
        var (count, onTime) = (beats.Beats.Count, OnTime(beats));
        var typical = ColumnMedians.Of(onTime, beats.Width, (row, shape) => beats.Shape(row, shape));
        var (before, after) = Qrs(beats.Rate);
        var (start, end) = (beats.Window.Before - before, beats.Window.Before + after);
        Range[] parts = [Range.All, Range.EndAt(start), new(start, end), Range.StartAt(end)];
        var patterns = Array.ConvertAll(parts, part => typical[part]);
        Array.ForEach(patterns, pattern => BeatWindows.Normalise(pattern, pattern));

        using var memory = new Scratch(beats.Width);
        var shape = memory.Span;
        var (sizes, steepness, correlations) =
            (new double[count], new double[count], Array.ConvertAll(parts, _ => new double[count]));
        for (var row = 0; row < count; row++)
        {
            (sizes[row], steepness[row]) = (beats.Shape(row, shape), Steepness(shape));
            for (var i = 0; i < parts.Length; i++)
            {
                correlations[i][row] = Correlation(shape[parts[i]], patterns[i]);
            }
        }

        foreach (var (name, values) in Parts.Zip(correlations))
        {
            columns.AddByRow(name, row => values[row]);
        }

        AddAgainstUsual("size", sizes);
        AddAgainstUsual("steepness", steepness);

        void AddAgainstUsual(string name, double[] values)
        {
            var usual = Median.Of(Array.ConvertAll(onTime, row => values[row]));
            columns.AddByRow(name, row => Math.Log(values[row] / usual));
        }
    }

    /// <summary>The samples of the QRS complex before the beat's mark, and from it on.</summary>
    private static (int Before, int After) Qrs(double rate) => ((int)Math.Round(rate / 16), (int)Math.Round(rate * 5 / 64));

    /// <summary>The rows whose beat comes no earlier than 95% of the local interval, or all of them if none does.</summary>
    private static int[] OnTime(BeatWindows beats)
    {
        var rows = new List<int>(beats.Beats.Count);
        for (var row = 0; row < beats.Beats.Count; row++)
        {
            if (20 * beats.Intervals.Pre[beats.Beats[row]] >= 19 * beats.Intervals.Local[beats.Beats[row]])
            {
                rows.Add(row);
            }
        }

        return rows.Count > 0 ? [.. rows] : [.. Enumerable.Range(0, beats.Beats.Count)];
    }

    /// <summary>Pearson's correlation with a normalised pattern; 0 where either is constant.</summary>
    private static double Correlation(ReadOnlySpan<double> values, double[] pattern) =>
        BeatWindows.Project(values, pattern) is (var product, > 0 and var length) ? product / length : 0;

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
