using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Fingerprints;

/// <summary>
/// Band-passes a channel around a seventh of a new rate and resamples it to that rate, in a few operations a sample: the signal
/// is integrated twice, read at the new times, and differenced. The result owes nothing to an offset or to distant samples.
/// </summary>
/// <param name="samples">The channel.</param>
/// <param name="step">Its samples for each value of the band.</param>
internal sealed class FingerprintBand(Samples samples, double step)
{
    private const double HighestRate = 2048;
    private const int Taps = 9;

    /// <summary>Values are computed so many at a time, and the band's length is a multiple of it.</summary>
    private const int Width = 4;

    // The integrals start afresh for each block, which keeps their rounding far below the signal.
    private const int BlockSamples = 4096;
    private const double Rounding = 1e-12;

    /// <summary>The new rate. It is the same for all the recordings of a study, and puts the band within the study's.</summary>
    public static double RateFor(SignalRecipe recipe, double rate) =>
        Math.Min(Math.Min(recipe.Resample ?? rate, HighestRate), 3 * (recipe.Band?.High ?? HighestRate));

    public int Length { get; } = (int)Math.Clamp((samples.Length - 1) / step - Taps, 0, Array.MaxLength / 2) / Width * Width;

    /// <summary>The values that are computed together.</summary>
    public int BlockLength { get; } = Math.Clamp((int)(BlockSamples / step), 4 * Taps, BlockSamples) / Width * Width;

    /// <summary>The values from the start of one block to the end of another.</summary>
    public void CopyTo(int start, Span<double> band)
    {
        using var read = new Scratch(BlockLength + Taps);
        using var integral = new Scratch((int)Math.Min((BlockLength + Taps) * step + 4, samples.Length));
        for (var done = start; done - start < band.Length; done += BlockLength)
        {
            var target = band.Slice(done - start, Math.Min(BlockLength, start + band.Length - done));
            var first = (int)(done * step);
            var block = integral.Span[..Math.Min(integral.Span.Length, samples.Length - first)];
            samples.CopyTo(first, block);
            if (!double.IsFinite(IntegrateTwice(block)))
            {
                samples.CopyTo(first, block);
                FillMissing(block);
                IntegrateTwice(block);
            }

            Interpolate(block, done * step - first, step, read.Span[..(target.Length + Taps - 1)]);
            Difference(read.Span, target);
        }
    }

    // Less the first value, so that a flat stretch gives nothing. Returns the last sum.
    private static double IntegrateTwice(Span<double> values)
    {
        var (level, once, twice) = (values[0], 0.0, 0.0);
        for (; values.Length >= 2; values = values[2..])
        {
            // In pairs, so that each sum waits for half as many additions.
            var (first, second) = (values[0] - level, values[1] - level);
            (var between, once) = (once + first, once + (first + second));
            (values[0], twice) = (twice + between, twice + (between + once));
            values[1] = twice;
        }

        return values.IsEmpty ? twice : values[0] = twice + once + (values[0] - level);
    }

    private static void FillMissing(Span<double> values)
    {
        var held = 0.0;
        foreach (ref var value in values)
        {
            value = held = double.IsFinite(value) ? value : held;
        }
    }

    // A quadratic spline, since the integral of an offset is a parabola, and straight lines would turn that into ripple.
    private static void Interpolate(ReadOnlySpan<double> values, double start, double step, Span<double> read)
    {
        for (var i = 0; i < read.Length; i++, start += step)
        {
            var at = Math.Min((int)start, values.Length - 3);
            var (part, before, after) = (start - at, values[at + 1] - values[at], values[at + 2] - values[at + 1]);
            read[i] = values[at] + (0.5 + part) * before + 0.5 * part * part * (after - before);
        }
    }

    // Two differences undo the integrals, a third takes the slope, and the rest of the taps smooth it.
    private static void Difference(ReadOnlySpan<double> read, Span<double> band)
    {
        for (var i = 0; i < band.Length; i += Width)
        {
            var v = read.Slice(i, Taps + Width - 1);
            var value = At(v, 0) - At(v, 8) + 2 * (At(v, 1) - At(v, 7) - At(v, 2) + At(v, 6)) - 6 * (At(v, 3) - At(v, 5));
            var rounding = Rounding * (Vector256.Abs(At(v, 0)) + Vector256.Abs(At(v, 8)));
            (value & Vector256.GreaterThan(Vector256.Abs(value), rounding)).CopyTo(band[i..]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<double> At(ReadOnlySpan<double> values, int at) => Vector256.Create(values[at..]);
    }
}
