using System.Text.Json.Serialization;
using Biosweep.Signals;
using Biosweep.Signals.Quality;

namespace Biosweep.Studies.Datasets;

/// <summary>One version of one site's part of a dataset. It is written last and never changes.</summary>
/// <param name="Site">The site, which must be the owner of the container.</param>
/// <param name="Entries">A line for each recording.</param>
internal sealed record DatasetManifest(string Site, IReadOnlyList<DatasetEntry> Entries)
{
    /// <summary>Whether it holds what format 1 had no place for.</summary>
    [JsonIgnore]
    public bool HasEvents => Entries.Any(entry => entry.Content is { } content
        && (content.Events is not null || content.IsKept
        || content.Channels.Any(channel => channel is { Role: not ChannelRole.Signal } or { Runs: not null })));

    public IEnumerable<string> ColumnNames() => Entries.SelectMany(entry => entry.Columns.Keys).Distinct();

    public DatasetManifest Without(Func<string, bool> isDropped) =>
        ColumnNames().Where(isDropped).ToHashSet() is { Count: > 0 } dropped
            ? new(Site, [.. Entries.Select(entry =>
                entry with { Columns = entry.Columns.Where(cell => !dropped.Contains(cell.Key)).ToDictionary() })])
            : this;
}

/// <summary>A row of the site's own manifest, and what its file held.</summary>
/// <param name="File">The file's name in that manifest; never an absolute path.</param>
/// <param name="Subject">The subject's code.</param>
/// <param name="Label">Null where classes come from beat annotations.</param>
/// <param name="Columns">The other columns, by lower-case name.</param>
/// <param name="Content">The stored recording, or null if the file could not be read.</param>
/// <param name="Fault">Why it could not be read.</param>
internal sealed record DatasetEntry(
    string File,
    string Subject,
    string? Label,
    IReadOnlyDictionary<string, string> Columns,
    StoredContent? Content,
    string? Fault)
{
    public const string MissingFile = "There is no such file. Paths are relative to the manifest.";
    public const string MissingRate = "The file states no sampling rate. Give it in a rate_hz column.";
}

internal static class DatasetEntryExtensions
{
    /// <summary>The hashes of the recordings that could be read.</summary>
    public static IEnumerable<string> Hashes(this IEnumerable<DatasetEntry> entries) =>
        entries.Select(entry => entry.Content?.Hash).OfType<string>();

    /// <summary>Those that the store should hold, which is all but the ones that their site keeps.</summary>
    public static IEnumerable<(string Hash, long Bytes)> Sent(this IEnumerable<DatasetEntry> entries) =>
        from entry in entries
        where entry.Content is { IsKept: false }
        select (entry.Content!.Hash, entry.Content.Bytes);

    public static IEnumerable<string> StoredHashes(this IEnumerable<DatasetEntry> entries) =>
        entries.Sent().Select(one => one.Hash);
}

/// <summary>Enough of a stored recording to check a study without reading it.</summary>
/// <param name="Hash">The SHA-256 of the canonical recording.</param>
/// <param name="Bytes">Its size.</param>
/// <param name="Channels">Its channels.</param>
/// <param name="Beats">How many beats carry each symbol, in ordinal order.</param>
internal sealed record StoredContent(
    string Hash, long Bytes, IReadOnlyList<ChannelOutline> Channels, IReadOnlyList<BeatCount> Beats)
{
    /// <summary>Its markers and rhythm notes, each with its duration. They are no part of the hash.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<RecordingEvent>? Events { get; init; }

    /// <summary>Whether the signal stays at its site, whose agent computes the features. The store then lacks it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsKept { get; init; }
}

internal sealed record ChannelOutline(string? Name, string? Unit, double? Rate, int Samples)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ChannelRole Role { get; init; }

    /// <summary>The runs of equal values of a channel that holds labels or never changes, unless they are very many.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<RecordingEvent>? Runs { get; init; }
}

internal sealed record BeatCount(string Symbol, int Count);
