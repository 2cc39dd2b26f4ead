using System.Diagnostics;
using Biosweep.Grains.Jobs;
using Biosweep.Storage;
using Biosweep.Storage.Stores;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Biosweep.Grains.Fitting;

/// <inheritdoc cref="IWorkerGrain"/>
[Reentrant, GrainType("worker"), SiloPlacement, CollectionAgeLimit(Minutes = 2)]
internal sealed class WorkerGrain(
    IStore store, JobBoard jobs, ComputeSlots slots, ILogger<WorkerGrain> logger) : Grain, IWorkerGrain
{
    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(2);

    private readonly Dictionary<string, OpenBench> _benches = [];

    public Task<int> GetSlots() => Task.FromResult(jobs.IsDraining ? 0 : slots.Count);

    public Task<JobOutcome> Fit(UnitOrder order)
    {
        var bench = BenchFor(order);
        return jobs.PollAsync(
            order.Experiment, $"{order.Plan}/{order.Unit}", async lease => await FitAsync(await bench, order, lease));
    }

    public Task Release(string experiment)
    {
        jobs.Cancel(experiment);
        _benches.Remove(experiment);
        return Task.CompletedTask;
    }

    private Task<Workbench> BenchFor(UnitOrder order)
    {
        // An experiment whose silo died never releases its tables.
        var idle = _benches.Keys.Where(experiment => Stopwatch.GetElapsedTime(_benches[experiment].Used) > Idle);
        foreach (var stale in idle.ToList())
        {
            _benches.Remove(stale);
        }

        var bench = _benches.TryGetValue(order.Experiment, out var open) && open.Plan == order.Plan && !open.Bench.IsFaulted
            ? open.Bench
            : Task.Run(() => Workbench.OpenAsync(store, order.Experiment, order.Plan));
        _benches[order.Experiment] = new(order.Plan, bench, Stopwatch.GetTimestamp());
        return bench;
    }

    private async Task<bool> FitAsync(Workbench bench, UnitOrder order, CancellationToken lease)
    {
        var unit = bench.Plan.Units[order.Unit];
        var (trial, name) = (bench.Plan.Trials[unit.Trials[0]], Keys.NameOf(unit.Key)[..16]);
        using var span = Telemetry.Start("unit", order.Trace, order.Experiment)
            ?.SetTag(Telemetry.UnitTag, name)
            .SetTag(Telemetry.ModelTag, trial.Model);
        var stored = await store.HasParcelAsync(unit.Key, lease);
        Telemetry.CountLookup("units", stored);
        span?.SetTag(Telemetry.OutcomeTag, stored ? "reused" : "computed");
        if (stored)
        {
            return false;
        }

        Telemetry.UnitsRunning.Add(1);
        try
        {
            var table = await bench.TableAsync(trial.Features);
            var started = Stopwatch.GetTimestamp();
            var result = await slots.RunAsync(workers => bench.Fit(unit, table, workers).Encode(), lease);
            var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            await Outage.RideOutAsync(() => store.WriteAsync(unit.Key, result, Durability.Cached, lease), lease);

            Telemetry.FitDuration.Record(seconds, new KeyValuePair<string, object?>(Telemetry.ModelTag, trial.Model));
            Telemetry.UnitsDone.Add(1);
            logger.UnitComputed(name, order.Experiment, trial.Model, seconds);
            return true;
        }
        catch (Exception fault)
        {
            span?.SetStatus(ActivityStatusCode.Error, fault.GetType().Name);
            throw;
        }
        finally
        {
            Telemetry.UnitsRunning.Add(-1);
        }
    }

    private sealed record OpenBench(string Plan, Task<Workbench> Bench, long Used);
}
