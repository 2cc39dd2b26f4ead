using System.Diagnostics.Metrics;
using Biosweep.Grains;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Sites;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;
using Tag = System.Collections.Generic.KeyValuePair<string, object?>;

namespace Biosweep.Silo.Observing;

/// <summary>
/// The gauges that the alert rules need. Every silo and hub reads them from the store, so they are there while any one runs.
/// </summary>
internal sealed class AlertGauges : IDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(10);

    /// <summary>An agent that has been silent for this long is taken to be retired.</summary>
    private static readonly TimeSpan Retired = TimeSpan.FromDays(30);

    private readonly Meter _meter = new(Telemetry.Name);
    private readonly IStore _store;
    private readonly TimeProvider _time;
    private readonly ITimer _timer;
    private volatile Dictionary<string, Advance> _experiments = [];
    private volatile List<Agent> _agents = [];
    private Task _reading = Task.CompletedTask;

    /// <param name="store">Is read only while telemetry is on.</param>
    /// <param name="monitor">Knows whether the store answers.</param>
    /// <param name="certificates">When each of this process's certificates ends, by its use.</param>
    /// <param name="time">The clock.</param>
    public AlertGauges(
        IStore store, StoreMonitor monitor, IReadOnlyDictionary<string, DateTimeOffset> certificates, TimeProvider time)
    {
        (_store, _time) = (store, time);
        var reachable = _meter.CreateObservableGauge(
            Telemetry.StoreReachable, () => monitor.Problem is null ? 1 : 0, "{store}",
            "1 while the storage answers, or else 0.");
        Gauge(Telemetry.ExperimentIdle, "s", "Time since an unfinished experiment advanced.", () => _experiments.Select(
            one => new Measurement<double>(SecondsSince(one.Value.At), new Tag(Telemetry.ExperimentTag, one.Key))));
        Gauge(Telemetry.AgentSilence, "s", "Time since a site's agent was seen.", () => _agents.Select(
            agent => new Measurement<double>(SecondsSince(agent.Seen), agent.Tags)));
        Gauge(Telemetry.AgentRequests, "{request}", "Requests for features that an agent has not answered.", () => _agents.Select(
            agent => new Measurement<double>(agent.Requests, agent.Tags)));
        Gauge(Telemetry.CertificateRemaining, "s", "Time until a certificate ends.", () => certificates.Select(
            one => new Measurement<double>(-SecondsSince(one.Value), new Tag(Telemetry.CertificateTag, one.Key))));
        _timer = time.CreateTimer(
            _ => _reading = reachable.Enabled && _reading.IsCompleted ? ReadAsync() : _reading, null, TimeSpan.Zero, Period);

        void Gauge(string name, string unit, string description, Func<IEnumerable<Measurement<double>>> observe) =>
            _meter.CreateObservableGauge(name, observe, unit, description);
    }

    public void Dispose()
    {
        _timer.Dispose();
        _meter.Dispose();
    }

    private double SecondsSince(DateTimeOffset moment) => (_time.GetUtcNow() - moment).TotalSeconds;

    private async Task ReadAsync()
    {
        try
        {
            _experiments = await ExperimentsAsync();
            _agents = await AgentsAsync();
        }
        catch (StoreException)
        {
            // The outage has a gauge of its own.
        }
    }

    // A state is saved every second whether it has changed or not, so its time of writing says nothing.
    private async Task<Dictionary<string, Advance>> ExperimentsAsync()
    {
        var (experiments, found) = (new ExperimentStore(_store), new Dictionary<string, Advance>());
        foreach (var id in await experiments.ListUnfinishedAsync(CancellationToken.None))
        {
            var state = await StateAsync(id);
            if (state.Ended is null)
            {
                found[id] = _experiments.GetValueOrDefault(id) is { } last && (last.Phase, last.Done) == (state.Phase, state.Done)
                    ? last
                    : new(state.Phase, state.Done, _time.GetUtcNow());
            }
        }

        return found;

        async Task<ExperimentState> StateAsync(string id)
        {
            try
            {
                return await experiments.ReadStateAsync(id, CancellationToken.None);
            }
            catch (DamagedBlobException)
            {
                return new();
            }
        }
    }

    private async Task<List<Agent>> AgentsAsync()
    {
        var found = new List<Agent>();
        foreach (var container in (await _store.ListContainersAsync(CancellationToken.None)).Where(Keys.IsSite))
        {
            foreach (var beat in await _store.ListAsync(SiteKeys.Agents(container), CancellationToken.None))
            {
                var dataset = Keys.NameOf(beat.Key);
                if (Keys.IsPlainName(dataset) && beat.Key == SiteKeys.Agent(container, dataset)
                    && _time.GetUtcNow() - beat.Written < Retired)
                {
                    var prefix = SiteKeys.Requests(container, dataset);
                    var requests = RequestQueue.In(await _store.ListAsync(prefix, CancellationToken.None), prefix);
                    Tag[] tags =
                        [new(Telemetry.SiteTag, container[Keys.SitePrefix.Length..]), new(Telemetry.DatasetTag, dataset)];
                    found.Add(new(tags, beat.Written, requests.Count(request => !request.HasReply)));
                }
            }
        }

        return found;
    }

    private sealed record Advance(Phase Phase, int Done, DateTimeOffset At);

    private sealed record Agent(Tag[] Tags, DateTimeOffset Seen, int Requests);
}
