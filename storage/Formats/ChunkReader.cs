using System.IO.Hashing;
using Biosweep.Signals;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Formats;

/// <summary>
/// Reads the parts of a recording in chunks. It fetches and verifies each when it is needed, and keeps the last few.
/// </summary>
internal sealed class ChunkReader(IStore store, string key, ChunkIndex index, CancellationToken cancellation)
{
    // A window that passes over all channels lies in two chunks of each.
    private readonly int _capacity = (2 * index.Parts.Count) + 4;
    private readonly LinkedList<(Chunk Chunk, byte[] Bytes)> _recent = [];
    private readonly Dictionary<Chunk, LinkedListNode<(Chunk Chunk, byte[] Bytes)>> _held = [];
    private readonly Lock _gate = new();

    /// <summary>Reads a chunk into room of its length.</summary>
    /// <exception cref="DamagedBlobException">It is missing or damaged.</exception>
    public static async Task FetchAsync(IStore store, string key, Chunk chunk, Memory<byte> room, CancellationToken cancellation)
    {
        var chunkKey = ChunkIndex.KeyOf(key, chunk.Checksum);
        var length = await store.ReadIntoAsync(chunkKey, room, cancellation);
        if (length != chunk.Length || XxHash128.HashToUInt128(room.Span) != chunk.Checksum)
        {
            throw new DamagedBlobException(chunkKey, length is null ? "is missing" : "does not match its checksum");
        }
    }

    /// <summary>A part's samples. Reading them throws <see cref="StoreException"/> if the store fails.</summary>
    public Samples SamplesOf(int part, SampleCoding coding) => new ChunkedSamples(this, part, index.Parts[part].Bytes, coding);

    private void Read(int part, long offset, Span<byte> bytes)
    {
        lock (_gate)
        {
            while (!bytes.IsEmpty)
            {
                var chunk = index.ChunkAt(part, offset);
                var rest = BytesOf(chunk).AsSpan((int)(offset - chunk.Start)..chunk.Length);
                var count = Math.Min(rest.Length, bytes.Length);
                rest[..count].CopyTo(bytes);
                bytes = bytes[count..];
                offset += count;
            }
        }
    }

    private byte[] BytesOf(Chunk chunk)
    {
        if (_held.TryGetValue(chunk, out var node))
        {
            _recent.Remove(node);
        }
        else
        {
            var room = _held.Count < _capacity ? GC.AllocateUninitializedArray<byte>(index.ChunkBytes) : DropOldest();
            Wait(() => FetchAsync(store, key, chunk, room.AsMemory(0, chunk.Length), cancellation));
            _held[chunk] = node = new((chunk, room));
        }

        _recent.AddLast(node);
        return node.Value.Bytes;
    }

    private byte[] DropOldest()
    {
        var (chunk, bytes) = _recent.First!.Value;
        _recent.RemoveFirst();
        _held.Remove(chunk);
        return bytes;
    }

    // Filters and features are synchronous. Under a scheduler of the caller's own, the fetch would wait for the waiting thread.
    private static void Wait(Func<Task> fetch) =>
        (SynchronizationContext.Current is null && TaskScheduler.Current == TaskScheduler.Default ? fetch() : Task.Run(fetch))
            .GetAwaiter().GetResult();

    private sealed class ChunkedSamples(ChunkReader reader, int part, long length, SampleCoding coding)
        : FetchedSamples(coding, (int)(length / coding.BytesEach))
    {
        protected override void Fetch(long offset, Span<byte> bytes) => reader.Read(part, offset, bytes);
    }
}
