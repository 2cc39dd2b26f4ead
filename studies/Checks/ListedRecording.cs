using Biosweep.Signals;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Experiments;

namespace Biosweep.Studies.Checks;

/// <summary>A recording that a study's data name, before the study is known to be sound.</summary>
/// <param name="Place">Where the user can mend it.</param>
/// <param name="Origin">An index into the pinned sources.</param>
/// <param name="Source">The entry of the study's <c>data</c>.</param>
/// <param name="Site">Its site.</param>
/// <param name="Entry">Its line of the manifest, and what its file holds.</param>
internal sealed record ListedRecording(string Place, int Origin, DataSource Source, string Site, DatasetEntry Entry)
{
    /// <summary>The source's choice, once <c>all</c> has been spelt out.</summary>
    public IReadOnlyList<ChannelChoice> Channels { get; init; } = Source.Channels;

    /// <summary>Its events under the study's rule; null if there is no rule, or they are not known without reading it.</summary>
    public IReadOnlyList<RecordingEvent>? Events { get; init; }

    /// <inheritdoc cref="Manifests.ManifestRow.Lines"/>
    public IReadOnlyList<int>? Lines { get; init; }

    /// <summary>The channels that the study uses, or null if the file is unreadable or lacks one.</summary>
    public IReadOnlyList<ChannelOutline>? Used => Pick(Channels, out _);

    /// <summary>Why a readable file lacks a channel that the study uses, or null.</summary>
    public string? ChannelFault => Pick(Channels, out var fault) is null ? fault : null;

    /// <summary>The columns for which <see cref="Cell"/> has a value.</summary>
    public IEnumerable<string> ColumnNames =>
        Entry.Columns.Keys.Concat([Column.Site, Column.File, Column.Subject, Column.Label]).Where(name => Cell(name) is not null);

    /// <summary>Its value in any column of its manifest, or null if there is no such column.</summary>
    public string? Cell(string column) => column switch
    {
        Column.Site => Site,
        Column.File => Entry.File,
        Column.Subject => Entry.Subject,
        Column.Label => Entry.Label,
        _ => Entry.Columns.GetValueOrDefault(column),
    };

    /// <summary>The same with this subject and label. Few change, and a study may list very many.</summary>
    public ListedRecording With(string subject, string? label) => subject == Entry.Subject && label == Entry.Label
        ? this
        : this with { Entry = Entry with { Subject = subject, Label = label } };

    /// <summary>These channels, or null and the reason if the file is readable and lacks one.</summary>
    public ChannelOutline[]? Pick(IReadOnlyList<ChannelChoice> choices, out string? fault)
    {
        fault = null;
        if (Entry.Content?.Channels is not { } channels)
        {
            return null;
        }

        try
        {
            // Plain loops, since the checks ask this of each recording many times.
            var (names, picked) = (new string?[channels.Count], new ChannelOutline[choices.Count]);
            for (var i = 0; i < names.Length; i++)
            {
                names[i] = channels[i].Name;
            }

            for (var i = 0; i < picked.Length; i++)
            {
                picked[i] = channels[choices[i].IndexIn(names)];
            }

            return picked;
        }
        catch (UnusableSignalException lacking)
        {
            fault = lacking.Message;
            return null;
        }
    }

    public PinnedRecording Pin(Study study) =>
        new(Origin, Site, Entry.Content?.Hash ?? "", Entry.File, Entry.Subject, Entry.Label, Entry.Columns, Channels)
        {
            Bytes = Entry.Content?.Bytes ?? 0,
            IsKept = Entry.Content is { IsKept: true },
            Events = study.Events is { Channel: null } ? Events : null,
        };
}
