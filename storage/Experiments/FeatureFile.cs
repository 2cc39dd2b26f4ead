using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Biosweep.Learning;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Experiments;

/// <summary>
/// One recording's rows in the cache. Values that fit in one chunk lie at the start of the file, which is then that chunk; more
/// lie in chunks beside it. The rows that are read or written here come back with their chunks, and with their values only if
/// those are few enough for a batch to join.
/// </summary>
internal static class FeatureFile
{
    /// <summary>
    /// Joining saves workers a request for each recording and costs a second copy, which pays up to about here.
    /// </summary>
    private const int MostJoinedBytes = 32 << 10;

    /// <summary>
    /// Where the answer to each request is cached; null where nothing is asked. A key covers all that decides the content, so the
    /// cache is never stale. It covers the site too, so that no site gets at another's features by naming a hash.
    /// </summary>
    public static List<string?> KeysOf(IEnumerable<RowRequest> requests)
    {
        var (keys, methods) = (new List<string?>(), MethodVersions.Current);
        var versions = Sentence.Of($" {methods.Rows} {methods.Features} {methods.Detector} ");
        var (last, json) = (default(RowRecipe), "");
        foreach (var (recording, recipe) in requests)
        {
            if (recipe is not null && !ReferenceEquals(recipe, last))
            {
                (last, json) = (recipe, JsonSerializer.Serialize(recipe, ExperimentJson.Default.RowRecipe));
            }

            keys.Add(recipe is null ? null : Keys.Features + Keys.Hash(Encoding.UTF8.GetBytes(recording.Key + versions + json)));
        }

        return keys;
    }

    /// <summary>Writes the chunks first, so that a file which is there has had them all. It keeps no given value.</summary>
    public static async Task<RecordingRows> WriteAsync(
        IStore store, string key, RecordingRows rows, CancellationToken cancellation)
    {
        var (blocks, count) = (rows.Blocks, rows.Origins.Length);
        var chunkRows = (int)Math.Max(1, ChunkFile.MostBytes / Math.Max(1, blocks.Sum(block => 8L * block.Columns)));
        rows = rows with { Digests = [.. blocks.Select(Digest)], Chunks = ChunksOf(key, count, chunkRows) };
        for (var i = 0; count > chunkRows && i < rows.Chunks.Count; i++)
        {
            using var chunkRoom = new RentedBytes((int)ChunkFile.BytesFor(blocks, chunkRows) + 64);
            var chunk = new BinaryEnvelopeWriter(chunkRoom.Memory, StoredFormat.Version);
            ChunkFile.Write(chunk, blocks, i * chunkRows, rows.Chunks[i].Rows);
            await store.WriteAsync(rows.Chunks[i].Key, chunk.Seal(), Durability.Cached, cancellation);
        }

        var own = count > chunkRows ? [] : blocks;
        var bytes = ChunkFile.BytesFor(own, count);
        using var room = new RentedBytes((int)Math.Min(bytes + RowsLayout.BytesFor(rows), Array.MaxLength));
        var envelope = new BinaryEnvelopeWriter(room.Memory, StoredFormat.Version);
        ChunkFile.Write(envelope, own, 0, count);
        envelope.Write(chunkRows);
        RowsLayout.Write(envelope, rows);
        await store.WriteAsync(key, envelope.Seal(), Durability.Cached, cancellation);
        var isJoined = IsJoined(own.Sum(block => 8L * block.Values.Length));
        return rows with { Blocks = isJoined ? [.. own.Select(block => block.Copy())] : [] };
    }

    /// <summary>The rows, or null if the file or one of its chunks is damaged or gone.</summary>
    public static async Task<RecordingRows?> TryReadAsync(IStore store, string key, CancellationToken cancellation)
    {
        var cached = await store.TryOpenAsync(
            key,
            envelope =>
            {
                var (blocks, chunkRows, rows) = (ChunkFile.Read(envelope), envelope.Read<int>(), RowsLayout.Read(envelope));
                return rows with
                {
                    Chunks = ChunksOf(key, rows.Origins.Length, Math.Max(chunkRows, 1)),
                    Blocks = IsJoined(blocks.Sum(block => (long)block.Bytes.Length))
                        ? Array.ConvertAll(blocks, block => block.ToMatrix())
                        : [],
                };
            },
            cancellation);
        return cached is not { Chunks.Count: > 1 }
            || await store.HasEnvelopesAsync([.. cached.Chunks.Select(chunk => chunk.Key)], cancellation) ? cached : null;
    }

    private static bool IsJoined(long bytes) => bytes <= MostJoinedBytes;

    private static TableChunk[] ChunksOf(string key, int rows, int chunkRows)
    {
        var chunks = new TableChunk[(rows + (long)chunkRows - 1) / chunkRows];
        for (var i = 0; i < chunks.Length; i++)
        {
            var own = chunks.Length == 1 ? key
                : key[..(key.LastIndexOf('/') + 1)] + Keys.Hash(Encoding.UTF8.GetBytes(Sentence.Of($"{key} {chunkRows} {i}")));
            chunks[i] = new(own, First: 0, Math.Min(chunkRows, rows - i * chunkRows));
        }

        return chunks;
    }

    public static UInt128 Digest(Matrix block)
    {
        // In pieces, since a span of bytes holds less than a matrix can.
        const int Piece = 1 << 24;
        var hash = new XxHash128();
        for (var rest = block.Values; !rest.IsEmpty; rest = rest[Math.Min(Piece, rest.Length)..])
        {
            hash.Append(MemoryMarshal.AsBytes(rest[..Math.Min(Piece, rest.Length)]));
        }

        return hash.GetCurrentHashAsUInt128();
    }
}
