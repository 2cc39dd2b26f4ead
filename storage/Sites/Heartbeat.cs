using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Sites;

/// <summary>What an agent writes in its container while it runs. When it was last seen is the store's time of writing.</summary>
/// <param name="KeepsSignals">Whether it sends features in place of signals.</param>
/// <param name="Version">Its version of biosweep.</param>
internal sealed record Heartbeat(bool KeepsSignals, string Version)
{
    public static readonly TimeSpan Period = TimeSpan.FromMinutes(1);

    private const int MostBytes = 1024;

    public Task WriteAsync(IStore store, string site, string dataset, CancellationToken cancellation) => store.WriteAsync(
        SiteKeys.Agent(Keys.Container(site), dataset),
        Document.Write(this, SiteJson.Default.Heartbeat, StoredFormat.Version),
        Durability.Cached,
        cancellation);

    /// <summary>Null if it is gone or cannot be read: what one site wrote must not hide the others.</summary>
    public static async Task<Heartbeat?> ReadAsync(IStore store, string key, CancellationToken cancellation)
    {
        try
        {
            return await store.ReadAsync(key, MostBytes, cancellation) is { } blob
                ? Document.Read(key, blob.Bytes, SiteJson.Default.Heartbeat)
                : null;
        }
        catch (StoreException fault) when (fault is DamagedBlobException or NewerFormatException)
        {
            return null;
        }
    }
}
