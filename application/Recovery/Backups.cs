using Biosweep.Storage;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Application.Recovery;

/// <summary>Finds in backups what a store needs of them.</summary>
internal static class Backups
{
    /// <summary>Every blob of these folders that is worth restoring.</summary>
    /// <exception cref="InputException">One of them is no copy of a store.</exception>
    public static async Task<List<BackedUp>> ListAsync(IReadOnlyList<string> folders, CancellationToken cancellation)
    {
        var all = new List<BackedUp>();
        foreach (var folder in folders)
        {
            var backup = new FolderStore(folder);
            all.AddRange(await BlobCheck.ListAsync(backup, cancellation) is { Count: > 0 } blobs
                ? blobs.Where(blob => BlobCheck.KindOf(blob.Key) != BlobKind.Message).Select(blob => new BackedUp(backup, blob))
                : throw new InputException(folder, "This is no copy of a store, which has the folders platform and site-NAME."));
        }

        return all;
    }

    /// <summary>Those copies that can be used, the best first.</summary>
    public static async Task<List<BackedUp>> UsableAsync(
        IEnumerable<BackedUp> copies, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var (whole, damaged) = (new List<BackedUp>(), new List<BackedUp>());
        foreach (var backup in copies.GroupBy(copy => copy.Backup))
        {
            var faults = await new Verifier(backup.Key, progress)
                .FaultsAsync([.. backup.Select(copy => copy.Blob)], cancellation);
            whole.AddRange(backup.Where(copy => !faults.ContainsKey(copy.Blob.Key)));
            damaged.AddRange(backup.Where(copy => faults.ContainsKey(copy.Blob.Key)));
        }

        // A damaged record is better than none: a withdrawal holds by its key, and a lost audit entry has to show.
        return
        [
            .. whole.OrderByDescending(copy => copy.Blob.Written),
            .. damaged.Where(copy =>
                BlobCheck.KindOf(copy.Blob.Key) == BlobKind.Record && copy.Blob.Key is not (Keys.People or Keys.Format)),
        ];
    }
}

/// <summary>A blob, and the backup that holds it.</summary>
internal sealed record BackedUp(IStore Backup, BlobEntry Blob);
