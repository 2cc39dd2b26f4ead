using System.Runtime.Intrinsics;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Quality;

/// <summary>
/// Looks for a line at 50 or 60 Hz that stands above the spectrum around it, in a few seconds spread over a channel.
/// </summary>
internal static class MainsHum
{
    private const int MostFrames = 8;
    private const double SmallestShare = 0.05;

    /// <summary>Faster signals are averaged down to between this rate and twice it, which leaves the hum as it is.</summary>
    private const int WorkingRate = 1000;

    /// <summary>The mains frequencies, each with two neighbours on either side. Each is one lane of a vector.</summary>
    private static ReadOnlySpan<double> Probes => [42, 46, 50, 54, 56, 60, 64, 68];

    /// <summary>The stronger hum that the recipe leaves in, with its share of the signal's power, or null.</summary>
    public static (int Hertz, double Share)? Find(SampleRange samples, double rate, SignalRecipe? recipe)
    {
        if (rate <= 2 * Probes[3] || samples.Length < rate / 2 || (Removes(recipe, 50) && Removes(recipe, 60)))
        {
            return null;
        }

        var length = (int)Math.Min(rate, samples.Length);
        var count = Math.Min(MostFrames, samples.Length / length);
        var (powers, total, frames) = (Vector512<double>.Zero, 0.0, 0);
        var factor = Math.Max(1, (int)(rate / WorkingRate));
        var turn = Turns(rate / factor);
        for (var i = 0; i < count; i++)
        {
            var (power, variance) = Measure(samples.Slice(i * (samples.Length / count), length), factor, turn);
            if (variance > 0)
            {
                (powers, total, frames) = (powers + power, total + variance, frames + 1);
            }
        }

        (int Hertz, double Share)? found = null;
        foreach (var lane in (ReadOnlySpan<int>)[2, 5])
        {
            // The fewer the frames, the higher a peak can rise by chance.
            var floor = Floor(powers, lane, rate);
            var share = Math.Min(1, (powers[lane] - floor) / total);
            if (Probes[lane] < rate / 2 && !Removes(recipe, Probes[lane])
                && powers[lane] > floor * (6 + 40.0 / frames) && share >= (found?.Share ?? SmallestShare))
            {
                found = ((int)Probes[lane], share);
            }
        }

        return found;
    }

    private static bool Removes(SignalRecipe? recipe, double hertz) =>
        (recipe?.Notch is { } notch && Math.Abs(notch - hertz) <= 0.5)
        || (recipe?.Band is { } band && (band.High <= 0.85 * hertz || band.Low >= hertz / 0.85));

    /// <summary>The mean power of a probe's neighbours, leaving out those beyond half the rate.</summary>
    private static double Floor(Vector512<double> powers, int lane, double rate)
    {
        var (sum, count) = (0.0, 0);
        for (var i = lane - 2; i <= lane + 2; i++)
        {
            if (i != lane && Probes[i] < rate / 2)
            {
                (sum, count) = (sum + powers[i], count + 1);
            }
        }

        return sum / count;
    }

    /// <summary>Twice the cosine of each probe's angle from one sample to the next.</summary>
    private static Vector512<double> Turns(double rate)
    {
        Span<double> turns = stackalloc double[Probes.Length];
        for (var lane = 0; lane < turns.Length; lane++)
        {
            turns[lane] = 2 * Math.Cos(2 * Math.PI * Probes[lane] / rate);
        }

        return Vector512.Create<double>(turns);
    }

    /// <summary>The power of a sine at each probe, and of the whole frame; NaN if a sample is missing.</summary>
    private static (Vector512<double> Powers, double Variance) Measure(SampleRange frame, int factor, Vector512<double> turn)
    {
        Span<double> means = stackalloc double[frame.Length / factor];
        Span<double> offsets = stackalloc double[SampleRange.BlockLength];
        var (origin, squares, done) = (double.NaN, 0.0, 0);
        foreach (var block in frame.Slice(0, means.Length * factor).Blocks(offsets))
        {
            // Measuring from the first sample keeps a large offset from swamping the squares.
            origin = double.IsNaN(origin) ? block[0] : origin;
            Series.Shift(offsets[..block.Length], -origin);
            squares += Series.Dot(block, block);
            AddToGroups(block, done, factor, means);
            done += block.Length;
        }

        Series.Rescale(means, 0, factor, means);
        var mean = Series.Mean(means);
        return (Goertzel(means, mean, turn), squares / done - mean * mean);
    }

    /// <summary>Adds values, the first being number <paramref name="start"/>, to the sums of groups of a size.</summary>
    private static void AddToGroups(ReadOnlySpan<double> values, int start, int size, Span<double> sums)
    {
        if (size == 1)
        {
            values.CopyTo(sums[start..]);
            return;
        }

        for (var (group, room) = (start / size, size - start % size); !values.IsEmpty; group++, room = size)
        {
            var own = values[..Math.Min(room, values.Length)];
            var sum = 0.0;
            foreach (var value in own)
            {
                sum += value;
            }

            sums[group] += sum;
            values = values[own.Length..];
        }
    }

    /// <summary>
    /// Goertzel's recurrence for all the probes at once. Lanes never mix, so the vector width cannot change the result.
    /// </summary>
    private static Vector512<double> Goertzel(ReadOnlySpan<double> values, double mean, Vector512<double> turn)
    {
        var (last, before, weights, step) = (Vector512<double>.Zero, Vector512<double>.Zero, 0.0, 2.0 / values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            var u = (i + 0.5) * step - 1;
            var taper = (1 - u * u) * (1 - u * u);
            (last, before) = (Vector512.Create(taper * (values[i] - mean)) - before + turn * last, last);
            weights += taper;
        }

        return (last * last + before * before - turn * last * before) * (2 / (weights * weights));
    }
}
