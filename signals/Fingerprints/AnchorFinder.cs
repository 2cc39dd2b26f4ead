using System.Numerics;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Fingerprints;

/// <summary>Picks the peaks of a <see cref="FingerprintBand"/> that serve as anchors, and describes each.</summary>
internal static class AnchorFinder
{
    private const int Points = 64;
    private const int LeastRadius = 12;

    /// <summary>How much of the band is held at once: many times the largest radius.</summary>
    private const int WindowLength = 1 << 18;

    /// <summary>How many samples on either side of a peak its signs need.</summary>
    private const int Reach = Points + 1;

    /// <summary>Values within this share of a peak count as equal, so that rounding does not decide ties among counts.</summary>
    private const double Tie = 1e-3;

    /// <summary>Peaks whose signs differ in no more points than this repeat each other.</summary>
    private const int Repeating = 12;

    /// <summary>The share of the power that is left, when a tone is taken from hum with a signal under it.</summary>
    private const double LeastRest = 1e-3, MostRest = 0.2;

    /// <summary>
    /// An anchor is the largest magnitude within a radius. That grows with the length, to keep fingerprints small; the anchors
    /// of a long recording are then some of those of any excerpt from it.
    /// </summary>
    public static Anchor[] Find(FingerprintBand band, int windowLength = WindowLength)
    {
        var (anchors, radius) = (new List<Anchor>(), Math.Max(LeastRadius, (int)Math.Sqrt(band.Length) / 3));
        var (margin, previous) = (Math.Max(radius, Reach) + 1, default(Anchor));
        using var room = new Scratch(Math.Min(band.Length, windowLength / band.BlockLength * band.BlockLength));
        for (var at = 0; at < band.Length - Reach;)
        {
            // Windows overlap, so that each position has all its neighbours.
            var first = Math.Max(0, at - margin) / band.BlockLength * band.BlockLength;
            var window = room.Span[..Math.Min(room.Span.Length, band.Length - first)];
            band.CopyTo(first, window);
            var end = window.Length - (first + window.Length == band.Length ? Reach : margin);
            at = first + Search(window, first, (at - first)..end, radius, anchors, ref previous);
        }

        return [.. anchors];
    }

    /// <summary>Adds the anchors in a range of a window that begins at <paramref name="first"/>. Gives where to go on.</summary>
    private static int Search(
        ReadOnlySpan<double> band, int first, Range range, int radius, List<Anchor> anchors, ref Anchor previous)
    {
        Span<double> shape = stackalloc double[Points];
        var at = range.Start.Value;
        while (at < range.End.Value)
        {
            var size = Math.Abs(band[at]) * (1 + Tie);
            var larger = IndexAbove(band.Slice(at + 1, Math.Min(radius, band.Length - at - 1)), size);
            if (larger < 0 && size > 0 && at >= Reach && IndexAbove(band[Math.Max(0, at - radius)..at], size) < 0)
            {
                var anchor = new Anchor(first + at, Describe(band, at, shape));
                var isTone = anchor.DistanceTo(previous) <= Repeating && TryRemoveTone(shape);
                anchors.Add(isTone ? anchor with { Signs = Signs(shape) } : anchor);
                previous = anchor;
            }

            at += 1 + (larger < 0 ? radius : larger);
        }

        return at;
    }

    private static int IndexAbove(ReadOnlySpan<double> values, double size)
    {
        var i = 0;
        for (; i <= values.Length - Vector256<double>.Count; i += Vector256<double>.Count)
        {
            var above = Vector256.GreaterThan(Vector256.Abs(Vector256.Create(values[i..])), Vector256.Create(size));
            if (above != default)
            {
                return i + BitOperations.TrailingZeroCount(above.ExtractMostSignificantBits());
            }
        }

        while (i < values.Length && !(Math.Abs(values[i]) > size))
        {
            i++;
        }

        return i < values.Length ? i : -1;
    }

    /// <summary>Fills in the band at every second sample around a peak, as shares of the peak, and gives their signs.</summary>
    private static ulong Describe(ReadOnlySpan<double> band, int at, Span<double> shape)
    {
        // The peak's place between samples differs in a copy that was cropped before it was resampled.
        var (before, peak, after) = (band[at - 1], band[at], band[at + 1]);
        var shift = 0.5 * (before - after) / (before - 2 * peak + after);
        var part = Math.Abs(shift) < 1 ? Math.Abs(shift) : 0;
        var (side, near, far) = (shift < 0 ? -1 : 1, (1 - part) / peak, part / peak);
        for (var point = 0; point < Points; point++)
        {
            var from = at - (Points - 1) + 2 * point;
            shape[point] = band[from] * near + band[from + side] * far;
        }

        return Signs(shape);
    }

    private static ulong Signs(ReadOnlySpan<double> shape)
    {
        var signs = 0UL;
        for (var point = 0; point < Points; point += Vector256<double>.Count)
        {
            var above = Vector256.GreaterThan(Vector256.Create(shape[point..]), Vector256.Create(Tie));
            signs |= (ulong)above.ExtractMostSignificantBits() << point;
        }

        return signs;
    }

    // Under strong hum all peaks have the same signs. In a tone, a point's two neighbours sum to a fixed multiple of it, and what
    // that leaves is the recording's own; unless it is so little that it may be only the rounding of the tone.
    private static bool TryRemoveTone(Span<double> shape)
    {
        var (power, product, sums) = (0.0, 0.0, 0.0);
        for (var point = 1; point < Points - 1; point++)
        {
            var sum = shape[point - 1] + shape[point + 1];
            (power, product, sums) = (power + shape[point] * shape[point], product + shape[point] * sum, sums + sum * sum);
        }

        var (multiple, before) = (product / power, shape[0]);
        if ((sums - multiple * product) / power is not (> LeastRest and < MostRest))
        {
            return false;
        }

        for (var point = 1; point < Points - 1; point++)
        {
            (before, shape[point]) = (shape[point], before + shape[point + 1] - multiple * shape[point]);
        }

        return true;
    }
}
