using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Biosweep.Signals.Numerics;

/// <summary>Counts in equal bins over the values' range, the last bin closed.</summary>
internal sealed record Histogram(double Min, double Max, double[] Counts)
{
    private const int Chunk = 512;

    public double BinWidth => (Max - Min) / Counts.Length;

    /// <summary>The first of the fullest bins.</summary>
    public int Fullest => Array.IndexOf(Counts, Series.Range(Counts).Max);

    public double Centre(int bin) => Min + ((bin + 0.5) * BinWidth);

    /// <summary>There must be a value, and all must be finite. Values that are all equal get a range of 1, as in NumPy.</summary>
    public static Histogram Of(ReadOnlySpan<double> values, int bins)
    {
        var (min, max) = Series.Range(values);
        (min, max) = min == max ? (min - 0.5, max + 0.5) : (min, max);

        // Vectors find a chunk's bins, and a scalar loop counts them.
        Span<double> places = stackalloc double[Chunk];
        var tally = new int[bins];
        for (var start = 0; start < values.Length; start += Chunk)
        {
            var chunk = values.Slice(start, Math.Min(Chunk, values.Length - start));
            Place(chunk, min, max, bins, places);
            foreach (var place in MemoryMarshal.Cast<double, long>(places[..chunk.Length]))
            {
                tally[(int)place]++;
            }
        }

        var counts = new double[bins];
        for (var bin = 0; bin < bins; bin++)
        {
            counts[bin] = tally[bin];
        }

        return new(min, max, counts);
    }

    /// <summary>Writes each value's bin plus 2⁵², which puts the bin in the lowest bits.</summary>
    private static void Place(ReadOnlySpan<double> values, double min, double max, int bins, Span<double> places)
    {
        var (width, perUnit) = ((max - min) / bins, bins / (max - min));
        var low = Vector512.Create(min);
        for (var i = 0; i < values.Length; i += Lanes.Count)
        {
            // The nearest edge is compared with the value itself, so that rounding never puts one on the wrong side.
            var lanes = Lanes.Load(values, i, min);
            var edge = Vector512.Round((lanes - low) * perUnit).OrZero();
            var bin = edge - (Vector512.LessThan(lanes, (edge * width) + low) & Vector512<double>.One);
            (Vector512.MinNative(bin, Vector512.Create(bins - 1.0)) + Vector512.Create((double)(1L << 52))).Store(places, i);
        }
    }
}
