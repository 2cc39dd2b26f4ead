using System.Text.Json.Serialization;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Filters;

namespace Biosweep.Signals.Features;

/// <summary>Everything that decides a recording's features.</summary>
/// <param name="Channels">The channels whose features a row holds in turn.</param>
/// <param name="Signal">How each channel is prepared.</param>
/// <param name="Sets">The names of the feature sets.</param>
/// <param name="Beats">If given, each heartbeat is a row.</param>
public sealed record FeatureRecipe(
    IReadOnlyList<ChannelChoice> Channels,
    SignalRecipe Signal,
    IReadOnlyList<string> Sets,
    BeatWindow? Beats = null)
{
    /// <summary>If given, rows are cut inside the recording's events.</summary>
    [JsonInclude, JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal EventRule? Events { get; init; }

    /// <exception cref="UnusableSignalException">The recording lacks one of the channels.</exception>
    internal Channel[] ChannelsOf(Recording recording)
    {
        string?[] names = [.. recording.Channels.Select(channel => channel.Name)];
        return [.. Channels.Select(choice => recording.Channels[choice.IndexIn(names)])];
    }

    /// <summary>Whether beat rows are detected even where beats are annotated. Annotations then give only the symbols.</summary>
    [JsonInclude, JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool DetectBeats { get; init; }
}

/// <summary>The samples taken around a heartbeat, at the prepared signal's rate.</summary>
/// <param name="Before">Samples before the beat.</param>
/// <param name="After">Samples from the beat on.</param>
public sealed record BeatWindow(int Before = 64, int After = 64);
