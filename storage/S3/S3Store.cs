using Amazon.S3;
using Amazon.S3.Model;
using Biosweep.Signals.Numerics;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.S3;

/// <summary>A store in one S3 bucket, in which a container is the first part of an object's name.</summary>
internal sealed class S3Store(S3Bucket bucket) : IStore
{
    private readonly S3Writer _writer = new(bucket);
    private volatile bool _hasSeenBucket;

    private delegate Task<T> Reader<T>(GetObjectResponse found, CancellationToken cancellation);

    /// <summary>How many keys to ask for at once. No server gives more.</summary>
    public int PageSize { get; init; } = 1000;

    /// <inheritdoc cref="S3Writer.PrepareAsync"/>
    public Task PrepareAsync(CancellationToken cancellation) => _writer.PrepareAsync(cancellation);

    public Task<Blob?> ReadAsync(string key, long maxBytes, CancellationToken cancellation) => GetAsync<Blob?>(
        key,
        async (found, token) =>
        {
            var bytes = found.ContentLength <= maxBytes
                ? HugePages.Allocate<byte>((int)found.ContentLength)
                : throw new DamagedBlobException(key, "is larger than it should be");
            await found.ResponseStream.ReadExactlyAsync(bytes, token);
            return new TaggedBlob(bytes, found.ETag);
        },
        cancellation);

    public Task<long?> ReadIntoAsync(string key, Memory<byte> room, CancellationToken cancellation) => GetAsync<long?>(
        key,
        async (found, token) =>
        {
            if (found.ContentLength <= room.Length)
            {
                await found.ResponseStream.ReadExactlyAsync(room[..(int)found.ContentLength], token);
            }

            return found.ContentLength;
        },
        cancellation);

    public Task WriteAsync(string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation) =>
        _writer.WriteAsync(Keys.Checked(key), bytes, cancellation);

    public Task<string?> TryReplaceAsync(string key, ReadOnlyMemory<byte> bytes, string? tag, CancellationToken cancellation) =>
        _writer.TryReplaceAsync(Keys.Checked(key), bytes, tag, cancellation);

    public Task<bool> HoldsAsync(string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation) =>
        _writer.HoldsAsync(Keys.Checked(key), bytes, cancellation);

    public async Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken cancellation) =>
    [
        .. (await PagesAsync(prefix, delimiter: null, cancellation))
            .SelectMany(page => page.S3Objects ?? [])
            .Where(found => Keys.IsValid(found.Key))
            .Select(found => new BlobEntry(found.Key, found.Size ?? 0, found.LastModified ?? DateTimeOffset.MinValue))
            .OrderBy(entry => entry.Key, StringComparer.Ordinal),
    ];

    public async Task<IReadOnlyList<string>> ListContainersAsync(CancellationToken cancellation) =>
    [
        .. (await PagesAsync(prefix: null, delimiter: "/", cancellation))
            .SelectMany(page => page.CommonPrefixes ?? [])
            .Select(prefix => prefix.TrimEnd('/'))
            .Where(Keys.IsValid)
            .Order(StringComparer.Ordinal),
    ];

    public Task DeleteAsync(string key, CancellationToken cancellation) => UnlessMissingAsync(
        deadline => bucket.Client.DeleteObjectAsync(bucket.Name, Keys.Checked(key), deadline.Token), cancellation);

    private Task<T?> GetAsync<T>(string key, Reader<T> read, CancellationToken cancellation) => UnlessMissingAsync(
        async deadline =>
        {
            using var found = await bucket.Client.GetObjectAsync(bucket.Name, Keys.Checked(key), deadline.Token);
            deadline.CancelAfter(S3Bucket.TimeFor(found.ContentLength));
            return await read(found, deadline.Token);
        },
        cancellation);

    private async Task<List<ListObjectsV2Response>> PagesAsync(string? prefix, string? delimiter, CancellationToken cancellation)
    {
        var pages = new List<ListObjectsV2Response>();
        var request = new ListObjectsV2Request
        {
            BucketName = bucket.Name,
            Prefix = prefix,
            Delimiter = delimiter,
            MaxKeys = PageSize,
        };
        while (await UnlessMissingAsync(deadline => bucket.Client.ListObjectsV2Async(request, deadline.Token), cancellation)
            is { } page)
        {
            pages.Add(page);
            if (page.IsTruncated != true)
            {
                break;
            }

            request.ContinuationToken = page.NextContinuationToken;
        }

        return pages;
    }

    // A bucket that was never there is an empty store. One that has gone is an outage.
    private Task<T?> UnlessMissingAsync<T>(Func<CancellationTokenSource, Task<T>> request, CancellationToken cancellation) =>
        bucket.SendAsync<T?>(
            async deadline =>
            {
                try
                {
                    var answer = await request(deadline);
                    _hasSeenBucket = true;
                    return answer;
                }
                catch (AmazonS3Exception absent) when (absent.ErrorCode == "NoSuchKey"
                    || (absent.ErrorCode == "NoSuchBucket" && !_hasSeenBucket && !_writer.IsPrepared))
                {
                    return default;
                }
            },
            cancellation);
}
