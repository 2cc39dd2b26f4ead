using Biosweep.Silo;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Backends;

/// <summary>
/// One use of a backend that outlives it, such as a request to a hub. It sees the data through a store of its own, borrows the
/// connection, and gives back its claims when it is disposed.
/// </summary>
internal sealed class BackendView(Backend shared, IStore store) : Backend(store)
{
    public override bool IsCluster => shared.IsCluster;

    /// <inheritdoc cref="Backend.IsOwnAsync"/>
    public Func<string, Task<bool>>? Owns { get; init; }

    /// <summary>Whether its user may use a dataset. By default they may use all.</summary>
    public Func<string, bool>? Grants { get; init; }

    public override WithdrawnUses WithdrawnUses => shared.WithdrawnUses;

    public override Task<bool> IsOwnAsync(string id) => Owns?.Invoke(id) ?? base.IsOwnAsync(id);

    public override bool IsAbandoned(string id) => shared.IsAbandoned(id);

    public override Task<IDisposable?> TryLockAsync(string id) => shared.TryLockAsync(id);

    protected override bool MayUse(string dataset) => Grants?.Invoke(dataset) ?? base.MayUse(dataset);

    protected override async Task<IGrainConnection> ConnectAsync() =>
        new Borrowed(await shared.GrainsAsync(CancellationToken.None));

    private sealed record Borrowed(IGrainFactory Grains) : IGrainConnection
    {
        public ValueTask DisposeAsync() => default;
    }
}
