using Biosweep.Grains.Jobs;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Rows;
using Orleans.Concurrency;

namespace Biosweep.Grains.Recordings;

/// <inheritdoc cref="IRecordingGrain"/>
[Reentrant, GrainType("recording"), CollectionAgeLimit(Minutes = 2)]
internal sealed class RecordingGrain(IStore store, JobRegistry jobs, ComputeSlots slots) : Grain, IRecordingGrain
{
    private readonly HashSet<string> _orders = [];
    private readonly SharedSignal _signal = new(store);

    public async Task<JobOutcome> Extract(FeatureOrder order)
    {
        if (order.Methods?.AreCurrent() != true)
        {
            // The next call then places the grain on the silo that the caller chose.
            DeactivateOnIdle();
            return JobOutcome.Declined;
        }

        var recording = this.GetPrimaryKeyString();
        var features = FeatureFile.KeyOf(recording, order.Recipe);
        _orders.Add(order.Experiment + features);
        var outcome = await jobs.PollAsync(
            order.Experiment, features, (_, lease) => CacheAsync(recording, features, order, lease));
        if (outcome.Status != JobStatus.Running && _orders.Remove(order.Experiment + features) && _orders.Count == 0)
        {
            // So that a silo's memory does not grow with the recordings that pass through it.
            DeactivateOnIdle();
        }

        return outcome;
    }

    private async Task<bool> CacheAsync(string recording, string key, FeatureOrder order, CancellationToken lease)
    {
        using var span = Telemetry.Start("recording", order.Trace, order.Experiment)
            ?.SetTag(Telemetry.RecordingTag, Keys.NameOf(recording));
        var cached = await store.HasEnvelopeAsync(key, lease);
        Telemetry.CountLookup("features", cached);
        span?.SetTag(Telemetry.OutcomeTag, cached ? "reused" : "computed");
        if (!cached)
        {
            var rows = await _signal.UseAsync(
                recording, order.Bytes, signal => slots.RunAsync(_ => RowExtraction.Run(signal, order.Recipe), lease));
            using var room = FeatureFile.RoomFor(rows);
            var features = await Task.Run(() => FeatureFile.Encode(rows, room.Memory), lease);
            await store.WriteAsync(key, features, Durability.Cached, lease);
        }

        return !cached;
    }
}
