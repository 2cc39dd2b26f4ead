using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using Azure;
using Azure.Storage;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;

namespace Biosweep.Storage.Blobs;

/// <summary>
/// Writes one blob, in blocks if it is large. A block's id names the blob's content and the block's range, so a later attempt
/// finds the blocks that Azure has kept (for a week), and two writers never mix their bytes.
/// </summary>
internal sealed class BlockUpload(BlockBlobClient blob, ReadOnlyMemory<byte> bytes, TransferPacer pacer)
{
    // All ids of a blob must be of one length, and this is the length of those that the SDK makes.
    private const int IdBytes = 48;
    private const int MostCommits = 20;

    private readonly BlobHttpHeaders _headers = new() { ContentHash = Md5(bytes) };
    private byte[]? _contentHash;

    [SuppressMessage(
        "Security", "CA5351", Justification = "It is the checksum that Azure keeps. Trust rests on SHA-256, which silos verify.")]
    public static byte[] Md5(ReadOnlyMemory<byte> bytes) => MD5.HashData(bytes.Span);

    /// <summary>Gives the blob's new tag.</summary>
    public async Task<ETag> RunAsync(BlobRequestConditions? conditions, CancellationToken cancellation)
    {
        ETag? tag = null;
        if (bytes.Length <= pacer.BlockBytes)
        {
            var options = new BlobUploadOptions { Conditions = conditions, HttpHeaders = _headers };
            await pacer.TrySendAsync(
                bytes.Length,
                async token => tag = (await blob.UploadAsync(BinaryData.FromBytes(bytes).ToStream(), options, token)).Value.ETag,
                cancellation);
        }

        for (var commits = 1; tag is null; commits++)
        {
            try
            {
                var options = new CommitBlockListOptions { Conditions = conditions, HttpHeaders = _headers };
                tag = (await blob.CommitBlockListAsync(await StageAsync(cancellation), options, cancellation)).Value.ETag;
            }
            catch (RequestFailedException lost) when (lost.ErrorCode == "InvalidBlockList" && commits < MostCommits)
            {
                // Another writer committed first, which discards every block that it did not list.
            }
        }

        return tag.Value;
    }

    private async Task<List<string>> StageAsync(CancellationToken cancellation)
    {
        var (stored, ids) = (await StoredBlocksAsync(cancellation), new List<string>());
        var sizes = stored.Values.Distinct().OrderDescending().ToList();
        for (var offset = 0; offset < bytes.Length;)
        {
            var length = sizes.Find(size => stored.GetValueOrDefault(IdOf(offset, size)) == size);
            var isStored = length > 0;
            length = isStored ? length : Math.Min(bytes.Length - offset, pacer.BlockBytes);
            if (isStored || await pacer.TrySendAsync(length, token => StageBlockAsync(offset, length, token), cancellation))
            {
                ids.Add(IdOf(offset, length));
                offset += length;
            }
        }

        return ids;
    }

    private Task<Response<BlockInfo>> StageBlockAsync(int offset, int length, CancellationToken cancellation) =>
        blob.StageBlockAsync(
            IdOf(offset, length),
            BinaryData.FromBytes(bytes.Slice(offset, length)).ToStream(),
            new() { TransferValidation = new() { ChecksumAlgorithm = StorageChecksumAlgorithm.MD5 } },
            cancellation);

    private async Task<Dictionary<string, int>> StoredBlocksAsync(CancellationToken cancellation)
    {
        try
        {
            var list = (await blob.GetBlockListAsync(cancellationToken: cancellation)).Value;
            return list.CommittedBlocks.Concat(list.UncommittedBlocks)
                .Where(block => block.SizeLong > 0 && block.SizeLong <= bytes.Length)
                .DistinctBy(block => block.Name)
                .ToDictionary(block => block.Name, block => (int)block.SizeLong);
        }
        catch (RequestFailedException absent) when (absent.Status == 404)
        {
            return [];
        }
    }

    private string IdOf(int offset, int length)
    {
        Span<byte> id = stackalloc byte[IdBytes];
        (_contentHash ??= SHA256.HashData(bytes.Span)).CopyTo(id);
        BinaryPrimitives.WriteInt64BigEndian(id[32..], offset);
        BinaryPrimitives.WriteInt64BigEndian(id[40..], length);
        return Convert.ToBase64String(id);
    }
}
