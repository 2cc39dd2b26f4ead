using Biosweep.Storage.Stores;

namespace Biosweep.Application.Housekeeping;

/// <summary>The files that commands leave in a workspace beside its blobs.</summary>
internal static class WorkspaceLitter
{
    // A file that is being written keeps getting newer.
    private static readonly TimeSpan Abandoned = TimeSpan.FromMinutes(10);

    /// <summary>The halves of blobs whose writers were killed, and the locks of experiments that are gone.</summary>
    public static IEnumerable<FileInfo> In(FolderStore store, Func<string, bool> isKept, DateTimeOffset now) =>
    [
        .. FilesIn(store.ScratchPath).Where(file => now - file.LastWriteTimeUtc > Abandoned),
        .. FilesIn(store.LockPath(""))
            .Where(file => file.Name.All(char.IsAsciiHexDigitLower) && !isKept(file.Name) && !FileLock.IsHeld(file.FullName)),
    ];

    private static FileInfo[] FilesIn(string folder) => Directory.Exists(folder) ? new DirectoryInfo(folder).GetFiles() : [];
}
