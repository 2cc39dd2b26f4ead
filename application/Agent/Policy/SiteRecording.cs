using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Quality;
using Biosweep.Studies.Datasets;

namespace Biosweep.Application.Agent.Policy;

/// <summary>What a site itself knows of a recording. A request is judged by this, never by what the store says.</summary>
/// <param name="File">Its name in the manifest.</param>
/// <param name="Channels">Its channels.</param>
/// <param name="Events">The times of the events that the site has published.</param>
internal sealed record SiteRecording(string File, IReadOnlyList<ChannelOutline> Channels, IReadOnlyList<EventTime> Events)
{
    public bool IsEcg { get; init; }

    /// <summary>Null if it has no such channel, in which case a recipe gives no rows.</summary>
    public int? IndexOf(ChannelChoice choice)
    {
        try
        {
            return choice.IndexIn([.. Channels.Select(channel => channel.Name)]);
        }
        catch (UnusableSignalException)
        {
            return null;
        }
    }

    /// <summary>Events of a study's own making would be crops, and the runs of a signal would be its samples.</summary>
    public string? EventFault(FeatureRecipe recipe) => recipe.Events switch
    {
        null => null,
        { Channel: { } choice } => ChannelOf(choice) is { Role: not ChannelRole.Label, Runs: null }
            ? $"Channel {choice} of {File} holds a signal and not labels, so it cannot give events."
            : null,
        { From: EventSource.Manifest } rule when !(rule.Listed ?? []).Select(EventTime.Of).Except(Events).Any() => null,
        _ => $"The study has events in {File} that the site has not listed.",
    };

    /// <summary>The seconds in the shortest row that the recipe may give.</summary>
    public double ShortestRow(FeatureRecipe recipe)
    {
        var lengths = recipe.Channels.Select(ChannelOf).OfType<ChannelOutline>().SelectMany(channel => recipe switch
        {
            { Signal.Window: { } window } => [window],
            { Beats: { } beats } => [(beats.Before + beats.After) / (recipe.Signal.Resample ?? channel.Rate!.Value)],
            { Events: { } rule } =>
                EventsOf(rule)?.Select(item => SecondsOf(item, rule.Trim, recipe, channel)).Where(IsAny) ?? [0],
            _ => new[] { SecondsOf(recipe, channel) }.Where(IsAny),
        });
        return lengths.Append(recipe.Signal.Duration ?? double.PositiveInfinity).Min();

        static bool IsAny(double seconds) => seconds > 0;
    }

    /// <summary>The seconds of a channel that the recipe's crop leaves.</summary>
    public static double SecondsOf(FeatureRecipe recipe, ChannelOutline channel) =>
        Math.Min((channel.Samples / channel.Rate!.Value) - recipe.Signal.Start, recipe.Signal.Duration ?? double.MaxValue);

    /// <summary>The most events that a rule can find.</summary>
    public int CountEvents(EventRule rule) => rule.Channel is { } choice ? ChannelOf(choice)?.Runs?.Count ?? 0 : Events.Count;

    private static double SecondsOf(RecordingEvent item, double trim, FeatureRecipe recipe, ChannelOutline channel) =>
        Math.Min(item.Seconds + item.Duration!.Value - trim, recipe.Signal.Start + SecondsOf(recipe, channel))
        - Math.Max(item.Seconds + trim, recipe.Signal.Start);

    private ChannelOutline? ChannelOf(ChannelChoice choice) => IndexOf(choice) is { } index ? Channels[index] : null;

    /// <summary>Null where a channel of labels has too many runs to list.</summary>
    private IEnumerable<RecordingEvent>? EventsOf(EventRule rule) =>
        (rule.Channel is not { } choice ? rule.Listed ?? [] : ChannelOf(choice) is { } channel ? channel.Runs : [])
            ?.Where(item => rule.Labels?.Contains(item.Label) != false);
}

/// <summary>An event without its label.</summary>
internal sealed record EventTime(double Seconds, double? Duration)
{
    public static EventTime Of(RecordingEvent item) => new(item.Seconds, item.Duration);
}
