namespace Biosweep.Studies.Datasets;

/// <summary>
/// One site's version of a dataset, in numbers. Classes count recordings by label or, where there are none, beats by symbol.
/// </summary>
internal record DatasetSummary(
    string Site, int? Version, int Recordings, int Unreadable, int Subjects, OrderedDictionary<string, long> Classes)
{
    public static DatasetSummary Of(DatasetManifest manifest, int? version = null)
    {
        var readable = manifest.Entries.Where(entry => entry.Content is not null).ToList();
        var classes = readable
            .SelectMany(entry => entry.Label is { } label ? [new BeatCount(label, 1)] : entry.Content!.Beats)
            .AggregateBy(count => count.Symbol, 0L, (sum, count) => sum + count.Count)
            .OrderByDescending(count => count.Value)
            .ThenBy(count => count.Key, StringComparer.Ordinal);
        var subjects = readable.DistinctBy(entry => entry.Subject).Count();
        return new(manifest.Site, version, readable.Count, manifest.Entries.Count - readable.Count, subjects, new(classes));
    }
}
