using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Beats;

/// <summary>
/// Finds the heartbeats in one lead of an ECG. It looks both ways in time, so it needs no learning period, and it is meant
/// for stored recordings rather than for monitoring.
/// </summary>
public static class BeatDetector
{
    /// <summary>Part of the key of cached features. Raise it with any change that can move a beat.</summary>
    internal const int Version = 3;

    /// <summary>Below this rate a QRS complex can fall between the samples.</summary>
    private const double LowestRate = 50;

    private const double ShortestSeconds = 1;

    /// <summary>A lead with this contrast, at a person's heart rate, is searched at no other scale.</summary>
    private const double PlainContrast = 8;

    /// <summary>The longest usual interval of a rat or a mouse, in seconds: 200 beats a minute.</summary>
    private const double RodentInterval = 0.3;

    /// <summary>
    /// The sample of each QRS complex's main peak, in ascending order. There are none in a stretch that shows no heartbeat
    /// (a flat line, noise, hum, pacing spikes), nor in a signal that lasts under a second or has a rate under 50 Hz.
    /// </summary>
    /// <param name="signal">Raw samples, of any gain, offset and polarity.</param>
    /// <param name="rate">Samples a second.</param>
    /// <exception cref="ArgumentException">A sample is not finite, or the rate is not a positive number.</exception>
    public static int[] Detect(ReadOnlySpan<double> signal, double rate)
    {
        if (!double.IsFinite(rate) || rate <= 0)
        {
            throw new ArgumentOutOfRangeException(nameof(rate), rate, "The rate must be a positive number.");
        }

        var lead = RawLead.Of(signal.ToArray(), rate);
        return Array.ConvertAll(Examine(lead)?.Beats ?? [], time => (int)Math.Round(time * rate));
    }

    /// <summary>A lead's evidence at the scale that suits it best, or null if it has too few samples to search.</summary>
    internal static LeadEvidence? Examine(RawLead lead)
    {
        if (lead.Rate < LowestRate || lead.Length < ShortestSeconds * lead.Rate)
        {
            return null;
        }

        var human = LeadSearch.Run(lead, DetectorScale.Human);
        if (human is { Contrast: > PlainContrast, Similarity: > 0.9 }
            && Median.Of(Intervals(human.Evidence.Beats)) > RodentInterval)
        {
            return human.Evidence;
        }

        var rodent = LeadSearch.Run(lead, DetectorScale.Rodent(lead.Rate));
        if (rodent is { Contrast: > 3, Similarity: > 0.85 } && IsFastAndSteady(Intervals(rodent.Evidence.Beats)))
        {
            return rodent.Evidence;
        }

        // In the lower band a tall T wave outweighs its complex, so that is not tried where narrow ones were found.
        if (human is { NarrowPerSecond: > 0.4, Similarity: > 0.9 })
        {
            return human.Evidence;
        }

        // Wide complexes fill much of each interval, so their contrast may be low at either scale.
        var wide = LeadSearch.Run(lead, DetectorScale.WideComplexes);
        var clearer = wide.Contrast > (human.Contrast < 3.5 ? 0.7 : 1.2) * human.Contrast;
        return clearer && wide.Similarity > Math.Max(0.95, human.Similarity) ? wide.Evidence : human.Evidence;
    }

    internal static double[] Intervals(double[] beats) => [.. beats.Skip(1).Zip(beats, (next, beat) => next - beat)];

    /// <summary>Noise, or a person's complexes together with other waves, can be as fast but is not as steady.</summary>
    private static bool IsFastAndSteady(double[] intervals)
    {
        var steady = intervals.Skip(1).Zip(intervals).Count(pair => Math.Abs(pair.First - pair.Second) < 0.2 * pair.Second);
        return Median.Of(intervals) < RodentInterval && steady > 0.6 * intervals.Length;
    }
}
