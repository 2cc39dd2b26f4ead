using System.Diagnostics;
using Biosweep.Application.Backends;
using Biosweep.Grains.Experiments;
using Biosweep.Storage;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Experiments;

/// <summary>Reports an experiment's progress until it ends.</summary>
internal sealed class ExperimentWatcher(Backend backend, IProgress<ProgressUpdate> progress, string id)
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan WarningPeriod = TimeSpan.FromSeconds(20);

    /// <summary>For an experiment whose grain is in another command.</summary>
    public async Task FollowStoreAsync(CancellationToken cancellation)
    {
        while (await ExperimentIds.ReadAsync(backend, id, cancellation) is { Status: "running", State: var state })
        {
            Report(new(state.Phase, state.Done, state.Total) { Waiting = state.Waiting });
            await Task.Delay(Period, cancellation);
        }
    }

    public async Task FollowGrainAsync(CancellationToken cancellation)
    {
        var grain = await backend.ExperimentAsync(id, cancellation);
        try
        {
            while (await WatchAsync(grain, cancellation) is { Phase.IsUnderway: true } reached)
            {
                Report(reached);
                if (!backend.IsCluster && await backend.Store.ReadAsync(Keys.Cancellations + id, 0, cancellation) is not null)
                {
                    await grain.Cancel();
                }
            }
        }
        catch (OperationCanceledException) when (backend.IsCluster)
        {
            throw new InterruptedException(
                $"Experiment {id} goes on. `biosweep wait {id}` follows it, and `biosweep cancel {id}` stops it.");
        }
        catch (OperationCanceledException)
        {
            await grain.Pause();
            throw new InterruptedException(
                $"The finished units are kept: run the study again, or `biosweep resume {id}{backend.Flags}`.");
        }
    }

    private Task<Progress> WatchAsync(IExperimentGrain grain, CancellationToken cancellation)
    {
        var since = Stopwatch.GetTimestamp();
        return new Retry(Period, _ => backend.IsCluster) { OnRetry = WarnNowAndThen }
            .RunAsync(() => grain.Watch().WaitAsync(cancellation), cancellation);

        void WarnNowAndThen(Exception fault)
        {
            if (Stopwatch.GetElapsedTime(since) > WarningPeriod)
            {
                progress.Warn($"No silo answers. Experiment {id} goes on when one is back; Ctrl-C only stops the waiting.");
                since = Stopwatch.GetTimestamp();
            }
        }
    }

    private void Report(Progress reached) => progress.Stage(
        reached switch
        {
            { Waiting: { } reason } => $"Waiting. {reason.TrimEnd('.')}",
            { Phase: Phase.Features } => "Computing features",
            { Phase: Phase.Planning } => "Planning",
            _ => "Fitting units",
        },
        reached.Done,
        reached.Total);
}
