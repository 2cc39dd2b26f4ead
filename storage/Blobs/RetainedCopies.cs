using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Blobs;

/// <summary>The earlier versions, snapshots and soft-deleted blobs that an account keeps beside its current blobs.</summary>
internal sealed class RetainedCopies(StorageAccount account) : IRetainedCopies
{
    public Task<List<RetainedCopy>> ListAsync(string container, CancellationToken cancellation) => GuardAsync(
        async () =>
        {
            var blobs = await ListAllAsync(container, cancellation);
            var current = blobs.Where(IsCurrent).Select(blob => blob.Name).ToHashSet();
            return blobs.FindAll(blob => !IsCurrent(blob)).ConvertAll(blob => new RetainedCopy(
                $"{container}/{blob.Name}",
                blob.VersionId,
                blob.Snapshot,
                current.Contains(blob.Name),
                blob.Deleted ? blob.Properties.RemainingRetentionDays ?? 0 : null));
        },
        cancellation);

    public Task<bool> TryDeleteAsync(RetainedCopy copy, CancellationToken cancellation) => GuardAsync(
        async () =>
        {
            var parts = copy.Key.Split('/', 2);
            var blob = account.Blobs.GetBlobContainerClient(parts[0]).GetBlobClient(parts[1]);
            try
            {
                // With neither an id nor a time, the request would delete the current blob.
                return !string.IsNullOrEmpty(copy.Snapshot) ? await DeleteAsync(blob.WithSnapshot(copy.Snapshot))
                    : !string.IsNullOrEmpty(copy.VersionId) && await DeleteAsync(blob.WithVersion(copy.VersionId));
            }
            catch (RequestFailedException refused) when (refused.Status is 403 or 409 or 412)
            {
                return false;
            }

            async Task<bool> DeleteAsync(BlobClient one) =>
                await one.DeleteIfExistsAsync(cancellationToken: cancellation);
        },
        cancellation);

    private static bool IsCurrent(BlobItem blob) =>
        !blob.Deleted && string.IsNullOrEmpty(blob.Snapshot)
        && (string.IsNullOrEmpty(blob.VersionId) || blob.IsLatestVersion == true);

    private async Task<List<BlobItem>> ListAllAsync(string container, CancellationToken cancellation)
    {
        try
        {
            return await WithAsync(BlobStates.Deleted | BlobStates.Snapshots | BlobStates.Version);
        }
        catch (RequestFailedException unsupported) when (unsupported.Status is 400 or 409)
        {
            // An account with a hierarchical namespace has no versions.
            return await WithAsync(BlobStates.Deleted);
        }

        ValueTask<List<BlobItem>> WithAsync(BlobStates states) => account.Blobs.GetBlobContainerClient(container)
            .GetBlobsAsync(BlobTraits.None, states, prefix: null, cancellation)
            .ToListAsync(cancellation);
    }

    private Task<T> GuardAsync<T>(Func<Task<T>> call, CancellationToken cancellation) =>
        AzureCalls.GuardAsync(account.Blobs.Uri.Authority, "Check the key, or the roles of your identity.", call, cancellation);
}
