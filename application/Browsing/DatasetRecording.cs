using System.Text;
using Biosweep.Signals;
using Biosweep.Signals.Quality;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Browsing;

/// <summary>A line of a site's manifest.</summary>
internal sealed record DatasetRecording(DatasetVersion Version, DatasetEntry Entry)
{
    public string Site => Version.Manifest.Site;

    /// <summary>Stays the same from version to version, and shows neither the file's name nor the subject's code.</summary>
    public string Id => Keys.Hash(Encoding.UTF8.GetBytes(
        $"{Site}\n{Entry.File}\n{Entry.Subject}\n{Entry.Content?.Hash}\n{Entry.Columns.GetValueOrDefault(Column.Start)}"))[..16];

    /// <summary>The length of its longest channel, without pauses.</summary>
    public double? Seconds { get; } = Entry.Content?.Channels.Max(channel => channel.Samples / channel.Rate);

    public double? Rate { get; } = Entry.Content?.Channels.Max(channel => channel.Rate);

    /// <summary>Its label or, lacking one, its beats by symbol or else its events by label.</summary>
    public IEnumerable<BeatCount> Classes => Entry.Label is { } label ? [new(label, 1)]
        : Entry.Content?.Beats is [_, ..] beats ? beats
        : FileEvents.CountBy(item => item.Label).Select(count => new BeatCount(count.Key, count.Value));

    public IEnumerable<RecordingEvent> FileEvents => (Entry.Content?.Events ?? []).Concat(
        Entry.Content?.Channels.Where(channel => channel.Role == ChannelRole.Label).SelectMany(channel => channel.Runs ?? [])
            ?? []);

    /// <summary>The event that the line stands for, if it has a start and an end.</summary>
    public RecordingEvent? Event => (Number(Column.Start), Number(Column.End)) is ({ } start, { } end) && end > start
        ? new(start, end - start, Entry.Label ?? "")
        : null;

    /// <summary>It as a study with no choice of channels would have it. It must have been readable.</summary>
    public PinnedRecording Pin() => new(0, Site, Entry.Content!.Hash, Entry.File, Entry.Subject, Entry.Label, Entry.Columns, [])
    {
        Bytes = Entry.Content.Bytes,
        IsKept = Entry.Content.IsKept,
    };

    private double? Number(string column) => Entry.Columns.TryGetValue(column, out var text) ? NumberText.Parse(text) : null;
}
