using System.Text.Json.Serialization;
using Biosweep.Signals;
using Biosweep.Signals.Features.Events;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Quality;
using Biosweep.Studies.Datasets;

namespace Biosweep.Application.Inspecting;

/// <summary>What one file holds, and what is doubtful about it. The commonest beats come first.</summary>
internal sealed record Inspection(
    string Format, IReadOnlyList<ChannelSummary> Channels, int? Annotations, Dictionary<string, int> Beats,
    IReadOnlyList<EventSummary> Events, IReadOnlyList<FileWarning> Warnings, [property: JsonIgnore] string FormatSummary)
{
    public static Inspection Of(string path, ReadOptions options, CancellationToken cancellation)
    {
        var recording = RecordingFile.Read(path, options, out var format);
        var beats = (recording.Annotations ?? []).Where(annotation => annotation.IsBeat).CountBy(beat => beat.Label);
        return new(
            format.Name,
            [.. recording.Channels.Select(channel => ChannelSummary.Of(channel, cancellation))],
            recording.Annotations?.Count,
            beats.OrderByDescending(count => count.Value).ToDictionary(),
            EventsOf(recording),
            WarningsOf(recording),
            format.Summary);
    }

    private static List<EventSummary> EventsOf(Recording recording)
    {
        var outline = RecordingOutline.Of(recording, hash: "", bytes: 0);
        var ofChannels = outline.Channels.SelectMany((channel, i) => (channel.Role == ChannelRole.Label ? channel.Runs ?? [] : [])
            .Select(run => (From: "channel", Channel: (string?)(channel.Name ?? $"{i + 1}"), Event: run)));
        var ofFile = (outline.Events ?? [])
            .Select(item =>
                (From: item.Kind == EventKind.Rhythm ? "rhythm" : "annotations", Channel: default(string), Event: item));
        return
        [
            .. from source in ofChannels.Concat(ofFile).GroupBy(item => (item.From, item.Channel), item => item.Event)
               from label in source.GroupBy(item => item.Label).OrderBy(label => label.Key, LabelOrder.Comparer)
               select new EventSummary(
                   source.Key.From, source.Key.Channel, label.Key, label.Count(),
                   Math.Round(label.Sum(item => item.Duration ?? 0), 6)),
        ];
    }

    private static List<FileWarning> WarningsOf(Recording recording)
    {
        List<FileWarning> warnings = [.. recording.Warnings.Select(message => new FileWarning("format", message))];
        if (recording.Channels.Any(channel => channel.Rate is null && channel.Samples.Length > 0))
        {
            warnings.Add(new("rate", "The file states no sampling rate. Give it with --rate, or as rate_hz in a manifest."));
        }

        foreach (var (i, channel) in recording.Channels.Index())
        {
            var title = channel.Name is { } name ? $"Channel {i + 1} ({name})" : $"Channel {i + 1}";
            warnings.AddRange(
                SignalQuality.Check(channel).Select(flaw => new FileWarning(flaw.Kind, $"{title}: {flaw.Message}", i + 1)));
        }

        return warnings;
    }
}

/// <summary>A file's events of one label from one source, which is named as a study's <c>events</c> names it.</summary>
internal sealed record EventSummary(string From, string? Channel, string Label, int Count, double Seconds);

/// <summary>A warning about one channel or, with no number, about the file.</summary>
internal sealed record FileWarning(string Kind, string Message, int? Channel = null);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(Inspection))]
internal sealed partial class InspectionJson : JsonSerializerContext;
