using System.Net;
using Biosweep.Hub.Actions;
using Biosweep.Hub.Api;
using Biosweep.Storage;
using Biosweep.Storage.Stores;

namespace Biosweep.Client.Platforms.Remote;

/// <summary>The sites' containers that a token reaches at a hub. As with an upload URL, nothing can be deleted.</summary>
internal sealed class HubStore(HubConnection hub) : IStore
{
    public async Task<Blob?> ReadAsync(string key, long maxBytes, CancellationToken cancellation)
    {
        var answer = await hub.SendAsync(new(HttpMethod.Get, PathOf(key)), cancellation);
        return answer.Status == HttpStatusCode.NoContent ? null
            : answer.Body.Length > maxBytes ? throw new DamagedBlobException(key, "is larger than it should be")
            : new TaggedBlob(answer.Body, answer.Tag ?? "");
    }

    public async Task<long?> ReadIntoAsync(string key, Memory<byte> room, CancellationToken cancellation) => room.IsEmpty
        ? (await HashAsync(key, cancellation)).Bytes
        : (await ReadAsync(key, Array.MaxLength, cancellation))?.CopyTo(room);

    public Task WriteAsync(string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation) =>
        hub.SendAsync(new(HttpMethod.Put, PathOf(key)) { Body = bytes }, cancellation);

    public async Task<string?> TryReplaceAsync(
        string key, ReadOnlyMemory<byte> bytes, string? tag, CancellationToken cancellation)
    {
        var condition = tag is null ? ("If-None-Match", "*") : ("If-Match", $"\"{Uri.EscapeDataString(tag)}\"");
        return (await hub.SendAsync(new(HttpMethod.Put, PathOf(key)) { Body = bytes, Header = condition }, cancellation)).Tag;
    }

    public async Task<bool> HoldsAsync(
        string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation) =>
        (await HashAsync(key, cancellation)).Sha256 is { } hash && hash == Keys.Hash(bytes.Span);

    public Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken cancellation) =>
        hub.GetAsync($"listings/{Keys.Checked(prefix.TrimEnd('/'))}", ApiJson.Default.Blobs, cancellation);

    public Task<IReadOnlyList<string>> ListContainersAsync(CancellationToken cancellation) =>
        hub.GetAsync("containers", ApiJson.Default.Names, cancellation);

    public Task DeleteAsync(string key, CancellationToken cancellation) =>
        throw new StoreException("Nothing is deleted through a hub, but by its operator's prune.");

    private static string PathOf(string key) => $"blobs/{Keys.Checked(key)}";

    private Task<BlobHash> HashAsync(string key, CancellationToken cancellation) =>
        hub.GetAsync($"hashes/{Keys.Checked(key)}", ApiJson.Default.BlobHash, cancellation);
}
