namespace Biosweep.Signals.Formats.Annotations;

/// <summary>Gathers a file's events within the limits.</summary>
internal sealed class EventList(SourceFile file)
{
    private const double MostSeconds = 1e12;

    private readonly List<RecordingEvent> _events = [];

    /// <summary>By time, keeping the order of those that tie, and each once.</summary>
    public static RecordingEvent[] InOrder(IEnumerable<RecordingEvent> events) => [.. events.Distinct().OrderBy(e => e.Seconds)];

    /// <summary>Gives false, and adds nothing, if the event has no label or no possible time. A duration of 0 is none.</summary>
    public bool Add(double seconds, double? duration, string? label, EventKind kind = EventKind.Marker)
    {
        var text = label.AsSpan().Trim();
        if (text.IsEmpty || !(Math.Abs(seconds) <= MostSeconds))
        {
            return false;
        }

        AnnotationFile.CheckCount(file, _events.Count + 1);
        text = text[..Math.Min(text.Length, Limits.LabelLength)];
        _events.Add(new(seconds, duration is > 0 and <= MostSeconds ? duration : null, text.ToString(), kind));
        return true;
    }

    /// <summary>The events in order, with their times counted from <paramref name="start"/>.</summary>
    public RecordingEvent[] ToArray(double start = 0) =>
        _events.Count == 0 ? [] : InOrder(_events.Select(e => e with { Seconds = e.Seconds - start }));
}
