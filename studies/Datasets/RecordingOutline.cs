using Biosweep.Signals;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Quality;

namespace Biosweep.Studies.Datasets;

/// <summary>Describes a recording for its dataset, so that a study can be checked and drafted without reading it.</summary>
internal static class RecordingOutline
{
    private const int MostRuns = 2000;
    private const double ShortestMeanRun = 0.1;

    public static StoredContent Of(Recording recording, string hash, long bytes)
    {
        var beats = new Dictionary<string, int>();
        foreach (var annotation in recording.Annotations ?? [])
        {
            if (annotation.IsBeat)
            {
                beats[annotation.Label] = beats.GetValueOrDefault(annotation.Label) + 1;
            }
        }

        return new(
            hash,
            bytes,
            [.. recording.Channels.Select(Of)],
            [.. beats.Keys.Order(StringComparer.Ordinal).Select(symbol => new BeatCount(symbol, beats[symbol]))])
        {
            // Each gets its duration now, since the marker that ends it may have to stay at the site.
            Events = recording.Events.Count == 0 ? null
                : [.. Ended(EventSource.Annotations, EventKind.Marker), .. Ended(EventSource.Rhythm, EventKind.Rhythm)],
        };

        IEnumerable<RecordingEvent> Ended(EventSource source, EventKind kind) => LabelledEvents.Of(recording, new(source))
            .Select(item => new RecordingEvent(item.Start, item.End - item.Start, item.Label, kind));
    }

    /// <summary>The entry with only the events whose labels pass.</summary>
    public static DatasetEntry KeepingEvents(this DatasetEntry entry, Func<string, bool> keep) =>
        entry.Content is not { Events: { } events } content ? entry : entry with
        {
            Content = content with { Events = events.Where(item => keep(item.Label)).ToList() is [_, ..] kept ? kept : null },
        };

    /// <summary>
    /// The outline as it leaves a site that keeps the signal. Runs that are brief would be the samples themselves.
    /// </summary>
    public static StoredContent Kept(this StoredContent content) => content with
    {
        IsKept = true,
        Channels = [.. content.Channels.Select(channel =>
            channel.Runs is { Count: > 1 and var runs } && channel.Samples < runs * ShortestMeanRun * channel.Rate
                ? channel with { Runs = null }
                : channel)],
    };

    private static ChannelOutline Of(Channel channel)
    {
        var role = ChannelRoles.Of(channel);
        return new(channel.Name, channel.Unit, channel.Rate, channel.Samples.Length)
        {
            Role = role,
            Runs = role == ChannelRole.Label || IsConstant(channel.Samples) ? Runs(channel) : null,
        };
    }

    private static bool IsConstant(Samples samples)
    {
        Span<double> block = stackalloc double[64];
        var first = double.NaN;
        for (var start = 0; start < samples.Length; start += block.Length)
        {
            var values = block[..Math.Min(block.Length, samples.Length - start)];
            samples.CopyTo(start, values);
            first = start == 0 ? values[0] : first;
            if (values.ContainsAnyExcept(first))
            {
                return false;
            }
        }

        return !double.IsNaN(first);
    }

    private static List<RecordingEvent>? Runs(Channel channel)
    {
        try
        {
            return LabelRuns.Of(channel) is { Count: <= MostRuns } runs ? runs : null;
        }
        catch (UnusableSignalException)
        {
            // A study that takes its events from this channel is told why it cannot.
            return null;
        }
    }
}
