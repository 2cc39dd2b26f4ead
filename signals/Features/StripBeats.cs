using Biosweep.Signals.Beats;
using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Features;

/// <summary>The beats that a recording's strips are measured by, the same for all its leads.</summary>
/// <param name="Seconds">Their times, ascending. There may be none.</param>
/// <param name="Detected">Whether the detector found them, the recording having no beat annotations.</param>
/// <param name="Warnings">The detector's.</param>
internal sealed record StripBeats(double[] Seconds, bool Detected, IReadOnlyList<string> Warnings)
{
    /// <summary>The annotated beats or, if there are none, those detected in the recipe's channels.</summary>
    public static StripBeats Of(Recording recording, FeatureRecipe recipe)
    {
        var annotated = BeatSource.Annotated(recording);
        var found = annotated is null ? RecordingBeats.Detect(recipe.ChannelsOf(recording), recipe.Signal) : null;
        var beats = annotated ?? found!.Beats;
        return new([.. beats.Where(beat => beat.IsBeat).Select(beat => beat.Seconds)], annotated is null, found?.Warnings ?? []);
    }

    /// <summary>The times of the beats from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public ReadOnlySpan<double> Between(double start, double end) => Seconds.AsSpan(FirstFrom(start)..FirstFrom(end));

    /// <summary>The places of the beats among some prepared samples, each once.</summary>
    public int[] Among(PreparedChannel channel, Stretch stretch, int start, int length)
    {
        var slack = 1 / Math.Min(channel.Clock, channel.SourceRate);
        var from = stretch.Seconds + (start / channel.Clock);
        var places = new List<int>();
        foreach (var seconds in Between(from - slack, from + (length / channel.Clock) + slack))
        {
            var place = channel.Place(Math.Round((seconds - stretch.Seconds) * channel.SourceRate)) - start;
            if (place >= 0 && place < length && (places.Count == 0 || place > places[^1]))
            {
                places.Add(place);
            }
        }

        return [.. places];
    }

    private int FirstFrom(double seconds)
    {
        var index = Array.BinarySearch(Seconds, seconds);
        return index < 0 ? ~index : index;
    }
}
