using System.Runtime.ExceptionServices;
using Biosweep.Signals;
using Biosweep.Signals.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Formats;

/// <summary>
/// Reads a site's recording, which is known by its key and by its size in the site's manifest. A blob of that size is the whole
/// canonical recording; any other is a <see cref="ChunkIndex"/>.
/// </summary>
internal static class StoredRecording
{
    /// <summary>A recording of more bytes is written in chunks. Format 1 wrote any whole.</summary>
    public const int MostWholeBytes = 16 << 20;

    /// <summary>The samples of one in chunks are fetched as they are read, which can throw the same.</summary>
    /// <exception cref="DamagedBlobException">It is missing, or is not that recording.</exception>
    public static async Task<Recording> LoadAsync(IStore store, string key, long bytes, CancellationToken cancellation) =>
        await OpenAsync(store, key, bytes, await ReadAsync(store, key, bytes, cancellation), cancellation);

    /// <summary>
    /// Runs work on the recording, in reused memory. Nothing that the work gives back may refer to the samples.
    /// </summary>
    public static async Task<T> UseAsync<T>(
        IStore store, string key, long bytes, Func<Recording, Task<T>> work, CancellationToken cancellation)
    {
        using var room = new RentedBytes(bytes <= MostWholeBytes ? (int)bytes : 0);
        var stored = bytes <= MostWholeBytes && await store.ReadIntoAsync(key, room.Memory, cancellation) == bytes
            ? room.Memory
            : await ReadAsync(store, key, bytes, cancellation);
        try
        {
            return await work(await OpenAsync(store, key, bytes, stored, cancellation));
        }
        catch (AggregateException all) when (all.Flatten().InnerExceptions.OfType<StoreException>().FirstOrDefault() is { } fault)
        {
            // From a parallel loop. It must not pass for a fault of the recording.
            ExceptionDispatchInfo.Throw(fault);
            throw;
        }
    }

    /// <summary>Reads all of a recording, in little memory if it is in chunks, and checks it against its hash.</summary>
    /// <exception cref="DamagedBlobException">Something of it is missing, or it is not that recording.</exception>
    public static async Task VerifyAsync(IStore store, string key, long bytes, CancellationToken cancellation)
    {
        var stored = await ReadAsync(store, key, bytes, cancellation);
        var recording = await OpenAsync(store, key, bytes, stored, cancellation);
        using var again = stored.Length == bytes ? null : EncodedRecording.Of(recording);
        if (again is not null && again.Hash != Keys.NameOf(key))
        {
            throw new DamagedBlobException(key, "does not match its hash");
        }
    }

    /// <summary>The hashes of those of a container's recordings that the store lacks, or lacks a chunk of.</summary>
    public static async Task<HashSet<string>> MissingAsync(
        IStore store, string container, IEnumerable<(string Hash, long Bytes)> recordings, CancellationToken cancellation)
    {
        var sizes = (await store.ListAsync(Keys.Recordings(container), cancellation))
            .ToDictionary(blob => blob.Key, blob => blob.Bytes);
        HashSet<string> missing = [];
        foreach (var (hash, bytes) in recordings.Distinct())
        {
            var key = Keys.Recordings(container) + hash;
            if (!sizes.TryGetValue(key, out var size)
                || (size != bytes && !await HasChunksAsync(store, key, bytes, cancellation)))
            {
                missing.Add(hash);
            }
        }

        return missing;
    }

    private static async Task<bool> HasChunksAsync(IStore store, string key, long bytes, CancellationToken cancellation)
    {
        try
        {
            var index = ChunkIndex.Decode(key, bytes, await ReadAsync(store, key, bytes, cancellation));
            var stored = (await store.ListAsync(Keys.ChunksOf(key), cancellation)).Select(blob => blob.Key);
            return !index.Chunks().Select(chunk => ChunkIndex.KeyOf(key, chunk.Checksum)).Except(stored).Any();
        }
        catch (DamagedBlobException)
        {
            return false;
        }
    }

    private static async Task<byte[]> ReadAsync(IStore store, string key, long bytes, CancellationToken cancellation) =>
        (await store.ReadAsync(key, Math.Clamp(bytes, MostWholeBytes, Array.MaxLength), cancellation))?.Bytes
        ?? throw new DamagedBlobException(key, "is missing");

    private static async Task<Recording> OpenAsync(
        IStore store, string key, long bytes, ReadOnlyMemory<byte> stored, CancellationToken cancellation)
    {
        if (stored.Length == bytes)
        {
            return RecordingHashes.Match(stored.Span, Keys.NameOf(key))
                ? CanonicalRecording.Decode(key, stored)
                : throw new DamagedBlobException(key, "does not match its hash");
        }

        var index = ChunkIndex.Decode(key, bytes, stored);
        var outline = new byte[index.Parts[0].Bytes <= Array.MaxLength ? index.Parts[0].Bytes : throw Impossible()];
        for (var start = 0L; start < outline.Length; start += index.ChunkBytes)
        {
            var chunk = index.ChunkAt(0, start);
            await ChunkReader.FetchAsync(store, key, chunk, outline.AsMemory((int)start, chunk.Length), cancellation);
        }

        var (reader, part) = (new ChunkReader(store, key, index, cancellation), 0);
        return CanonicalRecording.DecodeOutline(key, outline, coding =>
            ++part < index.Parts.Count && index.Parts[part].Bytes / coding.BytesEach <= Limits.ChannelSamples
                ? reader.SamplesOf(part, coding)
                : throw Impossible());

        DamagedBlobException Impossible() => new(key, "declares more than it holds");
    }
}
