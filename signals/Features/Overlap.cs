using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Features;

/// <summary>A time in which no channel has a gap.</summary>
/// <param name="Start">In seconds from the start of the recording.</param>
/// <param name="End">Likewise.</param>
/// <param name="Stretches">For each channel, the stretch that covers the time.</param>
internal sealed record Overlap(double Start, double End, Stretch[] Stretches)
{
    public double Seconds => End - Start;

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
                var stretchEnd = stretch.Seconds + (stretch.Extent.SourceLength / channel.SourceRate);
                var (start, end) = (Math.Max(overlap.Start, stretch.Seconds), Math.Min(overlap.End, stretchEnd));
                if (end > start)
                {
                    narrowed.Add(new(start, end, [.. overlap.Stretches, stretch]));
                }

                (a, b) = overlap.End < stretchEnd ? (a + 1, b) : (a, b + 1);
            }

            overlaps = narrowed;
        }

        return overlaps.Count > 0
            ? overlaps
            : throw new UnusableSignalException("Its channels never have samples at the same time.");
    }
}
