using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Biosweep.Grains;

/// <summary>Every span and metric. Tags hold ids, hashes, counts and plain names: never a subject, file name or label.</summary>
internal static class Telemetry
{
    public const string Name = "Biosweep";

    public const string ExperimentTag = "biosweep.experiment";
    public const string RecordingTag = "biosweep.recording";
    public const string JobTag = "biosweep.unit";
    public const string ModelTag = "biosweep.model";
    public const string OutcomeTag = "biosweep.outcome";
    public const string CacheTag = "biosweep.cache";
    public const string SiteTag = "biosweep.site";
    public const string DatasetTag = "biosweep.dataset";
    public const string CertificateTag = "biosweep.certificate";

    // Gauges, which a server makes for as long as it runs.
    public const string StoreReachable = "biosweep.store.reachable";
    public const string ExperimentIdle = "biosweep.experiment.idle";
    public const string AgentSilence = "biosweep.agent.silence";
    public const string AgentRequests = "biosweep.agent.requests";
    public const string CertificateRemaining = "biosweep.certificate.remaining";

    private static readonly Meter Meter = new(Name);

    public static ActivitySource Source { get; } = new(Name);

    public static UpDownCounter<long> JobsQueued { get; } =
        Meter.CreateUpDownCounter<long>("biosweep.units.queued", "{unit}", "Units waiting for a worker.");

    public static UpDownCounter<long> JobsRunning { get; } =
        Meter.CreateUpDownCounter<long>("biosweep.units.running", "{unit}", "Units being fitted.");

    public static Counter<long> JobsDone { get; } =
        Meter.CreateCounter<long>("biosweep.units.done", "{unit}", "Units computed and stored.");

    public static Counter<long> JobsRetried { get; } =
        Meter.CreateCounter<long>("biosweep.units.retried", "{unit}", "Units put back in the queue.");

    public static Counter<long> JobsFailed { get; } =
        Meter.CreateCounter<long>("biosweep.units.failed", "{unit}", "Units given up on.");

    public static Histogram<double> FitDuration { get; } = Meter.CreateHistogram<double>(
        "biosweep.fit.duration", "s", "Time to fit a unit, by model.", tags: null,
        new() { HistogramBucketBoundaries = [0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 180, 600] });

    public static Counter<long> CacheHits { get; } =
        Meter.CreateCounter<long>("biosweep.cache.hits", "{lookup}", "Features or units found in the store.");

    public static Counter<long> CacheMisses { get; } =
        Meter.CreateCounter<long>("biosweep.cache.misses", "{lookup}", "Features or units that had to be computed.");

    public static Counter<long> BytesStored { get; } =
        Meter.CreateCounter<long>("biosweep.store.written", "By", "Bytes written to the store.");

    public static UpDownCounter<long> Slots { get; } =
        Meter.CreateUpDownCounter<long>("biosweep.slots.capacity", "{slot}", "Compute slots.");

    public static UpDownCounter<long> BusySlots { get; } =
        Meter.CreateUpDownCounter<long>("biosweep.slots.busy", "{slot}", "Compute slots in use.");

    public static Counter<long> Refusals { get; } =
        Meter.CreateCounter<long>("biosweep.hub.refusals", "{request}", "Requests that a hub refused, by reason.");

    /// <summary>
    /// A span under the one with this W3C id. Orders carry the id, so that the calls which poll a job leave no spans.
    /// </summary>
    public static Activity? Start(string name, string? parent, string experiment) =>
        Source.StartActivity(name, ActivityKind.Internal, parent)?.SetTag(ExperimentTag, experiment);

    public static void CountLookup(string cache, bool hit)
    {
        // Both, so that a cache which has never hit has a hit rate of 0 rather than none.
        var tag = new KeyValuePair<string, object?>(CacheTag, cache);
        CacheHits.Add(hit ? 1 : 0, tag);
        CacheMisses.Add(hit ? 0 : 1, tag);
    }

    /// <summary>
    /// A metric is exported only once it has a value, and Prometheus sees no rise in one that first appears at 1.
    /// </summary>
    public static void StartAtZero()
    {
        Array.ForEach([JobsDone, JobsRetried, JobsFailed, BytesStored], counter => counter.Add(0));
        Array.ForEach([JobsQueued, JobsRunning, BusySlots], level => level.Add(0));
    }
}
