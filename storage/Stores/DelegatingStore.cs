namespace Biosweep.Storage.Stores;

/// <summary>Passes every call on to another store. A subclass overrides the ones that it changes.</summary>
internal abstract class DelegatingStore(IStore inner) : IStore
{
    private IStore Inner => inner;

    /// <summary>The store that holds the blobs, under however many of these.</summary>
    public static IStore Innermost(IStore store) => store is DelegatingStore outer ? Innermost(outer.Inner) : store;

    public virtual Task<Blob?> ReadAsync(string key, long maxBytes, CancellationToken cancellation) =>
        inner.ReadAsync(key, maxBytes, cancellation);

    public virtual Task<long?> ReadIntoAsync(string key, Memory<byte> room, CancellationToken cancellation) =>
        inner.ReadIntoAsync(key, room, cancellation);

    public virtual Task WriteAsync(
        string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation) =>
        inner.WriteAsync(key, bytes, durability, cancellation);

    public virtual Task<string?> TryReplaceAsync(
        string key, ReadOnlyMemory<byte> bytes, string? tag, CancellationToken cancellation) =>
        inner.TryReplaceAsync(key, bytes, tag, cancellation);

    public virtual Task<bool> HoldsAsync(
        string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation) =>
        inner.HoldsAsync(key, bytes, durability, cancellation);

    public virtual Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken cancellation) =>
        inner.ListAsync(prefix, cancellation);

    public virtual Task<IReadOnlyList<string>> ListContainersAsync(CancellationToken cancellation) =>
        inner.ListContainersAsync(cancellation);

    public virtual Task DeleteAsync(string key, CancellationToken cancellation) => inner.DeleteAsync(key, cancellation);
}
