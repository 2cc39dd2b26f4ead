using System.Globalization;
using System.Numerics;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Formats;

/// <summary>
/// What stands under a long recording's key: the checksum of each chunk, by which the chunk is also named. The first part is
/// the recording without its samples, and the others are its channels' samples.
/// </summary>
/// <param name="Hash">The recording's hash, which owes nothing to the size of its chunks.</param>
/// <param name="ChunkBytes">The size of every chunk but the last of each part.</param>
/// <param name="Parts">Their sizes add up to the canonical recording's.</param>
internal sealed record ChunkIndex(string Hash, int ChunkBytes, IReadOnlyList<ChunkedPart> Parts)
{
    private const int Format = 2;
    private const int FewestBytes = 64 << 10, MostBytes = 1 << 20, BytesOfAllChannels = 32 << 20;

    /// <summary>Smaller where there are many channels, since a reader may need a chunk of each at once.</summary>
    public static int ChunkBytesFor(int channels) =>
        Math.Clamp(
            BytesOfAllChannels / (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, channels)), FewestBytes, MostBytes);

    public static string KeyOf(string recordingKey, UInt128 checksum) =>
        Keys.ChunksOf(recordingKey) + checksum.ToString("x32", CultureInfo.InvariantCulture);

    /// <summary>Reads the index of the recording that has this key and this many canonical bytes.</summary>
    public static ChunkIndex Decode(string key, long bytes, ReadOnlyMemory<byte> stored)
    {
        var envelope = new BinaryEnvelopeReader(key, stored);
        var index = envelope.Format < Format
            ? null
            : new ChunkIndex(
                envelope.ReadText() ?? "",
                envelope.Read<int>(),
                envelope.ReadList(() => new ChunkedPart(envelope.Read<long>(), envelope.ReadArray<UInt128>())));
        var fault = index is not { ChunkBytes: > 0 and <= MostBytes, Parts.Count: > 0 }
            || !index.Parts.All(index.IsCovered) || index.Parts.Sum(part => part.Bytes) != bytes
                ? "is not of the size that its site declared"
            : index.Hash != Keys.NameOf(key) ? "does not match its hash"
            : null;
        return fault is null ? index! : throw envelope.Damaged(fault);
    }

    /// <summary>Whether the bytes are a sound index of the recording that has this key, whatever its size.</summary>
    public static bool IsOf(string key, ReadOnlyMemory<byte> stored)
    {
        try
        {
            return new BinaryEnvelopeReader(key, stored) is { Format: >= Format } envelope
                && envelope.ReadText() == Keys.NameOf(key);
        }
        catch (DamagedBlobException)
        {
            return false;
        }
    }

    public ReadOnlyMemory<byte> Encode()
    {
        var envelope = new BinaryEnvelopeWriter(format: Format);
        envelope.WriteText(Hash);
        envelope.Write(ChunkBytes);
        envelope.WriteList(Parts, part =>
        {
            envelope.Write(part.Bytes);
            envelope.WriteArray<UInt128>(part.Checksums);
        });
        return envelope.Seal();
    }

    /// <summary>Every chunk, in the order of the parts. Those that are alike, as a flat channel's are, come once.</summary>
    public IEnumerable<Chunk> Chunks() =>
        Parts.SelectMany((part, p) => part.Checksums.Select((_, i) => ChunkAt(p, (long)i * ChunkBytes)))
            .DistinctBy(chunk => chunk.Checksum);

    /// <summary>The chunk that holds a byte of a part.</summary>
    public Chunk ChunkAt(int part, long offset)
    {
        var start = offset - (offset % ChunkBytes);
        return new(part, start, (int)Math.Min(ChunkBytes, Parts[part].Bytes - start), Parts[part].Checksums[offset / ChunkBytes]);
    }

    private bool IsCovered(ChunkedPart part) =>
        part.Bytes >= 0 && (long)part.Checksums.Length * ChunkBytes - part.Bytes is >= 0 and var spare && spare < ChunkBytes;
}

/// <summary>A part's size, and the XXH3-128 of each of its chunks.</summary>
internal sealed record ChunkedPart(long Bytes, UInt128[] Checksums);

/// <summary>A range of a part's bytes, which is stored as it is.</summary>
internal readonly record struct Chunk(int Part, long Start, int Length, UInt128 Checksum);
