using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Backends;

/// <summary>The store that a site's command writes to, and the site if one was named.</summary>
internal sealed record Destination(IStore Store, string? Site, bool IsUploadUrl)
{
    /// <summary>Whether what is written leaves this computer.</summary>
    public bool IsShared { get; init; } = IsUploadUrl;

    /// <summary>
    /// Call it before writing. An upload URL does not reach the store's mark, and what it writes carries its own version.
    /// </summary>
    public Task ClaimAsync(CancellationToken cancellation) =>
        IsUploadUrl ? Task.CompletedTask : StoredFormat.ClaimAsync(Store, cancellation);
}
