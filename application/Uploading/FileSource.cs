using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Uploading;

/// <summary>All of a manifest's row that decides what is read.</summary>
internal sealed record FileSource(string Path, double? Rate, string? Annotations)
{
    public static FileSource Of(ManifestRow row) => new(row.FullPath, row.Rate, row.Annotations);

    public ManifestRow Row(string file) =>
        new(file, file, Path, "", null, null, Rate, Annotations, new Dictionary<string, string>());
}
