using System.Text.Json.Serialization;

namespace Biosweep.Signals.Features.Events;

/// <summary>Where a recording's events come from, and which parts of them give rows.</summary>
/// <param name="From">Their source.</param>
internal sealed record EventRule(EventSource From)
{
    /// <summary>The channel that holds the labels, for <see cref="EventSource.Channel"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ChannelChoice? Channel { get; init; }

    /// <summary>The seconds that come off each end of an event.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double Trim { get; init; }

    /// <summary>The manifest's events for this recording, for <see cref="EventSource.Manifest"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RecordingEvent>? Listed { get; init; }

    /// <summary>The labels whose events give rows; null for all.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Labels { get; init; }
}

/// <summary>The values are part of stored recipes.</summary>
internal enum EventSource
{
    /// <summary>Each run of equal values in a channel.</summary>
    Channel = 1,

    /// <summary>The markers of the file or beside it.</summary>
    Annotations = 2,

    /// <summary>The rhythm notes of an ECG.</summary>
    Rhythm = 3,

    /// <summary>Rows of the manifest.</summary>
    Manifest = 4,
}
