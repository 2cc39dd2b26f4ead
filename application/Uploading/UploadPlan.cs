using Biosweep.Application.Uploading.Identifiers;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Uploading;

/// <summary>A manifest, or the folder that holds it, and the dataset's name as it was typed.</summary>
internal sealed record UploadRequest(string Source, string? Dataset)
{
    /// <summary>Whether the rows are added to the last version, instead of replacing it.</summary>
    public bool Add { get; init; }

    public ColumnChoice Columns { get; init; } = ColumnChoice.None;

    /// <summary>The texts of markers to send, beside numbers and standard codes.</summary>
    public IReadOnlyCollection<string> Markers { get; init; } = [];

    public string ManifestPath => Directory.Exists(Source) ? Path.Combine(Source, ManifestWriter.FileName) : Source;

    public bool NeedsDraft => Directory.Exists(Source) && !File.Exists(ManifestPath);
}

/// <summary>An upload that has passed every check.</summary>
/// <param name="Request">What was asked.</param>
/// <param name="Files">The manifest's files.</param>
/// <param name="Sites">Each site's next version.</param>
/// <param name="Doubts">What the user should know before anything is sent.</param>
/// <param name="NeedsConsent">Whether a person who is there to be asked has to agree to those.</param>
/// <param name="Warnings">The other warnings.</param>
internal sealed record UploadPlan(
    UploadRequest Request,
    IReadOnlyList<CheckedFile> Files,
    IReadOnlyList<SiteDraft> Sites,
    IReadOnlyList<Notice> Doubts,
    bool NeedsConsent,
    IReadOnlyList<Notice> Warnings)
{
    public UploadResult DryRun => new(
        Sites[0].History.Name,
        [.. Sites.Select(site => new SiteUpload(DatasetSummary.Of(site.Manifest)) { Changes = site.Changes })],
        [.. Doubts, .. Warnings]);
}

/// <summary>A file that has been read once.</summary>
internal sealed record CheckedFile(ManifestRow Row, string Site, DatasetEntry Entry, IReadOnlyList<Notice> Warnings);
