using System.Diagnostics;
using Biosweep.Application.Backends;
using Biosweep.Grains.Experiments;
using Biosweep.Storage;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Experiments;

/// <summary>Reports an experiment's progress until it ends.</summary>
internal sealed class ExperimentWatcher(Backend backend, OutageGuard guard, string id)
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);

    // An experiment whose silo is lost moves to another in less.
    private static readonly TimeSpan SilenceLimit = TimeSpan.FromSeconds(20);

    public static StageProgress StageOf(Progress reached) => new(
        reached switch
        {
            { Waiting: { } reason } => $"Waiting. {reason.TrimEnd('.')}",
            { Phase: Phase.Features } => "Computing features",
            { Phase: Phase.Planning } => "Planning",
            _ => "Fitting units",
        },
        reached.Done,
        reached.Total);

    /// <summary>For an experiment whose grain is in another command.</summary>
    public async Task FollowStoreAsync(CancellationToken cancellation)
    {
        while (await ExperimentIds.ReadAsync(backend, id, cancellation) is { IsRunning: true, State: var state })
        {
            guard.Report(StageOf(new(state.Phase, state.Done, state.Total) { Waiting = state.Waiting }));
            await Task.Delay(Period, cancellation);
        }
    }

    public Task FollowGrainAsync(CancellationToken cancellation) => guard.RunAsync(FollowAsync, cancellation);

    private async Task FollowAsync(CancellationToken cancellation)
    {
        var grain = await backend.ExperimentAsync(id, cancellation);
        try
        {
            Progress reached;
            while ((reached = await WatchAsync(grain, cancellation)).Phase.IsUnderway)
            {
                guard.Report(StageOf(reached));
                if (!backend.IsCluster && await backend.Store.ReadAsync(Keys.Cancellations + id, 0, cancellation) is not null)
                {
                    await grain.Cancel();
                }
            }

            if (reached.Failure is { } refusal)
            {
                throw new StudyFailedException(
                    $"{refusal} Then `biosweep resume {id}{backend.Flags}` goes on from the finished work.");
            }
        }
        catch (OperationCanceledException) when (backend.IsCluster)
        {
            throw InterruptedException.GoesOn(id, backend.Flags);
        }
        catch (OperationCanceledException)
        {
            await grain.Pause();
            throw new InterruptedException(
                $"The finished units are kept: run the study again, or `biosweep resume {id}{backend.Flags}`.");
        }
    }

    private async Task<Progress> WatchAsync(IExperimentGrain grain, CancellationToken cancellation)
    {
        var since = Stopwatch.GetTimestamp();
        var retry = new Retry(Period, _ => backend.IsCluster)
        {
            OnRetry = _ => guard.Problem = Stopwatch.GetElapsedTime(since) > SilenceLimit ? "No silo answers." : null,
        };
        var reached = await retry.RunAsync(() => grain.Watch().WaitAsync(cancellation), cancellation);
        guard.Problem = null;
        return reached;
    }
}
