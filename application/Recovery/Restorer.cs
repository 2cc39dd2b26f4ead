using Biosweep.Application.Backends;
using Biosweep.Application.Housekeeping;
using Biosweep.Storage;
using Biosweep.Storage.Access;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Application.Recovery;

/// <summary>
/// Copies from backups what a store lacks or holds damaged, less all that pruning would then remove. No whole blob is replaced,
/// so a withdrawal, a revocation or an audit entry that the store or any backup has still holds. It can be repeated.
/// </summary>
internal sealed class Restorer(Backend backend, IProgress<ProgressUpdate> progress, TimeProvider time)
{
    private const int CopiesAtOnce = 4;

    private readonly IStore _store = backend.Store;

    /// <param name="folders">Copies of the store or of parts of it, in any order.</param>
    /// <param name="keepTokens">Whether tokens stay valid if the people have to come from a backup.</param>
    /// <param name="cancellation">Stops the copying.</param>
    public async Task<Restoration> RestoreAsync(IReadOnlyList<string> folders, bool keepTokens, CancellationToken cancellation)
    {
        var (offered, verifier) = (await Backups.ListAsync(folders, cancellation), new Verifier(_store, progress));
        var stored = await BlobCheck.ListAsync(_store, cancellation);
        var whole = stored.Select(blob => blob.Key).Except((await verifier.FaultsAsync(stored, cancellation)).Keys).ToHashSet();
        var usable = await Backups.UsableAsync(offered.Where(copy => !whole.Contains(copy.Blob.Key)), progress, cancellation);
        var copies = usable.DistinctBy(copy => copy.Blob.Key).ToDictionary(copy => copy.Blob.Key);
        var mended = new MendedStore(_store, copies);
        await StoredFormat.CheckAsync(mended, cancellation);
        await using var view = new BackendView(backend, mended);
        var plan = await PrunePlanner.MakeAsync(view, alsoRemove: null, cancellation);

        // A version that lists a withdrawn subject is needed for a moment if it is the latest, to make its successor.
        var pruned = plan.Blobs.Select(blob => blob.Key).Where(copies.ContainsKey).ToHashSet();
        var latest = plan.Unapplied.Select(history => history.Latest?.Key).OfType<string>().Where(pruned.Contains).ToList();
        var wanted = copies.Values.Where(copy => !pruned.Contains(copy.Blob.Key) || latest.Contains(copy.Blob.Key)).ToList();
        await CopyAsync(wanted, ContentAsync, cancellation);
        foreach (var history in plan.Unapplied)
        {
            await new Withdrawals(_store).ApplyAsync(history, cancellation);
        }

        await Task.WhenAll(latest.Select(key => _store.DeleteAsync(key, cancellation)));
        var verification = await verifier.VerifyAsync(cancellation);
        return new(wanted.Count - latest.Count, pruned.Count, verification, [.. Warnings()]);

        Task<byte[]> ContentAsync(BackedUp copy) => copy.Blob.Key == Keys.People
            ? RestoredPeople.MergeAsync(
                usable.Where(one => one.Blob.Key == Keys.People).Select(one => one.Backup),
                keepTokens ? null : time.GetUtcNow(),
                cancellation)
            : copy.Backup.RequireAsync(copy.Blob.Key, cancellation);

        IEnumerable<Notice> Warnings()
        {
            if (SitesOf(copies.Keys).Except(SitesOf(stored.Select(blob => blob.Key))).ToList() is { Count: > 0 } lost)
            {
                yield return new("withdrawals", $"The store had lost all datasets of {Wording.Few(lost)}, so only the "
                    + "withdrawals in these folders are known. Have the sites repeat any that they made after the last copy.");
            }

            if (copies.ContainsKey(Keys.People) && !keepTokens)
            {
                yield return new("tokens", "The people came from a backup, and some may have been revoked since, so every token "
                    + "has ended. Check `biosweep user list`, and give new ones with `biosweep user renew NAME`.");
            }
        }
    }

    private static IEnumerable<string> SitesOf(IEnumerable<string> keys) => keys
        .Where(key => BlobCheck.KindOf(key) == BlobKind.DatasetVersion)
        .Select(key => Keys.ContainerOf(key)[Keys.SitePrefix.Length..]);

    private async Task CopyAsync(List<BackedUp> copies, Func<BackedUp, Task<byte[]>> read, CancellationToken cancellation)
    {
        var done = 0;
        if (copies.Count > 0)
        {
            await new AuditLog(_store).AppendAsync(new(time.GetUtcNow(), Person.Local, "restore", Allowed: true), cancellation);
        }

        // Within a kind, a submission comes before its state.
        var batches = copies.GroupBy(copy =>
            (BlobCheck.KindOf(copy.Blob.Key), copy.Blob.Key.StartsWith(Keys.States, StringComparison.Ordinal)));
        foreach (var batch in batches.OrderBy(batch => batch.Key))
        {
            await Concurrently.ForEachAsync([.. batch], CopiesAtOnce, CopyOneAsync, cancellation);
        }

        async Task CopyOneAsync(BackedUp copy)
        {
            await _store.WriteAsync(copy.Blob.Key, await read(copy), Durability.Flushed, cancellation);
            progress.Stage("Restoring", Interlocked.Increment(ref done), copies.Count);
        }
    }
}

/// <param name="Restored">How many blobs were copied.</param>
/// <param name="LeftOut">How many were not, because they were withdrawn or nothing uses them.</param>
/// <param name="Verification">The store afterwards.</param>
/// <param name="Warnings">What the operator still has to do.</param>
internal sealed record Restoration(int Restored, int LeftOut, Verification Verification, IReadOnlyList<Notice> Warnings);
