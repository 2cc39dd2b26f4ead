using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Security.Cryptography;
using Amazon.S3;
using Amazon.S3.Model;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.S3;

/// <summary>Writes to a bucket, once its server has shown that it honours conditional writes.</summary>
internal sealed class S3Writer(S3Bucket bucket)
{
    private const string ContentField = "biosweep-md5";
    private const string WriteField = "biosweep-write";

    private readonly Lock _gate = new();
    private Task? _prepared;

    public bool IsPrepared => _prepared is { IsCompletedSuccessfully: true };

    /// <summary>
    /// Makes the bucket if there is none, and tries the server's conditional writes. The first write does so too.
    /// </summary>
    /// <exception cref="StoreException">The server would let two writers overwrite each other.</exception>
    public Task PrepareAsync(CancellationToken cancellation)
    {
        lock (_gate)
        {
            _prepared = _prepared is null or { IsFaulted: true } ? Task.Run(CheckServerAsync, CancellationToken.None) : _prepared;
            return _prepared.WaitAsync(cancellation);
        }
    }

    public async Task WriteAsync(string key, ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
    {
        await PrepareAsync(cancellation);
        await bucket.SendAsync(deadline => PutAsync(Request(key, bytes), deadline), cancellation);
    }

    public async Task<string?> TryReplaceAsync(
        string key, ReadOnlyMemory<byte> bytes, string? tag, CancellationToken cancellation)
    {
        await PrepareAsync(cancellation);

        // MinIO ignores the tag of an object that has been deleted.
        return tag is not null && await HeadAsync(key, cancellation) is null
            ? null
            : await PutIfAsync(key, bytes, tag, cancellation);
    }

    /// <summary>
    /// The tag is the content's MD5 unless the server encrypts. An object that another tool copied has only the tag.
    /// </summary>
    public async Task<bool> HoldsAsync(string key, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
        await HeadAsync(key, cancellation) is { } stored && stored.ContentLength == bytes.Length && Md5(bytes) is var md5
        && (stored.ETag?.Trim('"') == md5 || stored.Metadata[ContentField] == md5);

    [SuppressMessage(
        "Security", "CA5351", Justification = "It is the checksum that S3 keeps. Trust rests on SHA-256, which silos verify.")]
    private static string Md5(ReadOnlyMemory<byte> bytes) => Convert.ToHexStringLower(MD5.HashData(bytes.Span));

    private static string NewId() => RandomNumberGenerator.GetHexString(32, lowercase: true);

    private async Task CheckServerAsync()
    {
        // No blob's key begins with a dot, so one that a kill leaves behind is never listed.
        var (key, none) = ($".check-{NewId()}", CancellationToken.None);
        await bucket.SendAsync(deadline => MakeBucketAsync(deadline.Token), none);
        var first = await PutIfAsync(key, new byte[] { 1 }, tag: null, none);
        var isHonoured = first is not null
            && await PutIfAsync(key, new byte[] { 2 }, tag: null, none) is null
            && await PutIfAsync(key, new byte[] { 3 }, first, none) is not null
            && await PutIfAsync(key, new byte[] { 4 }, first, none) is null;
        await bucket.SendAsync(deadline => bucket.Client.DeleteObjectAsync(bucket.Name, key, deadline.Token), none);
        if (!isHonoured)
        {
            throw new StoreException($"The server of the bucket {bucket.Name} does not honour conditional writes (If-Match and "
                + "If-None-Match), so two writers could overwrite each other. Use one that does, such as SeaweedFS 4 or MinIO.");
        }
    }

    private async Task<bool> MakeBucketAsync(CancellationToken cancellation)
    {
        try
        {
            try
            {
                await bucket.Client.ListObjectsV2Async(new() { BucketName = bucket.Name, MaxKeys = 1 }, cancellation);
                return false;
            }
            catch (AmazonS3Exception absent) when (absent.ErrorCode == "NoSuchBucket")
            {
                await bucket.Client.PutBucketAsync(bucket.Name, cancellation);
                return true;
            }
        }
        catch (AmazonS3Exception taken) when (taken.StatusCode == HttpStatusCode.Conflict)
        {
            // Another silo made it first.
            return false;
        }
    }

    private async Task<string?> PutIfAsync(string key, ReadOnlyMemory<byte> bytes, string? tag, CancellationToken cancellation)
    {
        var (id, attempts) = (NewId(), 0);
        var written = await bucket.SendAsync(
            async deadline =>
            {
                var request = Request(key, bytes);
                (request.IfMatch, request.IfNoneMatch, request.Metadata[WriteField]) = (tag, tag is null ? "*" : null, id);
                try
                {
                    attempts++;
                    return await PutAsync(request, deadline);
                }
                catch (AmazonS3Exception lost) when (lost.ErrorCode == "NoSuchKey"
                    || lost.StatusCode == HttpStatusCode.PreconditionFailed
                    || (lost.StatusCode == HttpStatusCode.NotImplemented && !IsPrepared))
                {
                    return (string?)null;
                }
            },
            cancellation);

        // An attempt whose answer was lost may be the very write that the next one lost to.
        return written ?? (attempts > 1 && await HeadAsync(key, cancellation) is { } stored && stored.Metadata[WriteField] == id
            ? stored.ETag
            : null);
    }

    private PutObjectRequest Request(string key, ReadOnlyMemory<byte> bytes) => new()
    {
        BucketName = bucket.Name,
        Key = key,
        InputStream = BinaryData.FromBytes(bytes).ToStream(),
        ContentType = "application/octet-stream",
        UseChunkEncoding = false,
        Metadata = { [ContentField] = Md5(bytes) },
    };

    private async Task<string> PutAsync(PutObjectRequest request, CancellationTokenSource deadline)
    {
        deadline.CancelAfter(S3Bucket.TimeFor(request.InputStream.Length));
        return (await bucket.Client.PutObjectAsync(request, deadline.Token)).ETag ?? "";
    }

    private Task<GetObjectMetadataResponse?> HeadAsync(string key, CancellationToken cancellation) => bucket.SendAsync(
        async deadline =>
        {
            try
            {
                return await bucket.Client.GetObjectMetadataAsync(bucket.Name, key, deadline.Token);
            }
            catch (AmazonS3Exception absent) when (absent.StatusCode == HttpStatusCode.NotFound)
            {
                return (GetObjectMetadataResponse?)null;
            }
        },
        cancellation);
}
