using Biosweep.Grains.Experiments;
using Biosweep.Silo;
using Biosweep.Silo.Observing;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;

namespace Biosweep.Application.Backends;

/// <summary>Where a command's data lie and its grains run. Nothing is started until a grain is needed.</summary>
internal abstract class Backend(IStore store) : IAsyncDisposable
{
    private Task<IGrainConnection>? _connection;

    public IStore Store { get; } = new MeteredStore(store);

    public ExperimentStore Experiments => new(Store);

    /// <summary>Whether experiments go on when the command ends.</summary>
    public abstract bool IsCluster { get; }

    /// <summary>What to add to a command so that it finds this backend again.</summary>
    public string Flags { get; init; } = "";

    /// <summary>Begins to connect, so that the wait overlaps other work.</summary>
    public void Warm() => _connection ??= Task.Run(ConnectAsync);

    /// <summary>
    /// Fails if a cluster has no silo, before a long upload rather than after it. An embedded one always comes.
    /// </summary>
    public Task RequireSiloAsync(CancellationToken cancellation) => IsCluster ? GrainsAsync(cancellation) : Task.CompletedTask;

    public async Task<IExperimentGrain> ExperimentAsync(string id, CancellationToken cancellation) =>
        (await GrainsAsync(cancellation)).GetGrain<IExperimentGrain>(id);

    /// <summary>
    /// Takes the right to drive an experiment's grain until the backend is disposed. False if another command has it.
    /// </summary>
    public virtual Task<bool> TryClaimAsync(string id) => Task.FromResult(true);

    /// <summary>Whether an unfinished experiment has nothing left that would finish it.</summary>
    public virtual bool IsAbandoned(string id) => false;

    public virtual async ValueTask DisposeAsync()
    {
        if (_connection is not null)
        {
            await ((Task)_connection).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (_connection.IsCompletedSuccessfully)
            {
                await _connection.Result.DisposeAsync();
            }
        }
    }

    protected abstract Task<IGrainConnection> ConnectAsync();

    private async Task<IGrainFactory> GrainsAsync(CancellationToken cancellation)
    {
        Warm();
        return (await _connection!.WaitAsync(cancellation)).Grains;
    }
}
