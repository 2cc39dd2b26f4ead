using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using static Biosweep.Wording;

namespace Biosweep.Application.Uploading;

/// <summary>How a new version differs from the last, as lists of files.</summary>
/// <param name="Added">Neither the name nor the recording was there.</param>
/// <param name="Changed">It has another name, or other cells, events or samples.</param>
/// <param name="Dropped">The recording is gone, and no new one of that name and subject takes its place.</param>
internal sealed record VersionChanges(IReadOnlyList<string> Added, IReadOnlyList<string> Changed, IReadOnlyList<string> Dropped)
{
    public static VersionChanges Between(IReadOnlyList<DatasetEntry> before, IReadOnlyList<DatasetEntry> after)
    {
        var (oldFiles, newFiles) = (before.ToLookup(entry => entry.File), after.ToLookup(entry => entry.File));
        var (oldHashes, newHashes) = (before.Hashes().ToHashSet(), after.Hashes().ToHashSet());
        var isKnown = after.Where(entry => !oldFiles[entry.File].Any(old => AreEqual(old, entry))).ToLookup(
            entry => oldFiles[entry.File].Any(old => old.Subject == entry.Subject)
                || oldHashes.Contains(entry.Content?.Hash ?? ""),
            entry => entry.File);
        var dropped = before.Where(old => old.Content is { } content && !newHashes.Contains(content.Hash)
            && !newFiles[old.File].Any(entry => entry.Content is not null && entry.Subject == old.Subject));
        return new([.. isKnown[false]], [.. isKnown[true]], [.. dropped.Select(entry => entry.File)]);
    }

    /// <summary>Adds lines to a version. Each replaces a line of its name, or of its subject and recording.</summary>
    public static List<DatasetEntry> Merge(IReadOnlyList<DatasetEntry> before, IReadOnlyList<DatasetEntry> added)
    {
        var files = added.Select(entry => entry.File).ToHashSet();
        var recordings = added.Where(entry => entry.Content is not null).Select(Identity).ToHashSet();
        var kept = before.Where(old => !files.Contains(old.File) && !recordings.Contains(Identity(old))).ToList();
        return Between(before, added) is { Added: [], Changed: [] } ? [.. before] : [.. kept, .. added];

        static (string, string?) Identity(DatasetEntry entry) => (entry.Subject, entry.Content?.Hash);
    }

    public IEnumerable<Notice> Warnings(string dataset, string site, bool isAdding) => Dropped.Count == 0 ? [] :
    [
        new("dropped", $"This upload drops {Count(Dropped.Count, "recording")} from {dataset} at {site} ({Few(Dropped)}). "
            + (isAdding
                ? "Files of the same names replace them."
                : "A version is the whole manifest; --add adds to the last version instead.")),
    ];

    private static bool AreEqual(DatasetEntry a, DatasetEntry b) =>
        (a.Subject, a.Label, a.Content?.Hash, a.Columns.Count) == (b.Subject, b.Label, b.Content?.Hash, b.Columns.Count)
        && a.Content?.IsKept == b.Content?.IsKept
        && !a.Columns.Except(b.Columns).Any()
        && (a.Content?.Events ?? []).SequenceEqual(b.Content?.Events ?? []);
}
