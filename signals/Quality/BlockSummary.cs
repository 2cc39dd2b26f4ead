using System.Numerics;
using System.Runtime.InteropServices;

namespace Biosweep.Signals.Quality;

/// <summary>The extremes of some samples (+∞ and −∞ if none has a value), and how many are missing.</summary>
internal readonly record struct BlockSummary(double Min, double Max, int Missing)
{
    /// <summary>One pass for all three. Comparing and counting are exact, so the vector width cannot change the result.</summary>
    public static BlockSummary Of(ReadOnlySpan<double> block)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(block);
        var (lows, highs) = (Vector.Create(double.PositiveInfinity), Vector.Create(double.NegativeInfinity));
        var present = Vector<long>.Zero;
        foreach (var values in vectors)
        {
            lows = Vector.ConditionalSelect(Vector.LessThan(values, lows), values, lows);
            highs = Vector.ConditionalSelect(Vector.GreaterThan(values, highs), values, highs);
            present -= Vector.Equals(values, values);
        }

        var (min, max, count) = (double.PositiveInfinity, double.NegativeInfinity, (int)Vector.Sum(present));
        for (var lane = 0; lane < Vector<double>.Count; lane++)
        {
            (min, max) = (Math.Min(min, lows[lane]), Math.Max(max, highs[lane]));
        }

        foreach (var value in block[(vectors.Length * Vector<double>.Count)..])
        {
            (min, max) = (double.MinNumber(min, value), double.MaxNumber(max, value));
            count += double.IsNaN(value) ? 0 : 1;
        }

        return new(min, max, block.Length - count);
    }
}
