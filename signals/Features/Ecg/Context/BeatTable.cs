using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>A row of numbers for each beat, in borrowed memory that starts uncleared.</summary>
internal sealed class BeatTable(int count, int width) : IDisposable
{
    /// <summary>Added to every norm, so that a level row can be divided by its own.</summary>
    public const double Tiny = 1e-12;

    private const int MostValues = 1 << 29;

    private readonly Scratch _memory = (long)count * width <= MostValues
        ? new(count * width)
        : throw new UnusableSignalException("It has too many beats for context at this rate; choose a shorter duration.");

    public int Count => count;

    public int Width => width;

    public Span<double> this[int beat] => _memory.Span.Slice(beat * width, width);

    public static double Norm(ReadOnlySpan<double> values) => Math.Sqrt(Series.Dot(values, values)) + Tiny;

    /// <summary>The norm of the differences of two spans of one length.</summary>
    public static double Distance(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var squares = Vector512<double>.Zero;
        for (var i = 0; i < a.Length; i += Lanes.Count)
        {
            var difference = Lanes.Load(a, i) - Lanes.Load(b, i);
            squares += difference * difference;
        }

        return Math.Sqrt(squares.Total()) + Tiny;
    }

    /// <summary>The median of each column over some beats, one at least.</summary>
    public double[] MedianOf(BeatSubset beats) => Median.OfColumns(_memory.Span, width, beats.Members);

    public void Dispose() => _memory.Dispose();
}
