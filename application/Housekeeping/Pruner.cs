using Biosweep.Storage;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Housekeeping;

/// <summary>Carries out a <see cref="PrunePlan"/>. However it is stopped, a new plan holds what is left to do.</summary>
internal sealed class Pruner(IStore store, IProgress<ProgressUpdate> progress)
{
    // Blobs are read whole, and a recording may be large.
    private const int ReadsAtOnce = 4;

    /// <exception cref="NewerFormatException">
    /// A later version wrote one of the blobs, and may use it in ways unknown to this one.
    /// </exception>
    public Task CheckFormatsAsync(PrunePlan plan, CancellationToken cancellation)
    {
        List<BlobEntry> unread = [.. plan.Heaps.Where(heap => heap.MayBeNewer).SelectMany(heap => heap.Blobs)];
        var done = 0;
        return Concurrently.MapAsync(
            unread,
            ReadsAtOnce,
            async blob =>
            {
                await store.HasEnvelopeAsync(blob.Key, cancellation);
                progress.Stage("Checking formats", Interlocked.Increment(ref done), unread.Count);
                return blob;
            },
            cancellation);
    }

    public async Task RemoveAsync(PrunePlan plan, CancellationToken cancellation)
    {
        foreach (var history in plan.ToRenew)
        {
            await new Withdrawals(store).RenewAsync(history, cancellation);
        }

        var (done, total) = (0, plan.Blobs.Count());
        foreach (var heap in plan.Heaps)
        {
            await Concurrently.MapAsync(
                heap.Blobs,
                StoreExtensions.Concurrency,
                async blob =>
                {
                    await store.DeleteAsync(blob.Key, cancellation);
                    progress.Stage("Removing", Interlocked.Increment(ref done), total);
                    return blob;
                },
                cancellation);
        }

        foreach (var file in plan.Leftovers)
        {
            File.Delete(file.FullName);
        }
    }
}
