using Biosweep.Storage.Stores;

namespace Biosweep.Application.Housekeeping;

/// <summary>The files that commands leave in a workspace beside its blobs.</summary>
internal static class LeftoverFiles
{
    // Each write renews a file's time, so an older one has no writer.
    private static readonly TimeSpan Abandoned = TimeSpan.FromMinutes(10);

    /// <summary>Partly written blobs whose writers were killed, and the locks of experiments that are gone.</summary>
    public static IEnumerable<FileInfo> In(FolderStore store, Func<string, bool> isKept, DateTimeOffset now) =>
    [
        .. FilesIn(store.ScratchPath).Where(file => now - file.LastWriteTimeUtc > Abandoned),
        .. FilesIn(store.LockPath(""))
            .Where(file => file.Name.All(char.IsAsciiHexDigitLower) && !isKept(file.Name) && !FileLock.IsHeld(file.FullName)),
    ];

    private static FileInfo[] FilesIn(string folder) => Directory.Exists(folder) ? new DirectoryInfo(folder).GetFiles() : [];
}
