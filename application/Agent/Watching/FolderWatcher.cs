using Biosweep.Application.Uploading;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Agent.Watching;

/// <summary>Looks at a manifest and its files, and reads those that are new and have stopped growing.</summary>
internal sealed class FolderWatcher(string path, FileStamps stamps, FileIndex index)
{
    private (string Stamp, Manifest Manifest)? _last;

    /// <summary>Whether the manifest has not changed for the quiet time. Half a manifest may still read as a whole one.</summary>
    public bool IsManifestQuiet => stamps.Of(path) is not { Exists: true, IsQuiet: false };

    /// <exception cref="InputException">The manifest is missing or wrong.</exception>
    public async Task<FolderView> LookAsync(IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var (stamp, problems) = (stamps.Of(path).Text, new List<Problem>());
        var manifest = _last?.Stamp == stamp ? _last.Value.Manifest : ManifestReader.Read(path, problems);
        _last = manifest is not null && problems.Count == 0 ? (stamp, manifest) : throw new InputException(problems);
        return new(manifest, await CheckAsync(manifest.Rows, progress, cancellation));
    }

    public async Task<List<WatchedFile>> CheckAsync(
        IReadOnlyList<ManifestRow> rows, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var files = rows.DistinctBy(FileSource.Of).ToList();
        var seen = files.ToDictionary(FileSource.Of, stamps.Of);
        var unread = files.FindAll(row => StampOf(row) is { Exists: true, IsQuiet: true } own && index.Find(row, own) is null);
        var done = 0;
        await Concurrently.ForEachAsync(
            unread,
            LocalRecording.AtOnce(unread),
            row =>
            {
                progress.Stage("Checking files", Interlocked.Increment(ref done), unread.Count);
                return Task.FromResult(index.Read(row, StampOf(row)));
            },
            cancellation);

        // What grew while it was read has a new stamp, and so waits.
        unread.ForEach(row => seen[FileSource.Of(row)] = stamps.Of(row));
        return [.. rows.Select(row => new WatchedFile(row, StampOf(row).Exists, index.Find(row, StampOf(row))))];

        FileStamp StampOf(ManifestRow row) => seen[FileSource.Of(row)];
    }
}

/// <summary>A manifest, and a line for each of its rows.</summary>
internal sealed record FolderView(Manifest Manifest, IReadOnlyList<WatchedFile> Files)
{
    public bool IsGrowing => Files.Any(file => file.IsGrowing);

    public bool IsSameAs(FolderView? other) => ReferenceEquals(Manifest, other?.Manifest)
        && Files.Zip(other!.Files).All(pair =>
            (pair.First.Exists, pair.First.Found?.Stamp) == (pair.Second.Exists, pair.Second.Found?.Stamp));
}

/// <summary>A row, and what its file holds; null if that is missing or still growing.</summary>
internal sealed record WatchedFile(ManifestRow Row, bool Exists, IndexedFile? Found)
{
    public bool IsGrowing => Exists && Found is null;

    /// <summary>Why it cannot be published yet, or null.</summary>
    public string? Fault => !Exists ? DatasetEntry.MissingFile
        : Found is null ? "It is still being written."
        : Found.Content?.Channels.Any(channel => channel.Rate is null) == true ? DatasetEntry.MissingRate
        : Found.Fault;
}
