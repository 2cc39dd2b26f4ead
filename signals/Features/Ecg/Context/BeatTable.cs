using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features.Ecg.Context;

/// <summary>
/// A row of numbers for each beat. Rows are read in order as they are needed, and held until they are released.
/// </summary>
internal sealed class BeatTable(int count, int width, RowReader read)
{
    /// <summary>Added to every norm, so that a level row can be divided by its own.</summary>
    public const double Tiny = 1e-12;

    private readonly List<double[]> _held = [];
    private readonly Stack<double[]> _spare = [];
    private int _first;

    public int Count => count;

    public int Width => width;

    public ReadOnlySpan<double> this[int beat]
    {
        get
        {
            while (_first + _held.Count <= beat)
            {
                var row = _spare.TryPop(out var spare) ? spare : new double[width];
                read(_first + _held.Count, row);
                _held.Add(row);
            }

            return _held[beat - _first];
        }
    }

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

    /// <summary>Says that no row before this one, which has been read, is needed again.</summary>
    public void ReleaseBefore(int beat)
    {
        // Only once they are half of those held, so that moving the rest up costs little for each row.
        if (beat - _first is var released && 2 * released >= _held.Count)
        {
            _held[..released].ForEach(_spare.Push);
            _held.RemoveRange(0, released);
            _first = beat;
        }
    }
}
