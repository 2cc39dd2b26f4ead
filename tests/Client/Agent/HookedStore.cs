using System.Collections.Concurrent;
using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Client.Agent;

/// <summary>A store that notes its calls, and can be out of reach or lose the end of what is written.</summary>
internal sealed class HookedStore(IStore inner) : DelegatingStore(inner)
{
    public ConcurrentQueue<string> Calls { get; } = [];

    public bool IsDown { get; set; }

    /// <summary>A part of the keys whose blobs lose their last byte.</summary>
    public string? Cuts { get; init; }

    public override Task<IReadOnlyList<BlobEntry>> ListAsync(string prefix, CancellationToken cancellation) =>
        Call($"list {prefix}", () => base.ListAsync(prefix, cancellation));

    public override Task<string?> TryReplaceAsync(
        string key, ReadOnlyMemory<byte> bytes, string? tag, CancellationToken cancellation) =>
        Call($"write {key}", () => base.TryReplaceAsync(key, bytes, tag, cancellation));

    public override Task WriteAsync(string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation)
    {
        var written = Cuts is not null && key.Contains(Cuts, StringComparison.Ordinal) ? bytes[..^1] : bytes;
        return Call($"write {key}", () => base.WriteAsync(key, written, durability, cancellation));
    }

    private T Call<T>(string name, Func<T> call)
    {
        Calls.Enqueue(name);
        return IsDown ? throw new StoreUnavailableException("The storage cannot be reached.") : call();
    }
}
