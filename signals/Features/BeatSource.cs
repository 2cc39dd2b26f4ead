using Biosweep.Signals.Beats;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Numerics;

namespace Biosweep.Signals.Features;

/// <summary>The beats that a recording's rows are taken at: the annotated ones, or those that the detector finds.</summary>
/// <param name="Annotations">With the beats in order of time. A beat with no symbol has an empty label.</param>
internal sealed record BeatSource(IReadOnlyList<Annotation> Annotations)
{
    public bool Detected { get; private init; }

    /// <summary>The stretches whose beats are unknown, in order. No interval is taken across one.</summary>
    private IReadOnlyList<TimeRange> Breaks { get; init; } = [];

    /// <inheritdoc cref="FeatureTable.MissedBeats"/>
    public IReadOnlyList<RowOrigin>? Missed { get; private init; }

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <param name="recording">Its first chosen channel must have a rate.</param>
    /// <param name="recipe">Gives the leads and the crop, and says whether to detect beats even if they are annotated.</param>
    /// <exception cref="UnusableSignalException">No beat is annotated and none is found.</exception>
    public static BeatSource Of(Recording recording, FeatureRecipe recipe)
    {
        var annotated = Annotated(recording);
        if (annotated is not null && !recipe.DetectBeats)
        {
            return new(annotated);
        }

        var leads = recipe.ChannelsOf(recording);
        var found = RecordingBeats.Detect(leads, recipe.Signal);
        var source = new BeatSource(found.Beats) { Detected = true, Breaks = found.Noisy, Warnings = found.Warnings };
        return annotated is not null ? source.LabelledBy(annotated, leads[0], recipe.Signal)
            : found.Beats.Count > 0 ? source
            : throw new UnusableSignalException("It has no beat annotations, and no beat was found in it.");
    }

    /// <summary>The recording's annotations, or null if none marks a beat.</summary>
    public static IReadOnlyList<Annotation>? Annotated(Recording recording)
    {
        var latest = double.NegativeInfinity;
        foreach (var annotation in recording.Annotations ?? [])
        {
            latest = !annotation.IsBeat ? latest
                : annotation.Seconds >= latest ? annotation.Seconds
                : throw new UnusableSignalException("Its beat annotations are not in order of time.");
        }

        return double.IsNegativeInfinity(latest) ? null : recording.Annotations;
    }

    /// <summary>The indexes, among some beats in order of time, of those that a break parts from the one before.</summary>
    public IEnumerable<int> BreaksAmong(List<RowOrigin> beats)
    {
        var (next, first) = (0, beats is [] ? 0 : Ordered.First(Breaks, range => range.Start > beats[0].Seconds));
        for (var i = first; i < Breaks.Count && next < beats.Count; i++)
        {
            var previous = next;
            while (next < beats.Count && beats[next].Seconds < Breaks[i].Start)
            {
                next++;
            }

            if (next > previous && next < beats.Count)
            {
                yield return next;
            }
        }
    }

    /// <summary>Gives each detected beat the symbol of the annotated one that it matches.</summary>
    private BeatSource LabelledBy(IReadOnlyList<Annotation> annotations, Channel lead, SignalRecipe recipe)
    {
        var flutter = BeatMatch.Flutter(annotations);
        Annotation[] found = [.. Annotations.Where(IsScored)];
        Annotation[] reference = [.. annotations.Where(a => a.IsBeat && IsScored(a)).DistinctBy(a => a.Seconds)];
        var partners = BeatMatch.Pair([.. found.Select(a => a.Seconds)], [.. reference.Select(a => a.Seconds)]);
        var matched = partners.ToHashSet();
        var unscored = Annotations.Count - found.Length;
        return this with
        {
            Annotations = [.. found.Zip(partners, (beat, i) => i < 0 ? beat : beat with { Label = reference[i].Label })],
            Breaks = TimeRange.Merge([.. Breaks, .. flutter], gap: 0),
            Missed = [.. InCrop(reference.Where((_, i) => !matched.Contains(i)), lead, recipe)],
            Warnings = unscored == 0
                ? Warnings
                : [.. Warnings, $"Left out {Wording.Count(unscored, "beat")} detected during annotated ventricular flutter."],
        };

        bool IsScored(Annotation beat) => !flutter.Exists(episode => episode.Contains(beat.Seconds));
    }

    private static IEnumerable<RowOrigin> InCrop(IEnumerable<Annotation> beats, Channel lead, SignalRecipe recipe)
    {
        var rate = lead.Rate!.Value;
        var parts = new StretchReader(lead, rate).Crop(recipe);
        foreach (var beat in beats)
        {
            var index = Ordered.First(parts, part => Offset(beat, part) < part.SourceLength);
            if (index < parts.Count && Offset(beat, parts[index]) is >= 0 and var offset)
            {
                yield return new(beat.Seconds, parts[index].SourceStart + (int)offset, beat.Label);
            }
        }

        double Offset(Annotation beat, Extent part) => Math.Round((beat.Seconds - part.Seconds) * rate);
    }
}
