using System.Collections.Concurrent;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Experiments;

/// <summary>
/// The chunks of a study's tables that were read last, each verified as it is read. Small tables thus stay in memory, and a large
/// one passes through a few reused buffers.
/// </summary>
internal sealed class ChunkCache(IStore store, long capacity, CancellationToken cancellation)
{
    private readonly ConcurrentDictionary<string, Chunk> _chunks = [];
    private readonly ConcurrentQueue<Chunk> _loaded = [];
    private long _held;

    public long Capacity => capacity;

    /// <summary>Reading a chunk of a folder again costs about as much as copying it, and one of another store far more.</summary>
    public static long CapacityFor(IStore store) => Math.Min(
        DelegatingStore.Innermost(store) is FolderStore ? 64 << 20 : long.MaxValue,
        GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8);

    /// <summary>The chunk's values, which stay in memory until the lease is disposed. It blocks while they are read.</summary>
    /// <exception cref="DamagedBlobException">The chunk is damaged or gone.</exception>
    public Lease Open(string key)
    {
        var chunk = Enter(key, out var content);
        try
        {
            return new(this, chunk, content.GetAwaiter().GetResult().Blocks);
        }
        catch
        {
            Leave(chunk);
            throw;
        }
    }

    /// <summary>Reads the chunk ahead of its use.</summary>
    public async Task LoadAsync(string key)
    {
        var chunk = Enter(key, out var content);
        try
        {
            await content;
        }
        finally
        {
            Leave(chunk);
        }
    }

    private Chunk Enter(string key, out Task<Content> content)
    {
        var chunk = _chunks.GetOrAdd(key, _ => new());
        lock (chunk)
        {
            chunk.Users++;
            content = chunk.Content is { IsFaulted: false, IsCanceled: false } known ? known
                : chunk.Content = ReadAsync(key, chunk);
        }

        return chunk;
    }

    private void Leave(Chunk chunk)
    {
        lock (chunk)
        {
            chunk.Users--;
        }

        for (var tries = _loaded.Count; tries > 0 && Volatile.Read(ref _held) > capacity; tries--)
        {
            if (_loaded.TryDequeue(out var oldest))
            {
                Drop(oldest);
            }
        }
    }

    private void Drop(Chunk chunk)
    {
        lock (chunk)
        {
            if (chunk.Users > 0)
            {
                _loaded.Enqueue(chunk);
                return;
            }

            var room = chunk.Content!.Result.Room;
            Interlocked.Add(ref _held, -room.Memory.Length);
            room.Dispose();
            chunk.Content = null;
        }
    }

    private async Task<Content> ReadAsync(string key, Chunk chunk)
    {
        var content = await store.UseAsync(
            key,
            bytes =>
            {
                var room = new RentedBytes(bytes.Length);
                bytes.CopyTo(room.Memory);
                return new Content(room, ChunkFile.Read(new(key, room.Memory)));
            },
            cancellation).ConfigureAwait(false);
        Interlocked.Add(ref _held, content.Room.Memory.Length);
        _loaded.Enqueue(chunk);
        return content;
    }

    /// <summary>A chunk in use, with a block for each feature set.</summary>
    public readonly struct Lease(ChunkCache cache, Chunk chunk, StoredBlock[] blocks) : IDisposable
    {
        public StoredBlock[] Blocks => blocks;

        public void Dispose() => cache.Leave(chunk);
    }

    internal sealed class Chunk
    {
        public int Users { get; set; }

        public Task<Content>? Content { get; set; }
    }

    internal sealed record Content(RentedBytes Room, StoredBlock[] Blocks);
}
