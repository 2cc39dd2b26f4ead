using System.Globalization;
using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Quality;

/// <summary>Something that makes a channel's features less trustworthy, without making it unusable.</summary>
/// <param name="Kind">
/// <c>clipping</c>, <c>flat</c>, <c>hum</c> or <c>missing</c>; <c>label</c> or <c>counter</c> if it is no signal.
/// </param>
/// <param name="Message">A sentence that says how much and what to do, and names no file or channel.</param>
internal sealed record QualityFlaw(string Kind, string Message);

/// <summary>
/// Looks for the usual faults of a recording. It runs on every one, so it reads in small blocks and keeps no copy.
/// </summary>
internal static class SignalQuality
{
    /// <summary>
    /// The flaws within the recipe's crop, apart from hum that the recipe filters out. Where the rate is unknown, the whole
    /// channel is checked, and hum cannot be told.
    /// </summary>
    public static IReadOnlyList<QualityFlaw> Check(Channel channel, SignalRecipe? recipe = null) =>
        ChannelRoles.Of(channel) switch
        {
            ChannelRole.Label => [new("label", "It holds labels, cues or triggers, not a signal; use it only for events.")],
            ChannelRole.Counter => [new("counter", "It is a counter or a clock, not a signal; leave it out of the features.")],
            _ => Flaws(channel, recipe),
        };

    private static List<QualityFlaw> Flaws(Channel channel, SignalRecipe? recipe)
    {
        var samples = SampleRange.Cropped(channel, recipe);
        var clipping = new Clipping();
        var flat = new FlatStretches(channel.Rate);
        var missing = 0;
        foreach (var block in samples.Blocks(stackalloc double[SampleRange.BlockLength]))
        {
            var summary = BlockSummary.Of(block);
            missing += summary.Missing;
            clipping.Add(block, summary);
            flat.Add(block);
        }

        var flaws = new List<QualityFlaw>();
        if (clipping.Count(samples) is > 0 and var clipped)
        {
            flaws.Add(new("clipping", $"The signal is clipped in {Amount(clipped)}; record with a lower gain, or leave it out."));
        }

        if (flat.Count() is > 0 and var still)
        {
            flaws.Add(new("flat", still == samples.Length - missing
                ? "The signal is flat throughout; check the electrodes, or choose another channel."
                : $"The signal is flat for {Amount(still)}; check the electrodes, or crop that part with start and duration."));
        }

        if (channel.Rate is { } rate && MainsHum.Find(samples, rate, recipe) is var (hertz, share))
        {
            flaws.Add(new("hum", $"Mains hum at {hertz} Hz makes up {Percent(share)} of the signal's power; "
                + $"remove it with a notch at {hertz} Hz, and check the grounding."));
        }

        if (missing > 0)
        {
            flaws.Add(new("missing", $"The signal lacks {Amount(missing)}; short gaps are filled and long ones split it, "
                + "so check the export, or crop them with start and duration."));
        }

        return flaws;

        string Amount(int count) => string.Create(
            CultureInfo.InvariantCulture,
            $"{count:N0} of its {samples.Length:N0} samples ({Percent((double)count / samples.Length)})");
    }

    private static string Percent(double share) =>
        share < 0.001 ? "under 0.1%" : (100 * share).ToString(share < 0.1 ? "0.#" : "0", CultureInfo.InvariantCulture) + "%";
}
