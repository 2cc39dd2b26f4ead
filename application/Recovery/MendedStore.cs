using Biosweep.Storage;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Recovery;

/// <summary>For reading: a store as it would be if these blobs, by key, were copied into it from backups.</summary>
internal sealed class MendedStore(IStore store, IReadOnlyDictionary<string, BackedUp> copies) : DelegatingStore(store)
{
    public override Task<Blob?> ReadAsync(string key, long maxBytes, CancellationToken cancellation) =>
        copies.GetValueOrDefault(key)?.Backup.ReadAsync(key, maxBytes, cancellation)
            ?? base.ReadAsync(key, maxBytes, cancellation);

    public override Task<long?> ReadIntoAsync(string key, Memory<byte> room, CancellationToken cancellation) =>
        copies.GetValueOrDefault(key)?.Backup.ReadIntoAsync(key, room, cancellation)
            ?? base.ReadIntoAsync(key, room, cancellation);

    public override async Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken cancellation) =>
    [
        .. copies.Values.Select(copy => copy.Blob).Where(blob => blob.Key.StartsWith(prefix, StringComparison.Ordinal))
            .UnionBy(await base.ListAsync(prefix, cancellation), blob => blob.Key)
            .OrderBy(blob => blob.Key, StringComparer.Ordinal),
    ];

    public override async Task<IReadOnlyList<string>> ListContainersAsync(CancellationToken cancellation) =>
    [
        .. copies.Keys.Select(Keys.ContainerOf).Union(await base.ListContainersAsync(cancellation)).Order(StringComparer.Ordinal),
    ];
}
