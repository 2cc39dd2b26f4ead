namespace Biosweep.Signals;

/// <summary>The channels and annotations of one file, and nothing else from its header.</summary>
/// <param name="Channels">The signals, in the file's order. Each keeps its own rate and length.</param>
public sealed record Recording(IReadOnlyList<Channel> Channels)
{
    /// <summary>The annotations in order of time, or null where the file came with none.</summary>
    public IReadOnlyList<Annotation>? Annotations { get; init; }

    /// <summary>The markers and rhythm notes of the file or beside it, in order of time.</summary>
    internal IReadOnlyList<RecordingEvent> Events { get; init; } = [];

    /// <summary>Frees the temporary file of a long recording before the collector would. Its samples are then gone.</summary>
    internal IDisposable? Spill { get; init; }

    /// <summary>Flaws that the reader worked around, each a sentence that quotes no free text of the header.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The time at which the longest channel ends, pauses included; null if no channel has a rate.</summary>
    internal double? EndSeconds => Channels.Max(channel =>
    {
        var last = channel.Discontinuities is [.., var pause] ? pause : default;
        return channel.Rate is > 0 and var rate ? last.Seconds + ((channel.Samples.Length - last.Sample) / rate) : (double?)null;
    });
}

/// <summary>A labelled instant of a recording.</summary>
/// <param name="Seconds">The time from the first sample, gaps included.</param>
/// <param name="Label">For a beat, its symbol, such as <c>N</c> or <c>V</c>.</param>
/// <param name="IsBeat">Whether it marks a heartbeat, rather than a rhythm change, noise or a comment.</param>
public readonly record struct Annotation(double Seconds, string Label, bool IsBeat);
