using Biosweep.Grains;
using Biosweep.Storage.Stores;

namespace Biosweep.Silo.Observing;

/// <summary>Counts the bytes of each write that succeeds.</summary>
internal sealed class MeteredStore(IStore inner) : IStore
{
    public async Task WriteAsync(string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation)
    {
        await inner.WriteAsync(key, bytes, durability, cancellation);
        Telemetry.BytesStored.Add(bytes.Length);
    }

    public async Task<string?> TryReplaceAsync(
        string key, ReadOnlyMemory<byte> bytes, string? tag, CancellationToken cancellation)
    {
        var written = await inner.TryReplaceAsync(key, bytes, tag, cancellation);
        Telemetry.BytesStored.Add(written is null ? 0 : bytes.Length);
        return written;
    }

    public Task<Blob?> ReadAsync(string key, long maxBytes, CancellationToken cancellation) =>
        inner.ReadAsync(key, maxBytes, cancellation);

    public Task<long?> ReadIntoAsync(string key, Memory<byte> room, CancellationToken cancellation) =>
        inner.ReadIntoAsync(key, room, cancellation);

    public Task<bool> HoldsAsync(string key, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
        inner.HoldsAsync(key, bytes, cancellation);

    public Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken cancellation) =>
        inner.ListAsync(prefix, cancellation);

    public Task<IReadOnlyList<string>> ListContainersAsync(CancellationToken cancellation) =>
        inner.ListContainersAsync(cancellation);

    public Task DeleteAsync(string key, CancellationToken cancellation) => inner.DeleteAsync(key, cancellation);
}
