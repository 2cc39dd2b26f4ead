using System.Security.Cryptography;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Datasets;

/// <summary>
/// What uploads under way need of the store. An upload URL cannot delete, so a claim ends by itself: when its version's number
/// is taken, or after a day.
/// </summary>
internal sealed class UploadClaims(IStore store)
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromDays(1);

    private const int MaxClaimBytes = 64 << 20;

    /// <summary>Claims recordings for the version after those of <paramref name="history"/>, and gives the claim's key.</summary>
    public async Task<string> AddAsync(DatasetHistory history, IEnumerable<string> hashes, CancellationToken cancellation)
    {
        var key = Keys.Uploads(history.Container) + RandomNumberGenerator.GetHexString(64, lowercase: true);
        var claim = new UploadClaim(history.Name, history.LastNumber + 1, [.. hashes]);
        await store.WriteAsync(key, Document.Write(claim, DatasetJson.Default.UploadClaim), Durability.Flushed, cancellation);
        return key;
    }

    /// <summary>Null if it is gone, too old or damaged.</summary>
    public async Task<UploadClaim?> ReadAsync(BlobEntry claim, CancellationToken cancellation)
    {
        try
        {
            return DateTimeOffset.UtcNow - claim.Written < Lifetime
                && await store.ReadAsync(claim.Key, MaxClaimBytes, cancellation) is { } blob
                    ? Document.Read(claim.Key, blob.Bytes, DatasetJson.Default.UploadClaim)
                    : null;
        }
        catch (DamagedBlobException)
        {
            return null;
        }
    }
}
