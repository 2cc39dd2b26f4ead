namespace Biosweep.Signals;

/// <summary>A labelled stretch of a recording.</summary>
/// <param name="Seconds">Its start, from the first sample, gaps included.</param>
/// <param name="Duration">In seconds; null if it lasts until the next event of its kind, or to the end.</param>
/// <param name="Label">Its text, which may name a person.</param>
/// <param name="Kind">What the file calls it.</param>
internal sealed record RecordingEvent(double Seconds, double? Duration, string Label, EventKind Kind = EventKind.Marker);

/// <summary>The values are part of the stored format.</summary>
internal enum EventKind : byte
{
    Marker = 1,
    Rhythm = 2,
}
