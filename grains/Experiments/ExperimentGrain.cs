using System.Diagnostics;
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
    ILogger<ExperimentGrain> logger) : Grain, IExperimentGrain, IDisposable
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan SavePeriod = TimeSpan.FromSeconds(1);

    private readonly ExperimentStore _experiments = new(store);
    private CancellationTokenSource _stop = new();
    private Task _running = Task.CompletedTask;
    private ExperimentRun? _run;

    private string Id => this.GetPrimaryKeyString();

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        if (saved.State.Phase.IsUnderway)
        {
            logger.ExperimentWoken(Id, saved.State.Phase);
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
            Submitted = saved.RecordExists ? saved.State.Submitted : DateTimeOffset.UtcNow,
            Total = submission.Recordings.Count,
            Trace = trace,
        });
        Launch(submission);
    }

    // Being activated has set it going already, unless its state was lost or it has ended and only its mark is left.
    public Task Wake() => saved.State.Phase switch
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
            await CommitAsync(unfinished with { Phase = Phase.Cancelled, Ended = DateTimeOffset.UtcNow });
            await _experiments.MarkEndedAsync(Id, CancellationToken.None);
            logger.PhaseEntered(Id, Phase.Cancelled);
        }

        return saved.State.Phase;
    }

    public async Task<Progress> Watch()
    {
        await Task.WhenAny(_running, Task.Delay(Moment));
        return _running.IsCompleted || _run is null ? new(saved.State.Phase, saved.State.Done, saved.State.Total) : _run.Progress;
    }

    public void Dispose() => _stop.Dispose();

    /// <summary>Stops the work, and gives the state that it reached, or null if it had ended.</summary>
    private async Task<ExperimentState?> HaltAsync()
    {
        await _stop.CancelAsync();
        await _running;
        pool.Release(Id);
        return saved.State.Phase.IsUnderway ? _run?.Snapshot() ?? saved.State : null;
    }

    private void Launch(Submission? submission = null)
    {
        _stop.Dispose();
        _stop = new();
        _run = new(Id, saved.State, store, pool, slots, logger);
        _running = SuperviseAsync(_run, submission, _stop.Token);
    }

    private async Task SuperviseAsync(ExperimentRun run, Submission? submission, CancellationToken stop)
    {
        using var span = Telemetry.Start("experiment", saved.State.Trace, Id);
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            var work = run.RunAsync(submission, span?.Id, over.Token);
            while (await Task.WhenAny(work, Task.Delay(SavePeriod, CancellationToken.None)) != work)
            {
                // No call may arrive for hours, and an idle grain would be collected.
                DelayDeactivation(TimeSpan.FromMinutes(1));
                if (!stop.IsCancellationRequested && await TrySaveAsync(run.Snapshot()) is Saving.Overtaken)
                {
                    return;
                }
            }

            var end = await work;
            while (await TrySaveAsync(end) is Saving.Failed)
            {
                await Task.Delay(SavePeriod, stop);
            }

            span?.SetTag(Telemetry.OutcomeTag, end.Phase.ToString())
                .SetStatus(end.Phase == Phase.Done ? ActivityStatusCode.Ok : ActivityStatusCode.Error);
            logger.PhaseEntered(Id, end.Phase);
            pool.Release(Id);
            await _experiments.MarkEndedAsync(Id, stop);
        }
        catch (Exception fault) when (fault is OperationCanceledException or StoreException)
        {
            // Whoever stopped it saves its state, and a mark left behind is cleared by the next waking.
        }
        finally
        {
            await over.CancelAsync();
        }
    }

    private async Task<Saving> TrySaveAsync(ExperimentState state)
    {
        var before = saved.State;
        try
        {
            saved.State = state;
            await saved.WriteStateAsync();
            return Saving.Done;
        }
        catch (InconsistentStateException)
        {
            // Another activation wrote, or an earlier write got through unacknowledged. A new activation reads and decides again.
            saved.State = before;
            DeactivateOnIdle();
            GrainFactory.GetGrain<IExperimentGrain>(Id).Wake().Ignore();
            return Saving.Overtaken;
        }
        catch (Exception fault)
        {
            saved.State = before;
            logger.WaitingForStore(Id, fault.GetBaseException().GetType().Name);
            return Saving.Failed;
        }
    }

    // For a caller who waits for the answer: if the write fails, so does the call, and the next one meets the stored state.
    private async Task CommitAsync(ExperimentState state)
    {
        if (await TrySaveAsync(state) is not Saving.Done)
        {
            DeactivateOnIdle();
            throw new OrleansException("The experiment's state could not be stored.");
        }
    }

    private enum Saving
    {
        Done,
        Failed,
        Overtaken,
    }
}
