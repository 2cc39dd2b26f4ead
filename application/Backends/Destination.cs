using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Backends;

/// <summary>Where a site's command writes.</summary>
/// <param name="Store">The store.</param>
/// <param name="Site">The site, if one was named.</param>
/// <param name="IsLimited">Whether it reaches only sites' containers and cannot delete, as by an upload URL or a hub.</param>
internal sealed record Destination(IStore Store, string? Site, bool IsLimited)
{
    /// <summary>Whether what is written leaves this computer.</summary>
    public bool IsShared { get; init; } = IsLimited;

    /// <summary>
    /// Call it before writing. A limited one does not reach the store's mark, and what it writes carries its own version.
    /// </summary>
    public Task ClaimAsync(CancellationToken cancellation) =>
        IsLimited ? Task.CompletedTask : StoredFormat.ClaimAsync(Store, cancellation);
}
