using System.Collections.Concurrent;
using System.Globalization;
using System.Security.Cryptography;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Access;

/// <summary>
/// Who did what. Each entry is a blob of its own that nothing changes or deletes, so that several hubs can append at once and a
/// store's write-once policy can protect them.
/// </summary>
internal sealed class AuditLog(IStore store)
{
    private readonly ConcurrentDictionary<string, AuditEntry> _read = [];

    /// <summary>Returns once the entry is on the disk. Call it before the action, which must not be done if this fails.</summary>
    public Task AppendAsync(AuditEntry entry, CancellationToken cancellation) => store.WriteAsync(
        $"{StartOf(entry.Time)}-{RandomNumberGenerator.GetHexString(16, lowercase: true)}.json",
        Document.Write(entry, AccessJson.Default.AuditEntry, StoredFormat.Version),
        Durability.Flushed,
        cancellation);

    /// <summary>The oldest first. An entry that is damaged is listed as such, under every filter but that of time.</summary>
    public async Task<IReadOnlyList<AuditEntry>> ReadAsync(AuditFilter filter, CancellationToken cancellation)
    {
        var first = StartOf(filter.Since ?? DateTimeOffset.MinValue);
        var blobs = (await store.ListAsync(Keys.Audit, cancellation)).Where(blob => string.CompareOrdinal(blob.Key, first) >= 0);
        var entries = await Concurrently.MapAsync([.. blobs], StoreExtensions.Concurrency, KeptAsync, cancellation);
        return [.. entries.OfType<AuditEntry>()];

        async Task<AuditEntry?> KeptAsync(BlobEntry blob)
        {
            try
            {
                var entry = _read.GetValueOrDefault(blob.Key)
                    ?? _read.GetOrAdd(blob.Key, await store.RequireAsync(blob.Key, AccessJson.Default.AuditEntry, cancellation));
                return filter.Keeps(entry) ? entry : null;
            }
            catch (DamagedBlobException damage)
            {
                return new(blob.Written, Person.Unknown, "damaged", Allowed: false) { Detail = damage.Message };
            }
        }
    }

    private static string StartOf(DateTimeOffset time) =>
        Keys.Audit + time.UtcDateTime.ToString("yyyy-MM-dd'/'HHmmss.fffffff", CultureInfo.InvariantCulture);
}
