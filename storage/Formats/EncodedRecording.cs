using System.IO.Hashing;
using System.Security.Cryptography;
using Biosweep.Signals;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Formats;

/// <summary>A recording that is hashed and ready for the store: whole if it is short, and otherwise in chunks.</summary>
internal sealed class EncodedRecording : IDisposable
{
    // Each waits for the disk or the network.
    private const int ChunksAtOnce = 8;

    private readonly CanonicalRecording _canonical;
    private readonly RentedBytes? _whole;
    private readonly ChunkIndex? _index;
    private long _sentBytes;

    private EncodedRecording(CanonicalRecording canonical, RentedBytes whole) =>
        (_canonical, _whole, Hash) = (canonical, whole, RecordingHashes.Of(canonical.CopyTo(whole.Memory).Span));

    private EncodedRecording(CanonicalRecording canonical, ChunkIndex index) =>
        (_canonical, _index, Hash) = (canonical, index, index.Hash);

    /// <summary>The SHA-256 of the canonical recording, however it is stored.</summary>
    public string Hash { get; }

    /// <summary>The size of the canonical recording.</summary>
    public long Bytes => _canonical.Length;

    /// <summary>How many of those the store lacked, over all attempts.</summary>
    public long SentBytes => _sentBytes;

    /// <summary>With <paramref name="chunkBytes"/>, a multiple of eight, it is in chunks however short it is.</summary>
    public static EncodedRecording Of(Recording recording, int? chunkBytes = null)
    {
        var canonical = new CanonicalRecording(recording);
        return chunkBytes is null && canonical.Length <= StoredRecording.MostWholeBytes
            ? new(canonical, new RentedBytes((int)canonical.Length))
            : new(canonical, IndexOf(canonical, chunkBytes ?? ChunkIndex.ChunkBytesFor(recording.Channels.Count)));
    }

    /// <summary>Writes whatever of it is not there and sound, and says whether anything was not.</summary>
    public async Task<bool> EnsureAsync(IStore store, string site, Durability durability, CancellationToken cancellation)
    {
        var key = Keys.Recording(site, Hash);
        if (_index is null)
        {
            return await SendAsync(store, key, _whole!.Memory, durability, cancellation);
        }

        // Format 1 stored it whole, and only its bytes can show that it is still sound.
        if (await store.ReadIntoAsync(key, default, cancellation) == Bytes
            && await store.HoldsAsync(key, _canonical.CopyTo(new byte[Bytes]), durability, cancellation))
        {
            return false;
        }

        await Parallel.ForEachAsync(
            _index.Chunks(),
            new ParallelOptions { MaxDegreeOfParallelism = ChunksAtOnce, CancellationToken = cancellation },
            async (chunk, stop) =>
            {
                using var room = new RentedBytes(chunk.Length);
                _canonical.CopyPart(chunk.Part, chunk.Start, room.Memory.Span);
                await SendAsync(store, ChunkIndex.KeyOf(key, chunk.Checksum), room.Memory, durability, stop);
            });

        // Last, so that the recording is not there until all of it is.
        return await store.EnsureAsync(key, _index.Encode(), durability, cancellation) || _sentBytes > 0;
    }

    public void Dispose() => _whole?.Dispose();

    private static ChunkIndex IndexOf(CanonicalRecording canonical, int chunkBytes)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var checksums = canonical.PartBytes.Select(_ => new List<UInt128>()).ToArray();
        checksums[0].AddRange(canonical.Outline.ToArray().Chunk(chunkBytes).Select(chunk => XxHash128.HashToUInt128(chunk)));
        canonical.Write(chunkBytes, (part, bytes) =>
        {
            hash.AppendData(bytes);
            if (part > 0)
            {
                checksums[part].Add(XxHash128.HashToUInt128(bytes));
            }
        });
        return new(
            Convert.ToHexStringLower(hash.GetCurrentHash()),
            chunkBytes,
            [.. canonical.PartBytes.Zip(checksums, (bytes, own) => new ChunkedPart(bytes, [.. own]))]);
    }

    private async Task<bool> SendAsync(
        IStore store, string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation)
    {
        var isSent = await store.EnsureAsync(key, bytes, durability, cancellation);
        Interlocked.Add(ref _sentBytes, isSent ? bytes.Length : 0);
        return isSent;
    }
}
