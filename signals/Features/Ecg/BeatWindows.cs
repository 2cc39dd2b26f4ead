using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg;

/// <summary>One channel's samples around each beat that gives a row.</summary>
/// <param name="windows">The samples, none flat.</param>
/// <param name="beats">For each window, its beat's place in <paramref name="intervals"/>.</param>
/// <param name="intervals">Those of all the beats, rows or not.</param>
/// <param name="window">How the samples lie around a beat.</param>
/// <param name="rate">The samples' rate.</param>
internal sealed class BeatWindows(
    ReadOnlyMemory<double>[] windows, int[] beats, BeatIntervals intervals, BeatWindow window, double rate)
{
    public int[] Beats => beats;

    public BeatIntervals Intervals => intervals;

    public BeatWindow Window => window;

    public double Rate => rate;

    public int Width => window.Before + window.After;

    /// <summary>Writes the window less its mean, scaled to length 1, and gives the length that it had. Flat values give zeros.</summary>
    public static double Normalise(ReadOnlySpan<double> values, Span<double> shape)
    {
        Series.Rescale(values, Series.Mean(values), 1, shape);
        var length = Math.Sqrt(Series.Dot(shape, shape));
        Series.Rescale(shape, 0, length > 0 ? length : 1, shape);
        return length;
    }

    /// <summary>Writes each window's shape in turn, and gives the lengths that they had.</summary>
    public double[] Shapes(Span<double> shapes)
    {
        var lengths = new double[windows.Length];
        for (var row = 0; row < windows.Length; row++)
        {
            lengths[row] = Normalise(windows[row].Span, shapes.Slice(row * Width, Width));
        }

        return lengths;
    }
}
