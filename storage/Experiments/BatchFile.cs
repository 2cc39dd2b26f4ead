using Biosweep.Learning;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Rows;

namespace Biosweep.Storage.Experiments;

/// <summary>
/// All that planning needs of a batch's recordings: their rows, and the chunks in which the values lie. The values of short
/// recordings are joined into one chunk, and the others stay where their <see cref="FeatureFile"/> has them.
/// </summary>
internal static class BatchFile
{
    /// <param name="store">The store.</param>
    /// <param name="key">The batch's.</param>
    /// <param name="recordings">Each one's rows, as the cache gave them.</param>
    /// <param name="isFinal">False if a recording has a fault that another try might not meet.</param>
    /// <param name="cancellation">Stops the writing.</param>
    public static async Task WriteAsync(
        IStore store, string key, RecordingRows[] recordings, bool isFinal, CancellationToken cancellation)
    {
        recordings = await JoinAsync(store, recordings, cancellation);
        var chunks = recordings.SelectMany(rows => rows.Chunks).Select(chunk => chunk.Key).Distinct().ToList();
        var numbers = chunks.Index().ToDictionary(chunk => chunk.Item, chunk => chunk.Index);
        using var room = new RentedBytes((int)Math.Min(recordings.Sum(RowsLayout.BytesFor), Array.MaxLength));
        var envelope = new BinaryEnvelopeWriter(room.Memory, StoredFormat.Version);
        envelope.Write(isFinal ? 1 : 0);
        envelope.WriteList(chunks, envelope.WriteText);
        envelope.WriteList(recordings, rows =>
        {
            RowsLayout.Write(envelope, rows);
            envelope.WriteList(rows.Chunks, chunk => envelope.WriteArray<int>([numbers[chunk.Key], chunk.First, chunk.Rows]));
        });
        await store.WriteAsync(key, envelope.Seal(), Durability.Cached, cancellation);
    }

    /// <summary>The keys of the chunks that it names, or null unless the file is sound and final.</summary>
    public static Task<string[]?> ChunksAsync(IStore store, string key, CancellationToken cancellation) => store.TryOpenAsync(
        key, envelope => envelope.Read<int>() == 1 ? envelope.ReadList(() => envelope.ReadText()!) : null, cancellation);

    /// <summary>Whether the batch needs no work: its file is sound and final, and so is every chunk that it names.</summary>
    public static async Task<bool> IsWholeAsync(IStore store, string key, CancellationToken cancellation) =>
        await ChunksAsync(store, key, cancellation) is { } chunks && await store.HasEnvelopesAsync(chunks, cancellation);

    /// <exception cref="DamagedBlobException">The file is damaged or gone.</exception>
    public static Task<RecordingRows[]> ReadAsync(IStore store, string key, CancellationToken cancellation) => store.UseAsync(
        key,
        bytes =>
        {
            var envelope = new BinaryEnvelopeReader(key, bytes);
            _ = envelope.Read<int>();
            var chunks = envelope.ReadList(() => envelope.ReadText()!);
            return envelope.ReadList(() => RowsLayout.Read(envelope) with { Chunks = envelope.ReadList(ReadChunk) });

            TableChunk ReadChunk() => envelope.ReadArray<int>() is [var number, var first, var rows]
                ? new(chunks[number], first, rows)
                : throw envelope.Damaged("does not hold what it should");
        },
        cancellation);

    /// <summary>Stores the values that came with the rows as one chunk, and points those rows to it.</summary>
    private static async Task<RecordingRows[]> JoinAsync(IStore store, RecordingRows[] recordings, CancellationToken cancellation)
    {
        var parts = Array.FindAll(recordings, rows => rows.Blocks.Count > 0);
        if (parts.Length < 2)
        {
            return recordings;
        }

        Matrix[] blocks = [.. parts[0].Blocks.Select((_, set) => Matrix.Stack([.. parts.Select(part => part.Blocks[set])]))];
        var envelope = new BinaryEnvelopeWriter(ChunkFile.BytesFor(blocks, blocks[0].Rows), StoredFormat.Version);
        ChunkFile.Write(envelope, blocks, 0, blocks[0].Rows);
        var content = envelope.Seal();
        var (key, next) = (Keys.Tables + Keys.Hash(content.Span), 0);
        await store.EnsureAsync(key, content, Durability.Cached, cancellation);
        return Array.ConvertAll(recordings, rows => rows.Blocks.Count == 0 ? rows : rows with
        {
            Chunks = [new(key, (next += rows.Origins.Length) - rows.Origins.Length, rows.Origins.Length)],
        });
    }
}
