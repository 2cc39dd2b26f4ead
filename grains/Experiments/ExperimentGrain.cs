using System.Diagnostics;
using Biosweep.Grains.Jobs;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Sites;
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
    [PersistentState("state", ExperimentStateStorage.Name)] IPersistentState<ExperimentState> persistent,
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
    private string? _refusal;
    private SavedState _saved = null!;

    private ExperimentState Stored => _saved.State;

    private string Id => this.GetPrimaryKeyString();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _saved = new(persistent, Reactivate);
        if (Stored.Phase.IsUnderway)
        {
            logger.ExperimentWoken(Id, Stored.Phase);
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
            Submitted = persistent.RecordExists ? Stored.Submitted : time.GetUtcNow(),
            Total = submission.Recordings.Count,
            Trace = trace,
        });
        Launch(submission);
    }

    // Activation has launched an experiment that is under way, unless its state was lost or the store refused its end.
    public Task Wake() => Stored.Phase switch
    {
        Phase.None => Start(trace: null),
        { IsUnderway: true } => _refusal is null ? Task.CompletedTask : Start(Stored.Trace),
        _ => MarkEndedAsync(CancellationToken.None),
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
            await MarkEndedAsync(CancellationToken.None);
            logger.PhaseEntered(Id, Phase.Cancelled);
        }

        return Stored.Phase;
    }

    public async Task<Progress> Watch()
    {
        await Task.WhenAny(_running, Task.Delay(WatchTime, time));
        return _running.IsCompleted || _run is null
            ? new(_refusal is null ? Stored.Phase : Phase.Failed, Stored.Done, Stored.Total) { Failure = _refusal }
            : _run.Progress;
    }

    public void Dispose() => _stop.Dispose();

    /// <summary>Stops the work, and gives the state that it reached, or null if it had ended.</summary>
    private async Task<ExperimentState?> HaltAsync()
    {
        await _stop.CancelAsync();
        await _running;
        _refusal = null;
        await pool.ReleaseAsync(Id);
        return Stored.Phase.IsUnderway ? _run?.Snapshot() ?? Stored : null;
    }

    private void Launch(Submission? submission = null)
    {
        _stop.Dispose();
        (_stop, _refusal) = (new(), null);
        _run = new(Id, Stored, store, pool, slots, time, logger);
        _running = SuperviseAsync(_run, submission, _stop.Token);
    }

    private async Task SuperviseAsync(ExperimentRun run, Submission? submission, CancellationToken stop)
    {
        using var span = Telemetry.Start("experiment", Stored.Trace, Id);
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
            pool.ReleaseAsync(Id).Ignore();
            await (Retry.WhileUnavailable with { OnRetry = run.WaitForStore, Time = time })
                .RunAsync(() => _saved.SaveAsync(end), stop);
            span?.SetTag(Telemetry.OutcomeTag, end.Phase.ToString())
                .SetStatus(end.Phase == Phase.Done ? ActivityStatusCode.Ok : ActivityStatusCode.Error);
            logger.PhaseEntered(Id, end.Phase);
            await MarkEndedAsync(stop);
        }
        catch (Exception fault)
            when (fault is OperationCanceledException or InconsistentStateException || !Stored.Phase.IsUnderway)
        {
            // Whoever stopped it saves its state, and the next waking clears a leftover mark.
        }
        catch (Exception refusal)
        {
            // The stored state stays under way, which is all that resuming needs.
            logger.ExperimentFailed(Id, refusal);
            _refusal = refusal.Message;
        }
        finally
        {
            await over.CancelAsync();
        }
    }

    private async Task MarkEndedAsync(CancellationToken cancellation)
    {
        if (Stored.Plan is null)
        {
            await RequestQueue.RetractAsync(store, Id, cancellation);
        }

        await _experiments.MarkEndedAsync(Id, cancellation);
    }

    // A new activation reads the state and decides again.
    private void Reactivate()
    {
        DeactivateOnIdle();
        GrainFactory.GetGrain<IExperimentGrain>(Id).Wake().Ignore();
    }

    // Saving progress only spares a later activation some look-ups, so the work goes on if the store does not take it.
    private async Task TrySaveAsync(ExperimentState progress)
    {
        try
        {
            await _saved.SaveAsync(progress);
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
            await _saved.SaveAsync(state);
        }
        catch (Exception fault)
        {
            DeactivateOnIdle();
            throw new OrleansException($"The experiment's state could not be stored. {fault.Message}");
        }
    }
}
