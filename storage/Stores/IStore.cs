namespace Biosweep.Storage.Stores;

/// <summary>
/// Blobs by key. A key is a container's name and a path within it, joined by slashes. A reader sees a whole blob or none.
/// A store that cannot be reached throws <see cref="StoreUnavailableException"/>.
/// </summary>
internal interface IStore
{
    /// <summary>The blob, or null if there is none.</summary>
    /// <exception cref="DamagedBlobException">It is longer than <paramref name="maxBytes"/>.</exception>
    Task<Blob?> ReadAsync(string key, long maxBytes, CancellationToken cancellation);

    /// <summary>
    /// Gives the blob's length, or null if there is none, and reads it if it fits in <paramref name="room"/>.
    /// </summary>
    Task<long?> ReadIntoAsync(string key, Memory<byte> room, CancellationToken cancellation);

    /// <summary>Writes the blob, replacing any other.</summary>
    Task WriteAsync(string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation);

    /// <summary>
    /// Writes durably if the blob still has <paramref name="tag"/> or, given no tag, does not exist.
    /// Gives the new tag, or null if someone else wrote first.
    /// </summary>
    Task<string?> TryReplaceAsync(string key, ReadOnlyMemory<byte> bytes, string? tag, CancellationToken cancellation);

    /// <summary>
    /// Whether the blob exists with exactly these bytes, which are then as durable as asked. A remote store answers without
    /// sending them.
    /// </summary>
    Task<bool> HoldsAsync(string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation);

    /// <summary>Every blob under a prefix that ends in a slash, in ordinal order of key.</summary>
    Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken cancellation);

    /// <summary>The containers' names, in ordinal order.</summary>
    Task<IReadOnlyList<string>> ListContainersAsync(CancellationToken cancellation);

    /// <summary>Removes the blob, if there is one.</summary>
    Task DeleteAsync(string key, CancellationToken cancellation);
}

/// <summary>A blob's content, and a tag that changes with it.</summary>
internal abstract class Blob(byte[] bytes)
{
    public byte[] Bytes => bytes;

    public abstract string Tag { get; }

    /// <summary>Gives its length, and copies it if it fits.</summary>
    public long CopyTo(Memory<byte> room)
    {
        bytes.AsSpan().TryCopyTo(room.Span);
        return bytes.Length;
    }
}

internal sealed record BlobEntry(string Key, long Bytes, DateTimeOffset Written);

internal enum Durability
{
    /// <summary>On the disk before the call returns.</summary>
    Flushed,

    /// <summary>May be lost or torn by a power cut. For what carries a checksum and can be made again.</summary>
    Cached,
}
