namespace Biosweep.Signals.Features.Events;

/// <summary>An event whose end is known.</summary>
/// <param name="Start">In seconds from the first sample, gaps included.</param>
/// <param name="End">Likewise.</param>
/// <param name="Label">Its text.</param>
/// <param name="Occurrence">1 for the recording's first event of this label, 2 for the next.</param>
internal sealed record LabelledEvent(double Start, double End, string Label, int Occurrence);

/// <summary>Finds a recording's events.</summary>
internal static class LabelledEvents
{
    /// <summary>All the events of the rule's source, untrimmed and whatever their labels, in order of their starts.</summary>
    /// <exception cref="UnusableSignalException">The rule's channel is not there, or cannot hold labels.</exception>
    public static List<LabelledEvent> Of(Recording recording, EventRule rule)
    {
        var source = rule.From switch
        {
            EventSource.Channel => LabelRuns.Of(
                recording.Channels[rule.Channel!.IndexIn([.. recording.Channels.Select(channel => channel.Name)])]),
            EventSource.Annotations => recording.Events.Where(item => item.Kind == EventKind.Marker),
            EventSource.Rhythm => recording.Events.Where(item => item.Kind == EventKind.Rhythm),
            _ => rule.Listed ?? [],
        };
        return InOrder(source, rule.From, recording.EndSeconds ?? 0);
    }

    /// <summary>The same for events that a manifest lists, whose recording is not at hand.</summary>
    public static List<LabelledEvent> Of(IEnumerable<RecordingEvent> listed) =>
        InOrder(listed, EventSource.Manifest, recordingEnd: 0);

    private static List<LabelledEvent> InOrder(IEnumerable<RecordingEvent> source, EventSource from, double recordingEnd)
    {
        // An event that is listed twice would give its rows twice.
        RecordingEvent[] sorted = [.. source.Distinct().OrderBy(item => item.Seconds)];
        var (events, seen) = (new List<LabelledEvent>(sorted.Length), new Dictionary<string, int>());
        var next = 0;
        foreach (var (start, duration, label, _) in sorted)
        {
            while (next < sorted.Length && sorted[next].Seconds <= start)
            {
                next++;
            }

            // Files write a duration of 0 for a marker that has none.
            var end = duration > 0 ? start + duration.Value : next < sorted.Length ? sorted[next].Seconds : recordingEnd;
            var isEmpty = from == EventSource.Manifest ? duration <= 0 : IsSuperseded(events.Count);
            seen[label] = seen.GetValueOrDefault(label) + 1;
            events.Add(new(start, isEmpty ? start : Math.Max(start, end), label, seen[label]));
        }

        return events;

        // A heart has one rhythm at a time, whereas markers of the same instant all hold.
        bool IsSuperseded(int index) => from == EventSource.Rhythm && index + 1 < next;
    }
}
