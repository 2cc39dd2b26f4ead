using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Beats;

/// <summary>Removes a pacemaker's spikes, which the filters would spread out into something like a complex.</summary>
internal static class PacingSpikes
{
    /// <summary>A spike is over within this many seconds of its peak. A QRS complex is not.</summary>
    private const double HalfWidthSeconds = 0.006;

    /// <summary>How long the decay after a spike is followed, in half widths.</summary>
    private const int TailLength = 20;

    /// <summary>Replaces each spike by the level before it, in place.</summary>
    public static void Remove(Span<double> samples, double rate)
    {
        var reach = Math.Max(rate < 200 ? 1 : 2, (int)Math.Round(HalfWidthSeconds * rate));

        // With so few samples a narrow complex is hardly wider than a spike, so more is asked.
        var ratio = reach == 1 ? 8 : 3;
        var least = 4 * MeanStep(samples);
        for (var i = 3 * reach; i < samples.Length - (2 * reach); i++)
        {
            var (rise, fall) = (samples[i] - samples[i - reach], samples[i] - samples[i + reach]);
            if (Math.Abs(rise) > least && Math.Abs(fall) > least && rise * fall > 0
                && Math.Min(Math.Abs(rise), Math.Abs(fall)) > ratio * FlankRange(samples, i, reach))
            {
                var level = samples[i - reach];
                samples.Slice(i - reach, 2 * reach).Fill(level);
                RemoveTail(samples[(i + reach)..], level, reach);
            }
        }
    }

    private static double MeanStep(ReadOnlySpan<double> samples)
    {
        var sum = 0.0;
        for (var i = 1; i < samples.Length; i++)
        {
            sum += Math.Abs(samples[i] - samples[i - 1]);
        }

        return sum / samples.Length;
    }

    /// <summary>The signal's range on either side of a peak. The side before is the longer, to tell hum from a spike.</summary>
    private static double FlankRange(ReadOnlySpan<double> samples, int peak, int reach)
    {
        var before = Series.Range(samples.Slice(peak - (3 * reach), (2 * reach) + 1));
        var after = Series.Range(samples.Slice(peak + reach, reach + 1));
        return Math.Max(before.Max - before.Min, after.Max - after.Min);
    }

    /// <summary>Subtracts the exponential decay that the electrode's recharge leaves, if the samples start with one.</summary>
    private static void RemoveTail(Span<double> after, double level, int reach)
    {
        var offset = after[0] - level;
        var remaining = (after[reach] - level) / offset;
        if (remaining is > 0 and < 0.95)
        {
            var decay = Math.Pow(remaining, 1.0 / reach);
            for (var i = 0; i < Math.Min(after.Length, TailLength * reach); i++, offset *= decay)
            {
                after[i] -= offset;
            }
        }
    }
}
