using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Features;

/// <summary>A time in which no channel has a gap.</summary>
/// <param name="Start">In seconds from the start of the recording.</param>
/// <param name="End">Likewise.</param>
/// <param name="Stretches">For each channel, the stretch that covers the time.</param>
internal sealed record Overlap(double Start, double End, Stretch[] Stretches)
{
    /// <summary>Every overlap of the channels, in order of time.</summary>
    /// <exception cref="UnusableSignalException">There is none.</exception>
    public static List<Overlap> Of(IReadOnlyList<PreparedChannel> channels)
    {
        List<Overlap> overlaps = [new(double.NegativeInfinity, double.PositiveInfinity, [])];
        foreach (var channel in channels)
        {
            var narrowed = new List<Overlap>();
            for (int a = 0, b = 0; a < overlaps.Count && b < channel.Stretches.Count;)
            {
                var (overlap, stretch) = (overlaps[a], channel.Stretches[b]);
                var stretchEnd = stretch.Seconds + (stretch.SourceLength / channel.SourceRate);
                var (start, end) = (Math.Max(overlap.Start, stretch.Seconds), Math.Min(overlap.End, stretchEnd));
                if (end > start)
                {
                    narrowed.Add(new(start, end, [.. overlap.Stretches, stretch]));
                }

                (a, b) = overlap.End < stretchEnd ? (a + 1, b) : (a, b + 1);
            }

            overlaps = narrowed;
        }

        return overlaps.Count > 0 ? overlaps : throw new UnusableSignalException("Its channels never have samples at the same time.");
    }

    /// <summary>Each channel's samples around one instant, or null if some channel's do not fit in its stretch.</summary>
    /// <param name="channels">The channels of the overlap.</param>
    /// <param name="place">The instant, among the first stretch's prepared samples.</param>
    /// <param name="seconds">The instant, from the start of the recording.</param>
    /// <param name="before">The samples to take before it.</param>
    /// <param name="lengths">For each channel, the samples to take in all.</param>
    public Cut[]? Cut(IReadOnlyList<PreparedChannel> channels, int place, double seconds, int before, int[] lengths)
    {
        var cuts = new Cut[Stretches.Length];
        for (var i = 0; i < cuts.Length; i++)
        {
            // Channels that share a clock take the same place, which rounding a time might not give them.
            var (channel, stretch) = (channels[i], Stretches[i]);
            var inStep = channel.Clock == channels[0].Clock && stretch.Seconds == Stretches[0].Seconds;
            var start = (inStep ? place : channel.Place((seconds - stretch.Seconds) * channel.SourceRate)) - before;
            if (start < 0 || lengths[i] > stretch.Samples.Length - start)
            {
                return null;
            }

            cuts[i] = new(stretch.Samples.Slice(start, lengths[i]), channel.IsFlat(stretch, start, lengths[i]));
        }

        return cuts;
    }
}

/// <summary>One channel's samples for one row.</summary>
/// <param name="Samples">The prepared values.</param>
/// <param name="IsFlat">Whether the file holds one value throughout them.</param>
internal readonly record struct Cut(ReadOnlyMemory<double> Samples, bool IsFlat);
