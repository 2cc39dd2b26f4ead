using System.Diagnostics;
using Biosweep.Grains.Jobs;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Biosweep.Grains.Fitting;

/// <inheritdoc cref="IWorkerGrain"/>
[Reentrant, GrainType("worker"), SiloPlacement, CollectionAgeLimit(Minutes = 2)]
internal sealed class WorkerGrain(
    IStore store, JobRegistry jobs, ComputeSlots slots, MemoryBudget memory, ILogger<WorkerGrain> logger)
    : Grain, IWorkerGrain
{
    private const long LeastCollectedBytes = 192 << 20;

    private static readonly TimeSpan IdleLimit = TimeSpan.FromMinutes(2);

    private readonly Dictionary<string, OpenContext> _contexts = [];

    public Task<int> GetSlots(MethodVersions methods) =>
        Task.FromResult(jobs.IsDraining || !methods.AreCurrent() ? 0 : slots.Count);

    public Task<JobOutcome> Fit(FitOrder order)
    {
        if (order.Methods?.AreCurrent() != true)
        {
            return Task.FromResult(JobOutcome.Declined);
        }

        var context = ContextFor(order);
        return jobs.PollAsync(
            order.Experiment,
            $"{order.Plan}/{order.Job}",
            async (isAlone, lease) => await FitAsync(await context, order, isAlone, lease));
    }

    public Task Release(string experiment)
    {
        jobs.Cancel(experiment);
        _contexts.Remove(experiment);
        return Task.CompletedTask;
    }

    private Task<FitContext> ContextFor(FitOrder order)
    {
        // An experiment whose silo died never releases its tables.
        var idle = _contexts.Keys.Where(experiment => Stopwatch.GetElapsedTime(_contexts[experiment].Used) > IdleLimit);
        foreach (var stale in idle.ToList())
        {
            _contexts.Remove(stale);
        }

        var context = _contexts.TryGetValue(order.Experiment, out var open) && open.Plan == order.Plan && !open.Context.IsFaulted
            ? open.Context
            : Task.Run(() => OpenAsync(order));
        _contexts[order.Experiment] = new(order.Plan, context, Stopwatch.GetTimestamp());
        return context;
    }

    private async Task<FitContext> OpenAsync(FitOrder order)
    {
        var experiments = new ExperimentStore(store);

        // Both are long to parse where there are many recordings.
        var submission = Task.Run(() => experiments.ReadSubmissionAsync(order.Experiment, CancellationToken.None));
        var plan = await experiments.ReadPlanAsync(order.Plan, CancellationToken.None);
        return experiments.ContextOf(await submission, plan);
    }

    private async Task<bool> FitAsync(FitContext context, FitOrder order, bool isAlone, CancellationToken lease)
    {
        var job = context.Plan.Jobs[order.Job];
        var trial = job.Permutation is null ? context.Plan.Trials[job.Trials[0]] : null;
        var (model, name) = (trial?.Model ?? "permutation", Keys.NameOf(job.Key)[..16]);
        using var span = Telemetry.Start("unit", order.Trace, order.Experiment)
            ?.SetTag(Telemetry.JobTag, name)
            .SetTag(Telemetry.ModelTag, model);
        var stored = await store.HasEnvelopeAsync(job.Key, lease);
        Telemetry.CountLookup("units", stored);
        span?.SetTag(Telemetry.OutcomeTag, stored ? "reused" : "computed");
        if (stored)
        {
            return false;
        }

        Telemetry.JobsRunning.Add(1);
        try
        {
            var fit = await context.PrepareAsync(job);
            var (started, bytes) = (0L, context.CostOf(job).Bytes);
            var result = await memory.RunAsync(
                bytes,
                async () =>
                {
                    started = Stopwatch.GetTimestamp();
                    var fitted = await slots.RunAsync(fit, borrows: !isAlone, lease);
                    if (bytes >= LeastCollectedBytes)
                    {
                        // Its rows would otherwise lie under the next job's, or under the results.
                        MachineFault.ReleaseMemory();
                    }

                    return fitted;
                },
                lease);
            var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            await Retry.WhileUnavailable.RunAsync(() => FitResultFile.WriteAsync(store, job.Key, result, lease), lease);

            Telemetry.FitDuration.Record(seconds, new KeyValuePair<string, object?>(Telemetry.ModelTag, model));
            Telemetry.JobsDone.Add(1);
            logger.JobComputed(name, order.Experiment, model, seconds);
            return true;
        }
        catch (Exception fault)
        {
            span?.SetStatus(ActivityStatusCode.Error, fault.GetType().Name);
            if (fault is not StoreException && MachineFault.IsBehind(fault))
            {
                var work = trial is null ? "A permutation" : $"{model} on {trial.Features}";
                throw new MachineFaultException($"{work} could not be fitted to {context.Plan.Rows.Length} rows.", fault);
            }

            throw;
        }
        finally
        {
            Telemetry.JobsRunning.Add(-1);
        }
    }

    private sealed record OpenContext(string Plan, Task<FitContext> Context, long Used);
}
