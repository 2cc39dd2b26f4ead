using Biosweep.Grains.Recordings;
using Microsoft.Extensions.Logging;
using Orleans.Runtime.Placement;

namespace Biosweep.Grains.Jobs;

/// <summary>The cluster's silos, as an experiment sees them.</summary>
internal sealed class WorkerPool(IGrainFactory grains, IClusterMembershipService membership, ILogger<WorkerPool> logger)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    public IEnumerable<SiloAddress> Active =>
        membership.CurrentSnapshot.Members.Values
            .Where(member => member.Status == SiloStatus.Active)
            .Select(member => member.SiloAddress);

    public IWorkerGrain WorkerOn(SiloAddress silo) => grains.GetGrain<IWorkerGrain>(silo.ToParsableString());

    /// <summary>Calls a recording's grain, which is placed on the given silo unless it is active elsewhere.</summary>
    public async Task<JobOutcome> ExtractOn(SiloAddress silo, string recording, FeatureOrder order)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, silo);
        return await grains.GetGrain<IRecordingGrain>(recording).Extract(order);
    }

    /// <summary>Waits until the silo offers slots and gives their number, or gives 0 once it has left the cluster.</summary>
    public async Task<int> AwaitSlotsAsync(SiloAddress silo, CancellationToken cancellation)
    {
        while (membership.CurrentSnapshot.GetSiloStatus(silo) == SiloStatus.Active)
        {
            try
            {
                if (await WorkerOn(silo).GetSlots() is > 0 and var slots)
                {
                    return slots;
                }
            }
            catch (Exception)
            {
                // Membership decides whether a silent silo is gone.
            }

            await Task.Delay(Pause, cancellation);
        }

        return 0;
    }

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
                // Jobs report their faults as outcomes, so whatever is thrown comes from the way there.
                logger.SiloSilent(silo, fault.GetType().Name);
                return null;
            }
        }
    }

    /// <summary>Tells every silo that the experiment has ended. One that misses this notices when its leases run out.</summary>
    public void Release(string experiment)
    {
        foreach (var silo in Active)
        {
            WorkerOn(silo).Release(experiment).Ignore();
        }
    }
}
