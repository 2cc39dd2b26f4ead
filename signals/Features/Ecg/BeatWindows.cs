using System.Runtime.Intrinsics;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg;

/// <summary>One channel's samples around each beat that gives a row.</summary>
/// <param name="Read">Gives a row's samples, which are not flat, and last until the next call. Read them in order.</param>
/// <param name="Beats">For each row, its beat's place in <paramref name="Intervals"/>.</param>
/// <param name="Runs">All the beats, rows or not.</param>
/// <param name="Intervals">Those of all the beats.</param>
/// <param name="Window">How the samples lie around a beat.</param>
/// <param name="Rate">The samples' rate.</param>
internal sealed record BeatWindows(
    Func<int, ReadOnlyMemory<double>> Read,
    List<int> Beats,
    IReadOnlyList<BeatRun> Runs,
    BeatIntervals Intervals,
    BeatWindow Window,
    double Rate)
{
    public int Width => Window.Before + Window.After;

    /// <summary>
    /// Writes the values less their mean, scaled to length 1, and gives the length they had. Constant values give zeros.
    /// </summary>
    public static double Normalise(ReadOnlySpan<double> values, Span<double> shape)
    {
        var mean = Series.Mean(values);
        var squares = Vector512<double>.Zero;
        for (var i = 0; i < values.Length; i += Lanes.Count)
        {
            var offset = Lanes.Load(values, i, mean) - Vector512.Create(mean);
            squares += offset * offset;
        }

        var length = Math.Sqrt(squares.Total());
        Series.Rescale(values, mean, length > 0 ? length : 1, shape);
        return length;
    }

    /// <summary>The dot product of values, less their mean, with a pattern; and the length that they then have.</summary>
    public static (double Product, double Length) Project(ReadOnlySpan<double> values, ReadOnlySpan<double> pattern)
    {
        var mean = Series.Mean(values);
        Vector512<double> products = default, squares = default;
        for (var i = 0; i < values.Length; i += Lanes.Count)
        {
            var offset = Lanes.Load(values, i, mean) - Vector512.Create(mean);
            products += offset * Lanes.Load(pattern, i);
            squares += offset * offset;
        }

        return (products.Total(), Math.Sqrt(squares.Total()));
    }

    /// <summary>Writes a row's shape, and gives the length that its window had.</summary>
    public double Shape(int row, Span<double> shape) => Normalise(Read(row).Span, shape);
}

/// <summary>Successive beats with no gap between them, as places among the prepared samples of a stretch.</summary>
internal sealed record BeatRun(Stretch Stretch, int[] Places);
