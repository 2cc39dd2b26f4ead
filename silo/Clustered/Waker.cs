using Biosweep.Grains.Experiments;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;

namespace Biosweep.Silo.Clustered;

/// <summary>Calls every unfinished experiment, since only a call brings back a grain whose silo has died.</summary>
internal sealed class Waker(IStore store, IGrainFactory grains)
{
    public async Task WakeAllAsync(CancellationToken cancellation)
    {
        var unfinished = await new ExperimentStore(store).ListUnfinishedAsync(cancellation);
        await Task.WhenAll(unfinished.Select(id => grains.GetGrain<IExperimentGrain>(id).Wake()));
    }
}
