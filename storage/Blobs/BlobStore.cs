using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;
using Biosweep.Signals.Numerics;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Blobs;

/// <summary>A store in Azure Blob Storage: a whole account, or the one container that a site's upload URL opens.</summary>
internal sealed class BlobStore : IStore
{
    private readonly BlobServiceClient? _account;
    private readonly BlobContainerClient? _site;
    private readonly string _host;
    private readonly string _refusal;
    private readonly TransferPacer _pacer;

    public BlobStore(StorageAccount account)
    {
        (_account, _host, _pacer) = (account.Blobs, account.Blobs.Uri.Authority, new(account.RequestTimeout));
        _refusal = "Check the key, or the roles of your identity.";
    }

    public BlobStore(UploadUrl url)
    {
        (_site, _host, _pacer) = (url.Container, url.Container.Uri.Authority, new(StorageAccount.UsualTimeout));
        _refusal = "The upload URL has expired, was revoked or is cut short. Ask the operator for a new one, "
            + "or to withdraw data for you.";
    }

    public Task<Blob?> ReadAsync(string key, long maxBytes, CancellationToken cancellation) => UnlessMissingAsync<Blob?>(
        async () =>
        {
            using var download = (await BlobAt(key).DownloadStreamingAsync(cancellationToken: cancellation)).Value;
            if (download.Details.ContentLength > maxBytes)
            {
                throw new DamagedBlobException(key, "is larger than it should be");
            }

            var bytes = HugePages.Allocate<byte>((int)download.Details.ContentLength);
            await download.Content.ReadExactlyAsync(bytes, cancellation);
            return new TaggedBlob(bytes, download.Details.ETag.ToString());
        },
        null,
        cancellation);

    public Task<long?> ReadIntoAsync(string key, Memory<byte> room, CancellationToken cancellation) => UnlessMissingAsync<long?>(
        async () =>
        {
            using var download = (await BlobAt(key).DownloadStreamingAsync(cancellationToken: cancellation)).Value;
            if (download.Details.ContentLength <= room.Length)
            {
                await download.Content.ReadExactlyAsync(room[..(int)download.Details.ContentLength], cancellation);
            }

            return download.Details.ContentLength;
        },
        null,
        cancellation);

    public Task WriteAsync(string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation) =>
        GuardAsync(() => PutAsync(key, bytes, conditions: null, cancellation), cancellation);

    public Task<string?> TryReplaceAsync(string key, ReadOnlyMemory<byte> bytes, string? tag, CancellationToken cancellation) =>
        GuardAsync(
            async () =>
            {
                try
                {
                    BlobRequestConditions unchanged =
                        tag is null ? new() { IfNoneMatch = ETag.All } : new() { IfMatch = new(tag) };
                    return await PutAsync(key, bytes, unchanged, cancellation);
                }
                catch (RequestFailedException lost)
                    when (lost.ErrorCode is "ConditionNotMet" or "BlobAlreadyExists" or "BlobNotFound")
                {
                    return (string?)null;
                }
            },
            cancellation);

    public Task<bool> HoldsAsync(
        string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation) => UnlessMissingAsync(
        async () =>
        {
            var stored = (await BlobAt(key).GetPropertiesAsync(cancellationToken: cancellation)).Value;
            return stored.ContentLength == bytes.Length && stored.ContentHash.AsSpan().SequenceEqual(BlockUpload.Md5(bytes));
        },
        false,
        cancellation);

    public Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken cancellation) =>
        UnlessMissingAsync<IReadOnlyList<BlobEntry>>(
            async () =>
            {
                var (container, path) = Split(prefix);
                return await container.GetBlobsAsync(BlobTraits.None, BlobStates.None, path, cancellation)
                    .Select(blob => new BlobEntry(
                        $"{container.Name}/{blob.Name}",
                        blob.Properties.ContentLength ?? 0,
                        blob.Properties.LastModified ?? default))
                    .OrderBy(entry => entry.Key, StringComparer.Ordinal)
                    .ToListAsync(cancellation);
            },
            [],
            cancellation);

    public Task<IReadOnlyList<string>> ListContainersAsync(CancellationToken cancellation) => GuardAsync<IReadOnlyList<string>>(
        async () => _account is null
            ? [_site!.Name]
            : await _account.GetBlobContainersAsync(cancellationToken: cancellation)
                .Select(container => container.Name)
                .ToListAsync(cancellation),
        cancellation);

    public Task DeleteAsync(string key, CancellationToken cancellation) =>
        GuardAsync(
            () => BlobAt(key).DeleteIfExistsAsync(DeleteSnapshotsOption.IncludeSnapshots, cancellationToken: cancellation),
            cancellation);

    private async Task<string> PutAsync(
        string key, ReadOnlyMemory<byte> bytes, BlobRequestConditions? conditions, CancellationToken cancellation)
    {
        var upload = new BlockUpload(BlobAt(key), bytes, _pacer);
        try
        {
            return await UploadAsync();
        }
        catch (RequestFailedException absent) when (absent.ErrorCode == "ContainerNotFound" && _account is not null)
        {
            await Split(key).Container.CreateIfNotExistsAsync(cancellationToken: cancellation);
            return await UploadAsync();
        }

        async Task<string> UploadAsync() => (await upload.RunAsync(conditions, cancellation)).ToString();
    }

    private BlockBlobClient BlobAt(string key)
    {
        var (container, path) = Split(Keys.Checked(key));
        return container.GetBlockBlobClient(path);
    }

    private (BlobContainerClient Container, string Path) Split(string key)
    {
        var parts = key.Split('/', 2);
        var container = _account?.GetBlobContainerClient(parts[0])
            ?? (_site!.Name == parts[0]
                ? _site
                : throw new StoreException("An upload URL opens its own site's container alone."));
        return (container, parts[1]);
    }

    private Task<T> GuardAsync<T>(Func<Task<T>> call, CancellationToken cancellation) =>
        AzureCalls.GuardAsync(_host, _refusal, call, cancellation);

    private Task<T> UnlessMissingAsync<T>(Func<Task<T>> call, T missing, CancellationToken cancellation) => GuardAsync(
        async () =>
        {
            try
            {
                return await call();
            }
            catch (RequestFailedException absent) when (absent.Status == 404)
            {
                return missing;
            }
        },
        cancellation);
}
