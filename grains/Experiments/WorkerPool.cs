using Biosweep.Grains.Jobs;
using Biosweep.Grains.Recordings;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;
using Microsoft.Extensions.Logging;
using Orleans.Runtime.Placement;

namespace Biosweep.Grains.Experiments;

/// <summary>The cluster's silos, as an experiment sees them.</summary>
internal sealed class WorkerPool(IGrainFactory grains, IClusterMembershipService membership, ILogger<WorkerPool> logger)
{
    public IEnumerable<SiloAddress> Active =>
        membership.CurrentSnapshot.Members.Values
            .Where(member => member.Status == SiloStatus.Active)
            .Select(member => member.SiloAddress);

    public IWorkerGrain WorkerOn(SiloAddress silo) => grains.GetGrain<IWorkerGrain>(silo.ToParsableString());

    /// <summary>Calls a batch's grain, which is placed on the given silo unless it is active elsewhere.</summary>
    public async Task<JobOutcome> ExtractOn(SiloAddress silo, string batch, FeatureOrder order)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        return await grains.GetGrain<IRecordingGrain>(batch).Extract(order);
    }

    /// <summary>The slots that the silo offers for these methods. A silent one is asked until it has left.</summary>
    public Task<int> SlotsAsync(SiloAddress silo, MethodVersions methods, CancellationToken cancellation) =>
        new Retry(TimeSpan.FromSeconds(1), _ => true).RunAsync(
            async () => membership.CurrentSnapshot.GetSiloStatus(silo) == SiloStatus.Active
                ? await WorkerOn(silo).GetSlots(methods)
                : 0,
            cancellation);

    /// <summary>
    /// Repeats the call until its job ends. Gives null if the silo did not answer, which leaves the outcome unknown.
    /// </summary>
    public async Task<JobOutcome?> FollowAsync(SiloAddress silo, Func<Task<JobOutcome>> poll, CancellationToken cancellation)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                if (await poll() is { Status: not JobStatus.Running } outcome)
                {
                    return outcome;
                }
            }
            catch (Exception fault)
            {
                // Jobs report their faults as outcomes, so an exception means that the call itself failed.
                logger.SiloSilent(silo, fault.GetType().Name);
                return null;
            }
        }
    }

    /// <summary>Tells every silo that the experiment has ended. One that misses this notices when its leases run out.</summary>
    public async Task ReleaseAsync(string experiment) =>
        await Task.WhenAll(Active.Select(silo => WorkerOn(silo).Release(experiment)))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
