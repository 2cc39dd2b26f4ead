using System.Diagnostics;
using Biosweep.Application.Backends;
using Biosweep.Grains;
using Biosweep.Grains.Experiments;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Results;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Application.Experiments;

/// <summary>Sees one experiment through to its results.</summary>
internal sealed class ExperimentClient(Backend backend, IProgress<ProgressUpdate> progress, string id)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    public Backend Backend => backend;

    public string Id => id;

    /// <summary>The study's file, if it is at hand, to give problems their lines.</summary>
    public StudyFile? File { get; init; }

    /// <summary>Starts the experiment, or starts it again.</summary>
    public async Task StartAsync(CancellationToken cancellation)
    {
        if (!await backend.TryClaimAsync(id))
        {
            throw new InputException(
                "", $"Another command is running experiment {id}. `biosweep wait {id}{backend.Flags}` follows it.");
        }

        await backend.Store.DeleteAsync(Keys.Cancellations + id, cancellation);
        var trace = Activity.Current?.SetTag(Telemetry.ExperimentTag, id).Id;
        await InsistAsync(grain => grain.Start(trace), cancellation);
    }

    /// <summary>Follows the grain to the end, and reads the predictions.</summary>
    public async Task<FinishedExperiment> FinishAsync(CancellationToken cancellation)
    {
        await WatchGrainAsync(cancellation);
        return await LoadAsync(cancellation);
    }

    /// <summary>The same for an experiment that some other command started.</summary>
    public async Task<FinishedExperiment> WaitAsync(CancellationToken cancellation)
    {
        if (!backend.IsCluster)
        {
            await WatchStoreAsync(cancellation);
        }
        else if ((await ExperimentIds.ReadAsync(backend, id, cancellation)).State.Phase.IsUnderway)
        {
            await WatchGrainAsync(cancellation);
        }

        return await LoadAsync(cancellation);
    }

    /// <summary>Stops the experiment, and gives the status that it is left with.</summary>
    public async Task<string> CancelAsync(CancellationToken cancellation)
    {
        var isUnderway = (await ExperimentIds.ReadAsync(backend, id, cancellation)).State.Phase.IsUnderway;
        if (isUnderway && await backend.TryClaimAsync(id))
        {
            await InsistAsync(grain => grain.Cancel(), cancellation);
        }
        else if (isUnderway)
        {
            // Its grain lives in another command, which looks for this mark.
            await backend.Store.WriteAsync(Keys.Cancellations + id, ReadOnlyMemory<byte>.Empty, Durability.Cached, cancellation);
            await WatchStoreAsync(cancellation);
        }

        return (await ExperimentIds.ReadAsync(backend, id, cancellation)).Status;
    }

    /// <summary>Reads the predictions of an experiment that has ended. Any that are damaged or gone are computed again.</summary>
    public async Task<FinishedExperiment> LoadAsync(CancellationToken cancellation)
    {
        for (var repairs = 0; ; repairs++)
        {
            var state = await RequireDoneAsync(cancellation);
            var submission = await backend.Experiments.ReadSubmissionAsync(id, cancellation);
            try
            {
                return await ResultLoader.LoadAsync(backend.Store, submission, state, cancellation);
            }
            catch (DamagedBlobException damage) when (repairs == 0)
            {
                progress.Warn($"{damage.Message} It is being computed again.");
                await StartAsync(cancellation);
                await WatchGrainAsync(cancellation);
            }
        }
    }

    private void Report(Progress reached) => progress.Stage(
        reached.Phase switch { Phase.Features => "Computing features", Phase.Planning => "Planning", _ => "Fitting units" },
        reached.Done,
        reached.Total);

    /// <summary>Makes a call that does no harm twice, and repeats it if a silo is lost on the way.</summary>
    private async Task InsistAsync(Func<IExperimentGrain, Task> call, CancellationToken cancellation)
    {
        var grain = await backend.ExperimentAsync(id, cancellation);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await call(grain).WaitAsync(cancellation);
                return;
            }
            catch (Exception) when (backend.IsCluster && attempt < 10 && !cancellation.IsCancellationRequested)
            {
                await Task.Delay(Pause * attempt, cancellation);
            }
        }
    }

    private async Task WatchStoreAsync(CancellationToken cancellation)
    {
        while (await ExperimentIds.ReadAsync(backend, id, cancellation) is { Status: "running", State: var state })
        {
            Report(new(state.Phase, state.Done, state.Total));
            await Task.Delay(Pause, cancellation);
        }
    }

    private async Task WatchGrainAsync(CancellationToken cancellation)
    {
        var grain = await backend.ExperimentAsync(id, cancellation);
        var answered = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                var reached = await grain.Watch().WaitAsync(cancellation);
                if (!reached.Phase.IsUnderway)
                {
                    return;
                }

                answered = Stopwatch.GetTimestamp();
                Report(reached);
                if (!backend.IsCluster && await backend.Store.ReadAsync(Keys.Cancellations + id, 0, cancellation) is not null)
                {
                    await grain.Cancel();
                }
            }
            catch (Exception) when (backend.IsCluster && !cancellation.IsCancellationRequested)
            {
                if (Stopwatch.GetElapsedTime(answered) > Patience)
                {
                    progress.Warn($"No silo answers. Experiment {id} goes on when one is back; Ctrl-C only stops the waiting.");
                    answered = Stopwatch.GetTimestamp();
                }

                await Task.Delay(Pause, cancellation);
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
    }

    private async Task<ExperimentState> RequireDoneAsync(CancellationToken cancellation)
    {
        var listed = await ExperimentIds.ReadAsync(backend, id, cancellation);
        Problem[] problems = [.. listed.State.Problems.Select(problem =>
            problem.Place.Length > 0 && File is not null ? problem with { Place = File.PlaceOf(problem.Place) } : problem)];
        return listed.State.Phase switch
        {
            Phase.Done => listed.State,
            Phase.Refused => throw new InputException(problems),
            Phase.Failed => throw new StudyFailedException(problems),
            _ when listed.Status == "running" => throw new StudyFailedException(
                $"Experiment {id} is still running. `biosweep wait {id}{backend.Flags}` follows it."),
            _ => throw new StudyFailedException(
                $"Experiment {id} was {listed.Status}. `biosweep resume {id}{backend.Flags}` goes on from its finished units."),
        };
    }
}
