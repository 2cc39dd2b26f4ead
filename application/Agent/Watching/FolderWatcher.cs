using Biosweep.Application.Uploading;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Agent.Watching;

/// <summary>Looks at a manifest and its files, and reads those that are new and have stopped growing.</summary>
internal sealed class FolderWatcher(string path, FileStamps stamps, FileIndex index)
{
    private (string Stamp, Manifest Manifest)? _last;

    /// <summary>Null while the manifest itself is being written.</summary>
    /// <exception cref="InputException">The manifest is missing or wrong.</exception>
    public async Task<FolderView?> LookAsync(IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var own = stamps.Of(path);
        if (own is { Exists: true, IsQuiet: false })
        {
            return null;
        }

        if (_last?.Stamp != own.Text)
        {
            var problems = new List<Problem>();
            _last = ManifestReader.Read(path, problems) is { } read && problems.Count == 0
                ? (own.Text, read)
                : throw new InputException(problems);
        }

        var manifest = _last!.Value.Manifest;
        var rows = manifest.Rows.DistinctBy(FileSource.Of).ToList();
        var before = rows.ToDictionary(FileSource.Of, stamps.Of);
        var unread = rows.FindAll(row => StampOf(row) is { Exists: true, IsQuiet: true } stamp && index.Find(row, stamp) is null);
        var done = 0;
        await Concurrently.MapAsync(
            unread,
            LocalRecording.AtOnce(unread),
            row =>
            {
                progress.Stage("Checking files", Interlocked.Increment(ref done), unread.Count);
                return Task.FromResult(index.Read(row, StampOf(row)));
            },
            cancellation);

        // What grew while it was read has a new stamp, and so waits.
        unread.ForEach(row => before[FileSource.Of(row)] = stamps.Of(row));
        return new(
            manifest, [.. manifest.Rows.Select(row => new WatchedFile(row, StampOf(row).Exists, index.Find(row, StampOf(row))))]);

        FileStamp StampOf(ManifestRow row) => before[FileSource.Of(row)];
    }
}

/// <summary>A manifest, and a line for each of its rows.</summary>
internal sealed record FolderView(Manifest Manifest, IReadOnlyList<WatchedFile> Files)
{
    public bool IsGrowing => Files.Any(file => file is { Exists: true, Found: null });

    public bool IsSameAs(FolderView? other) => ReferenceEquals(Manifest, other?.Manifest)
        && Files.Zip(other!.Files).All(pair =>
            (pair.First.Exists, pair.First.Found?.Stamp) == (pair.Second.Exists, pair.Second.Found?.Stamp));
}

/// <summary>A row, and what its file holds; null if that is missing or still growing.</summary>
internal sealed record WatchedFile(ManifestRow Row, bool Exists, IndexedFile? Found);
