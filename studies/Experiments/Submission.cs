using System.Text.Json.Serialization;
using Biosweep.Signals;

namespace Biosweep.Studies.Experiments;

/// <summary>What an experiment was asked to do. It lists its recordings by hash, so no later upload changes it.</summary>
/// <param name="Id">The experiment.</param>
/// <param name="Study">The study.</param>
/// <param name="Sources">The manifests that the recordings were taken from.</param>
/// <param name="Recordings">Sorted by site, subject and file.</param>
/// <param name="Excluded">Recordings that could not be read.</param>
/// <param name="Notices">What reading the manifests turned up.</param>
/// <param name="Version">The version of biosweep that submitted it.</param>
internal sealed record Submission(
    string Id,
    Study Study,
    IReadOnlyList<PinnedSource> Sources,
    IReadOnlyList<PinnedRecording> Recordings,
    IReadOnlyList<Exclusion> Excluded,
    IReadOnlyList<Notice> Notices,
    string Version)
{
    public Study Study { get; init; } = Study.Rows.Kind == RowKind.Beat && Recordings.Any(recording => recording.Label is null)
        ? Study with { BySymbol = true }
        : Study;

    /// <summary>The tables that the study names; null if there are none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<PinnedFile>? Files { get; init; }

    /// <summary>The hashes under which its tables of features are stored; null if there are none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<string>? Inputs { get; init; }

    /// <summary>Null in the first release's experiments.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public SetAside? SetAside { get; init; }

    /// <summary>The person who sent it to a hub, if it came through one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Owner { get; init; }

    /// <summary>The submission with the signal and channels of one variant.</summary>
    public Submission For(int variant) => Study.Sweep?.Variants[variant] is not { } own ? this : this with
    {
        Study = Study.For(variant),
        Recordings = own.Channels is null ? Recordings : [.. Recordings.Select(one => one with { Channels = own.Channels })],
    };
}

/// <summary>One site's part of a data source.</summary>
/// <param name="Site">The site.</param>
/// <param name="Dataset">The uploaded dataset, or null for a local manifest.</param>
/// <param name="Version">The dataset's version at that site, or null for a local manifest.</param>
/// <param name="Hash">The SHA-256 of the manifest, which holds the hash of each recording.</param>
internal sealed record PinnedSource(string Site, string? Dataset, int? Version, string Hash);

/// <summary>A table that a study names, as it spells the path, and the SHA-256 of that file.</summary>
internal sealed record PinnedFile(string Name, string Hash);

/// <summary>How many of the listed recordings were never meant for the study.</summary>
/// <param name="Unselected">Those that <c>where</c> or <c>site</c> left out.</param>
/// <param name="Withdrawn">Those of subjects who had been withdrawn.</param>
/// <param name="Unclassed">Those whose label is in no class.</param>
internal sealed record SetAside(int Unselected, int Withdrawn, int Unclassed);

/// <summary>A recording as an experiment uses it.</summary>
/// <param name="Source">An index into <see cref="Submission.Sources"/>.</param>
/// <param name="Site">With <paramref name="Hash"/>, finds the recording in the store.</param>
/// <param name="Hash">The SHA-256 of the stored recording.</param>
/// <param name="File">Its name in the manifest; never an absolute path.</param>
/// <param name="Subject">A code that means something only within the site.</param>
/// <param name="Label">Null where classes come from beats or events.</param>
/// <param name="Columns">The manifest's other columns, by lower-case name.</param>
/// <param name="Channels">The channels to use.</param>
internal sealed record PinnedRecording(
    int Source,
    string Site,
    string Hash,
    string File,
    string Subject,
    string? Label,
    IReadOnlyDictionary<string, string> Columns,
    IReadOnlyList<ChannelChoice> Channels)
{
    /// <summary>The stored recording's size, past which a silo does not read.</summary>
    public long Bytes { get; init; }

    /// <inheritdoc cref="Datasets.StoredContent.IsKept"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsKept { get; init; }

    /// <summary>Its events, where the study takes them from markers, rhythm notes or the manifest.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<RecordingEvent>? Events { get; init; }

    /// <summary>Its value in any column of its manifest, or nothing.</summary>
    public string Cell(string column) => column switch
    {
        Column.Site => Site,
        Column.File => File,
        Column.Subject => Subject,
        Column.Label => Label ?? "",
        _ => Columns.GetValueOrDefault(column, ""),
    };
}

/// <summary>A recording that a study goes without.</summary>
/// <param name="Site">Its site.</param>
/// <param name="File">Its name in the manifest.</param>
/// <param name="Reason">A sentence.</param>
/// <param name="Duplicate">Whether the reason is that an earlier recording holds the same samples.</param>
internal sealed record Exclusion(string Site, string File, string Reason, bool Duplicate = false)
{
    /// <summary>Begins the one reason that an upload and <c>resume</c> can remove.</summary>
    public const string DamagedCopy = "Its copy in the store is damaged; upload it again.";

    public static bool IsOfDamage(string? reason) => reason?.StartsWith(DamagedCopy, StringComparison.Ordinal) == true;
}
