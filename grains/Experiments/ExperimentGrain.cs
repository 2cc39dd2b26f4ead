using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Biosweep.Grains.Jobs;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;
using Microsoft.Extensions.Logging;
using Orleans.Storage;

namespace Biosweep.Grains.Experiments;

/// <summary>
/// Starts, stops and saves one experiment; <see cref="ExperimentRun"/> does the work. No call waits for that work, which goes on
/// between calls on the grain's own scheduler.
/// </summary>
[GrainType("experiment")]
internal sealed class ExperimentGrain(
    [PersistentState("state", ExperimentStateStorage.Name)] IPersistentState<ExperimentState> saved,
    IStore store,
    WorkerPool pool,
    ComputeSlots slots,
    TimeProvider time,
    ILogger<ExperimentGrain> logger) : Grain, IExperimentGrain, IDisposable
{
    private static readonly TimeSpan WatchTime = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan SavePeriod = TimeSpan.FromSeconds(1);

    private readonly ExperimentStore _experiments = new(store);
    private CancellationTokenSource _stop = new();
    private Task _running = Task.CompletedTask;
    private ExperimentRun? _run;

    // The state as the store holds it. `saved.State` is ahead of that during a write, which Watch may interleave with.
    private ExperimentState _stored = new();

    private string Id => this.GetPrimaryKeyString();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _stored = saved.State;
        if (_stored.Phase.IsUnderway)
        {
            logger.ExperimentWoken(Id, _stored.Phase);
            Launch();
        }

        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) => _stop.CancelAsync();

    public async Task Start(string? trace)
    {
        if (!_running.IsCompleted)
        {
            return;
        }

        var submission = await _experiments.ReadSubmissionAsync(Id, CancellationToken.None);

        // The mark comes first, so that an experiment which is under way can always be found and woken.
        await _experiments.MarkUnfinishedAsync(Id, CancellationToken.None);
        await CommitAsync(new()
        {
            Name = submission.Study.Name,
            Phase = Phase.Features,
            Submitted = saved.RecordExists ? _stored.Submitted : time.GetUtcNow(),
            Total = submission.Recordings.Count,
            Trace = trace,
        });
        Launch(submission);
    }

    // Activation has launched an experiment that is under way. Only a lost state or a leftover mark needs more.
    public Task Wake() => _stored.Phase switch
    {
        Phase.None => Start(trace: null),
        { IsUnderway: true } => Task.CompletedTask,
        _ => _experiments.MarkEndedAsync(Id, CancellationToken.None),
    };

    public async Task Pause()
    {
        if (await HaltAsync() is { } unfinished)
        {
            await TrySaveAsync(unfinished);
        }
    }

    public async Task<Phase> Cancel()
    {
        if (await HaltAsync() is { } unfinished)
        {
            await CommitAsync(unfinished with { Phase = Phase.Cancelled, Ended = time.GetUtcNow() });
            await _experiments.MarkEndedAsync(Id, CancellationToken.None);
            logger.PhaseEntered(Id, Phase.Cancelled);
        }

        return _stored.Phase;
    }

    public async Task<Progress> Watch()
    {
        await Task.WhenAny(_running, Task.Delay(WatchTime, time));
        return _running.IsCompleted || _run is null ? new(_stored.Phase, _stored.Done, _stored.Total) : _run.Progress;
    }

    public void Dispose() => _stop.Dispose();

    /// <summary>Stops the work, and gives the state that it reached, or null if it had ended.</summary>
    private async Task<ExperimentState?> HaltAsync()
    {
        await _stop.CancelAsync();
        await _running;
        await pool.ReleaseAsync(Id);
        return _stored.Phase.IsUnderway ? _run?.Snapshot() ?? _stored : null;
    }

    private void Launch(Submission? submission = null)
    {
        _stop.Dispose();
        _stop = new();
        _run = new(Id, _stored, store, pool, slots, time, logger);
        _running = SuperviseAsync(_run, submission, _stop.Token);
    }

    private async Task SuperviseAsync(ExperimentRun run, Submission? submission, CancellationToken stop)
    {
        using var span = Telemetry.Start("experiment", _stored.Trace, Id);
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            var work = run.RunAsync(submission, span?.Id, over.Token);
            while (await Task.WhenAny(work, Task.Delay(SavePeriod, time, CancellationToken.None)) != work)
            {
                // No call may arrive for hours, and an idle grain would be collected.
                DelayDeactivation(TimeSpan.FromMinutes(1));
                if (!stop.IsCancellationRequested)
                {
                    await TrySaveAsync(run.Snapshot());
                }
            }

            var end = await work;
            var retry = new Retry(SavePeriod, fault => fault is not InconsistentStateException) { OnRetry = run.WaitForStore };
            await retry.RunAsync(() => SaveAsync(end), stop);

            span?.SetTag(Telemetry.OutcomeTag, end.Phase.ToString())
                .SetStatus(end.Phase == Phase.Done ? ActivityStatusCode.Ok : ActivityStatusCode.Error);
            logger.PhaseEntered(Id, end.Phase);
            pool.ReleaseAsync(Id).Ignore();
            await _experiments.MarkEndedAsync(Id, stop);
        }
        catch (Exception fault) when (fault is OperationCanceledException or StoreException or InconsistentStateException)
        {
            // Whoever stopped it saves its state, and a mark left behind is cleared by the next waking.
        }
        finally
        {
            await over.CancelAsync();
        }
    }

    /// <exception cref="InconsistentStateException">Another activation has written.</exception>
    private async Task SaveAsync(ExperimentState state)
    {
        try
        {
            saved.State = state;
            await saved.WriteStateAsync();
            _stored = state;
        }
        catch (InconsistentStateException)
        {
            // Or an earlier write got through unacknowledged. A new activation reads the state and decides again.
            DeactivateOnIdle();
            GrainFactory.GetGrain<IExperimentGrain>(Id).Wake().Ignore();
            throw;
        }
        catch (OrleansException wrapped) when (wrapped.InnerException is { } cause)
        {
            ExceptionDispatchInfo.Throw(cause);
        }
    }

    // Saving progress only spares a later activation some look-ups, so the work goes on if the store does not take it.
    private async Task TrySaveAsync(ExperimentState progress)
    {
        try
        {
            await SaveAsync(progress);
        }
        catch (Exception fault) when (fault is not InconsistentStateException)
        {
            logger.WaitingForStore(Id, fault.GetType().Name);
        }
    }

    // For a caller who waits for the answer: if the write fails, so does the call, and the next one reads the stored state.
    private async Task CommitAsync(ExperimentState state)
    {
        try
        {
            await SaveAsync(state);
        }
        catch (Exception fault)
        {
            DeactivateOnIdle();
            throw new OrleansException($"The experiment's state could not be stored. {fault.Message}");
        }
    }
}
