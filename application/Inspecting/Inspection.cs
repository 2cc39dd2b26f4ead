using Biosweep.Signals;
using Biosweep.Signals.Formats;

namespace Biosweep.Application.Inspecting;

/// <summary>What one file holds, and what is doubtful about it.</summary>
internal sealed record Inspection(RecordingFormat Format, Recording Recording, IReadOnlyList<ChannelSummary> Channels)
{
    public static Inspection Of(string path, ReadOptions options, CancellationToken cancellation)
    {
        var recording = RecordingFile.Read(path, options, out var format);
        var channels = recording.Channels.Select((channel, i) => ChannelSummary.Of(i + 1, channel, cancellation));
        return new(format, recording, [.. channels]);
    }

    /// <summary>The beats by symbol, the commonest first.</summary>
    public IEnumerable<IGrouping<string, Annotation>> Beats() => (Recording.Annotations ?? [])
        .Where(annotation => annotation.IsBeat)
        .GroupBy(beat => beat.Label)
        .OrderByDescending(beats => beats.Count());

    public List<Warning> Warnings()
    {
        List<Warning> warnings = [.. Recording.Warnings.Select(message => new Warning("format", message))];
        if (Recording.Channels.Any(channel => channel.Rate is null && channel.Samples.Length > 0))
        {
            warnings.Add(new("rate", "The file states no sampling rate. Give it with --rate, or as rate_hz in a manifest."));
        }

        foreach (var summary in Channels)
        {
            var title = summary.Channel.Name is { } name ? $"Channel {summary.Number} ({name})" : $"Channel {summary.Number}";
            warnings.AddRange(summary.Flaws.Select(flaw => new Warning(flaw.Kind, $"{title}: {flaw.Message}", summary.Number)));
        }

        return warnings;
    }

    /// <summary>A warning about one channel or, with no number, about the file.</summary>
    public sealed record Warning(string Kind, string Message, int? Channel = null);
}
