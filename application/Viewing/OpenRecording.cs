using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Viewing;

/// <summary>A recording with all that is drawn over it.</summary>
/// <param name="Source">Whose it is.</param>
/// <param name="Viewer">Null if the store has no signal of it.</param>
/// <param name="Events">In any order.</param>
internal sealed record OpenRecording(PinnedRecording Source, SignalViewer? Viewer, IReadOnlyList<RecordingEvent> Events)
{
    private const int UsualChannels = 12;

    /// <summary>What an experiment asked of it, if it is seen through one.</summary>
    public FeatureRecipe? Recipe { get; init; }

    /// <summary>Why there is no signal.</summary>
    public string Absence => Source.IsKept
        ? $"Site {Source.Site} keeps this signal, and sends only its features. It can be seen only there."
        : "This study reads a table of features, so there is no signal to show.";

    /// <summary>The indexes of the study's channels, or else of the first few.</summary>
    public IReadOnlyList<int> UsualChannelsShown => [.. (Recipe is null
        ? Enumerable.Range(0, Viewer!.Names.Count)
        : Recipe.Channels.Select(choice =>
            choice.IndexIn([.. Viewer!.Recording.Channels.Select(one => one.Name)]))).Take(UsualChannels)];

    /// <summary>Whether the study's beats are the detector's.</summary>
    public bool DetectsBeats => Recipe is { Beats: not null } && (Recipe.DetectBeats || Viewer?.AnnotatedBeats is []);

    /// <summary>The times between which the study took a row's samples.</summary>
    public (double Start, double End) ExtentOf(RowOrigin row)
    {
        var (signal, at) = (Recipe!.Signal, row.Seconds);
        if (Recipe.Beats is { } beat)
        {
            var rate = signal.Resample ?? Recipe.ChannelsOf(Viewer!.Recording)[0].Rate!.Value;
            return (at - (beat.Before / rate), at + (beat.After / rate));
        }

        var end = Math.Min(Viewer!.Seconds, signal.Start + (signal.Duration ?? Viewer.Seconds));
        var own = Events.Where(one => one.Label == row.Symbol).ElementAtOrDefault(row.Occurrence - 1);
        return (at, at + signal.Window ?? Math.Min(end, own?.Seconds + own?.Duration - Recipe.Events?.Trim ?? end));
    }
}
