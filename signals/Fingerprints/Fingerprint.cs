using Biosweep.Signals.Filters;
using Biosweep.Signals.Quality;

namespace Biosweep.Signals.Fingerprints;

/// <summary>What a recording has in common with its copies, whatever their scale, offset, sign, start and rate.</summary>
/// <param name="Rate">The positions in a second.</param>
/// <param name="Anchors">In order of time.</param>
internal sealed record Fingerprint(double Rate, Anchor[] Anchors)
{
    public static Fingerprint None { get; } = new(0, []);

    /// <summary>Of the first of the channels that has any anchor.</summary>
    public static Fingerprint Of(IEnumerable<Channel> channels, SignalRecipe recipe) =>
        channels.Select(channel => Of(channel, recipe)).FirstOrDefault(print => print.Anchors.Length > 0, None);

    private static Fingerprint Of(Channel channel, SignalRecipe recipe)
    {
        var rate = FingerprintBand.RateFor(recipe, channel.Rate!.Value);
        var step = channel.Rate.Value / rate;
        var (all, first, length) = SampleRange.Compared(channel, recipe);
        var anchors = AnchorFinder.Find(new(all.Slice(first, length, all.Coding), step));
        var skipped = (int)(first / step);
        return new(rate, Array.ConvertAll(anchors, anchor => anchor with { Position = anchor.Position + skipped }));
    }
}
