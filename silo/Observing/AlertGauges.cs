using System.Diagnostics.Metrics;
using Biosweep.Grains;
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
    private volatile List<SeenAgent> _agents = [];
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
            agent => new Measurement<double>(SecondsSince(agent.Beat.Written), TagsOf(agent))));
        Gauge(Telemetry.AgentRequests, "{request}", "Requests for features that an agent has not answered.", () => _agents.Select(
            agent => new Measurement<double>(agent.OpenRequests, TagsOf(agent))));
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

    private static Tag[] TagsOf(SeenAgent agent) =>
        [new(Telemetry.SiteTag, agent.Site), new(Telemetry.DatasetTag, agent.Dataset)];

    private double SecondsSince(DateTimeOffset moment) => (_time.GetUtcNow() - moment).TotalSeconds;

    private async Task ReadAsync()
    {
        try
        {
            _experiments = await ExperimentsAsync();
            _agents = (await SeenAgent.ListAsync(_store, CancellationToken.None))
                .FindAll(agent => _time.GetUtcNow() - agent.Beat.Written < Retired);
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

    private sealed record Advance(Phase Phase, int Done, DateTimeOffset At);
}
