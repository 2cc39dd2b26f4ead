using Biosweep.Grains.Jobs;
using Biosweep.Signals;
using Biosweep.Storage;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Orleans.Concurrency;

namespace Biosweep.Grains.Recordings;

/// <inheritdoc cref="IRecordingGrain"/>
[Reentrant, GrainType("recording"), CollectionAgeLimit(Minutes = 2)]
internal sealed class RecordingGrain(IStore store, JobBoard jobs, ComputeSlots slots) : Grain, IRecordingGrain
{
    private readonly HashSet<string> _orders = [];
    private readonly Lock _loading = new();
    private Task<Recording>? _signal;

    public async Task<JobOutcome> Extract(FeatureOrder order)
    {
        var recording = this.GetPrimaryKeyString();
        var features = CachedFeatures.KeyOf(recording, order.Recipe);
        _orders.Add(order.Experiment + features);
        var outcome = await jobs.PollAsync(order.Experiment, features, lease => CacheAsync(recording, features, order, lease));
        if (outcome.Status != JobStatus.Running && _orders.Remove(order.Experiment + features) && _orders.Count == 0)
        {
            // Lets go of the signal, so that a silo's memory does not grow with the recordings that pass through it.
            DeactivateOnIdle();
        }

        return outcome;
    }

    private async Task<bool> CacheAsync(string recording, string key, FeatureOrder order, CancellationToken lease)
    {
        using var span = Telemetry.Start("recording", order.Trace, order.Experiment)?.SetTag(Telemetry.RecordingTag, Keys.NameOf(recording));
        var cached = await store.HasParcelAsync(key, lease);
        Telemetry.CountLookup("features", cached);
        span?.SetTag(Telemetry.OutcomeTag, cached ? "reused" : "computed");
        if (!cached)
        {
            var signal = await SignalAsync(recording, order.Bytes);
            var features = await slots.RunAsync(_ => RowExtraction.Run(signal, order.Recipe).Encode(), lease);
            await store.WriteAsync(key, features, Durability.Cached, lease);
        }

        return !cached;
    }

    // Studies that want different features at the same time share one read.
    private Task<Recording> SignalAsync(string key, long bytes)
    {
        lock (_loading)
        {
            return _signal = _signal is null or { IsFaulted: true }
                ? CanonicalRecording.LoadAsync(store, key, bytes, CancellationToken.None)
                : _signal;
        }
    }
}
