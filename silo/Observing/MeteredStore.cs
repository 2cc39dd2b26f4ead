using Biosweep.Grains;
using Biosweep.Storage.Stores;

namespace Biosweep.Silo.Observing;

/// <summary>Counts the bytes of each write that succeeds.</summary>
internal sealed class MeteredStore(IStore inner) : DelegatingStore(inner)
{
    public override async Task WriteAsync(
        string key, ReadOnlyMemory<byte> bytes, Durability durability, CancellationToken cancellation)
    {
        await base.WriteAsync(key, bytes, durability, cancellation);
        Telemetry.BytesStored.Add(bytes.Length);
    }

    public override async Task<string?> TryReplaceAsync(
        string key, ReadOnlyMemory<byte> bytes, string? tag, CancellationToken cancellation)
    {
        var written = await base.TryReplaceAsync(key, bytes, tag, cancellation);
        Telemetry.BytesStored.Add(written is null ? 0 : bytes.Length);
        return written;
    }
}
