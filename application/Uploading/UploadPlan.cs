using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Uploading;

/// <summary>A manifest, or the folder that holds it, and the dataset's name as it was typed.</summary>
internal sealed record UploadRequest(string Source, string? Dataset)
{
    public string ManifestPath => Directory.Exists(Source) ? Path.Combine(Source, ManifestWriter.FileName) : Source;

    public bool NeedsDraft => Directory.Exists(Source) && !File.Exists(ManifestPath);
}

/// <summary>An upload that has passed every check.</summary>
internal sealed record UploadPlan(string Dataset, IReadOnlyList<CheckedFile> Files, IReadOnlyList<Notice> Warnings)
{
    public IEnumerable<DatasetManifest> Manifests => Files
        .GroupBy(file => file.Site)
        .OrderBy(site => site.Key, StringComparer.Ordinal)
        .Select(site => new DatasetManifest(site.Key, [.. site.Select(file => file.Entry)]));

    public UploadResult DryRun => new(Dataset, [.. Manifests.Select(site => new SiteUpload(DatasetSummary.Of(site)))], Warnings);
}

/// <summary>A file that has been read once.</summary>
internal sealed record CheckedFile(ManifestRow Row, string Site, DatasetEntry Entry, IReadOnlyList<Notice> Warnings);
