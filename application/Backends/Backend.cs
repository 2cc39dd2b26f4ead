using System.Collections.Concurrent;
using Biosweep.Grains.Experiments;
using Biosweep.Silo;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Backends;

/// <summary>Where a command's data lie and its grains run. Nothing is started until a grain is needed.</summary>
internal abstract class Backend(IStore store) : IAsyncDisposable
{
    private readonly Lock _gate = new();
    private readonly ConcurrentBag<IDisposable> _claims = [];
    private Task<IGrainConnection>? _connection;

    public IStore Store => store;

    public ExperimentStore Experiments => new(Store);

    /// <summary>Whether experiments go on when the command ends.</summary>
    public abstract bool IsCluster { get; }

    /// <summary>What to add to a command so that it finds this backend again.</summary>
    public string Flags { get; init; } = "";

    public virtual WithdrawnUses WithdrawnUses { get; } = new();

    /// <summary>Begins to connect, so that the wait overlaps other work.</summary>
    public void Warm() => _ = ConnectOnceAsync();

    /// <summary>
    /// Fails if a cluster has no silo, before a long upload rather than after it. An embedded one always comes.
    /// </summary>
    public Task RequireSiloAsync(CancellationToken cancellation) => IsCluster ? GrainsAsync(cancellation) : Task.CompletedTask;

    public async Task<IGrainFactory> GrainsAsync(CancellationToken cancellation) =>
        (await ConnectOnceAsync().WaitAsync(cancellation)).Grains;

    public async Task<IExperimentGrain> ExperimentAsync(string id, CancellationToken cancellation) =>
        (await GrainsAsync(cancellation)).GetGrain<IExperimentGrain>(id);

    /// <summary>
    /// Takes the right to drive an experiment's grain until the backend is disposed. False if another command has it.
    /// </summary>
    public async Task<bool> TryClaimAsync(string id)
    {
        var claim = await TryLockAsync(id);
        if (claim is not null)
        {
            _claims.Add(claim);
        }

        return claim is not null;
    }

    /// <summary>That right, until what is returned is disposed. Null if another command has it.</summary>
    public abstract Task<IDisposable?> TryLockAsync(string id);

    /// <summary>Whether an unfinished experiment has nothing left that would finish it.</summary>
    public virtual bool IsAbandoned(string id) => false;

    /// <summary>Whether <c>last</c> can mean this experiment.</summary>
    public virtual Task<bool> IsOwnAsync(string id) => Task.FromResult(true);

    public async Task<WithdrawnData> ReadWithdrawnAsync(CancellationToken cancellation)
    {
        var repository = new DatasetRepository(Store);
        return new(repository, await repository.HistoriesAsync(null, null, cancellation)) { ShowsCodesOf = MayUse };
    }

    public async ValueTask DisposeAsync()
    {
        if (_connection is not null)
        {
            await ((Task)_connection).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (_connection.IsCompletedSuccessfully)
            {
                await _connection.Result.DisposeAsync();
            }
        }

        while (_claims.TryTake(out var claim))
        {
            claim.Dispose();
        }
    }

    protected abstract Task<IGrainConnection> ConnectAsync();

    protected virtual bool MayUse(string dataset) => true;

    // A hub may start before any silo has, so a connection that failed is tried again.
    private Task<IGrainConnection> ConnectOnceAsync()
    {
        lock (_gate)
        {
            return _connection is null or { IsFaulted: true } ? _connection = Task.Run(ConnectAsync) : _connection;
        }
    }
}
