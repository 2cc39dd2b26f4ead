namespace Biosweep.Studies.Manifests;

/// <summary>A table with a row for each recording.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Columns">The lower-case names of all its columns, in order.</param>
/// <param name="Rows">The rows that name a file and a subject, in order.</param>
/// <param name="Merges">The spellings that were read as one.</param>
/// <param name="Doubts">Those that may be one. A study looks for these among all its sources instead.</param>
internal sealed record Manifest(
    string Path,
    IReadOnlyList<string> Columns,
    IReadOnlyList<ManifestRow> Rows,
    IReadOnlyList<Notice> Merges,
    IReadOnlyList<Notice> Doubts)
{
    /// <summary>The site of its recordings where neither it nor the user names one.</summary>
    public const string DefaultSite = "local";

    /// <summary>What reading it turned up.</summary>
    public IReadOnlyList<Notice> Notices => [.. Merges, .. Doubts];
}

/// <summary>One recording of a manifest.</summary>
/// <param name="Place">Such as <c>recordings.csv:12</c>.</param>
/// <param name="File">Its name, with forward slashes; never an absolute path, since it leaves this computer.</param>
/// <param name="FullPath">Where to read it.</param>
/// <param name="Subject">A code that means something only within the site.</param>
/// <param name="Label">Null where the manifest has no labels.</param>
/// <param name="Site">Null where the manifest names no sites.</param>
/// <param name="Rate">In Hz, for a file that states none.</param>
/// <param name="Annotations">An extension without its dot, or a full path.</param>
/// <param name="Columns">Every cell but the file, subject, label, site and annotations, by its column's lower-case name.</param>
internal sealed record ManifestRow(
    string Place,
    string File,
    string FullPath,
    string Subject,
    string? Label,
    string? Site,
    double? Rate,
    string? Annotations,
    IReadOnlyDictionary<string, string> Columns)
{
    /// <summary>Where the manifest is a table of features, the indexes of this recording's lines in it.</summary>
    public IReadOnlyList<int>? Lines { get; init; }
}
