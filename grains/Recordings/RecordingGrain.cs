using Biosweep.Grains.Jobs;
using Orleans.Concurrency;

namespace Biosweep.Grains.Recordings;

/// <inheritdoc cref="IRecordingGrain"/>
[Reentrant, GrainType("recording"), CollectionAgeLimit(Minutes = 2)]
internal sealed class RecordingGrain(JobRegistry jobs, FeatureCache cache) : Grain, IRecordingGrain
{
    private readonly HashSet<string> _experiments = [];

    public async Task<JobOutcome> Extract(FeatureOrder order)
    {
        if (order.Methods?.AreCurrent() != true)
        {
            // The next call then places the grain on the silo that the caller chose.
            DeactivateOnIdle();
            return JobOutcome.Declined;
        }

        var batch = this.GetPrimaryKeyString();
        _experiments.Add(order.Experiment);
        var outcome = await jobs.PollAsync(
            order.Experiment, batch, (isAlone, lease) => cache.FillAsync(batch, order, isAlone, lease));
        if (outcome.Status != JobStatus.Running && _experiments.Remove(order.Experiment) && _experiments.Count == 0)
        {
            // So that a silo's memory does not grow with the recordings that pass through it.
            DeactivateOnIdle();
        }

        return outcome;
    }
}
