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
    private readonly OutageGuard _guard = new(backend, progress)
    {
        Advice = $"Experiment {id} is kept, and goes on when the cluster is back: `biosweep wait {id}` follows it.",
    };

    public Backend Backend => backend;

    public string Id => id;

    /// <summary>The study's file, if it is at hand, to give problems their lines.</summary>
    public StudyFile? File { get; init; }

    private ExperimentWatcher Watcher => new(backend, _guard, id);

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
        await CallAsync(grain => grain.Start(trace), cancellation);
    }

    /// <summary>Follows the grain of an experiment that this command started, to the end.</summary>
    public Task FollowAsync(CancellationToken cancellation) => Watcher.FollowGrainAsync(cancellation);

    /// <summary>The same, and then reads the predictions.</summary>
    public async Task<FinishedExperiment> FinishAsync(CancellationToken cancellation)
    {
        await FollowAsync(cancellation);
        return await LoadAsync(cancellation);
    }

    /// <summary>Goes on with the experiment, and reads the predictions. A complete one is only read.</summary>
    public async Task<FinishedExperiment> ResumeAsync(CancellationToken cancellation) =>
        await (await TryRestartAsync(cancellation) ? FinishAsync(cancellation) : LoadAsync(cancellation));

    /// <summary>Starts the experiment again. False if it is complete.</summary>
    public async Task<bool> TryRestartAsync(CancellationToken cancellation)
    {
        var state = (await ExperimentIds.ReadAsync(backend, id, cancellation)).State;
        if (state.Phase == Phase.Done)
        {
            if (await Completion.IsCompleteAsync(backend, state, cancellation))
            {
                return false;
            }

            await Completion.RequireSameMethodsAsync(backend, id, state, cancellation);
        }

        await StartAsync(cancellation);
        return true;
    }

    /// <summary>Follows an experiment that some other command started, and reads the predictions.</summary>
    public async Task<FinishedExperiment> WaitAsync(CancellationToken cancellation)
    {
        if (!backend.IsCluster)
        {
            await Watcher.FollowStoreAsync(cancellation);
        }
        else if ((await ExperimentIds.ReadAsync(backend, id, cancellation)).State.Phase.IsUnderway)
        {
            await FollowAsync(cancellation);
        }

        return await LoadAsync(cancellation);
    }

    /// <summary>Stops the experiment, and gives the status that it is left with.</summary>
    public async Task<string> CancelAsync(CancellationToken cancellation)
    {
        var isUnderway = (await ExperimentIds.ReadAsync(backend, id, cancellation)).State.Phase.IsUnderway;
        if (isUnderway && await backend.TryClaimAsync(id))
        {
            await CallAsync(grain => grain.Cancel(), cancellation);
        }
        else if (isUnderway)
        {
            // Its grain lives in another command, which looks for this mark.
            await backend.Store.WriteAsync(Keys.Cancellations + id, ReadOnlyMemory<byte>.Empty, Durability.Cached, cancellation);
            await Watcher.FollowStoreAsync(cancellation);
        }

        return (await ExperimentIds.ReadAsync(backend, id, cancellation)).Status;
    }

    /// <summary>Reads the predictions of an experiment that has ended. Any that are damaged or gone are computed again.</summary>
    public Task<FinishedExperiment> LoadAsync(CancellationToken cancellation) => RepairingAsync(ReadAsync, cancellation);

    /// <summary>The same, as a <see cref="ScoreArchive"/>.</summary>
    public Task<byte[]> PackAsync(CancellationToken cancellation) =>
        RepairingAsync((_, stop) => ScoreArchive.PackAsync(backend.Store, id, stop), cancellation);

    private async Task<T> RepairingAsync<T>(
        Func<ExperimentState, CancellationToken, Task<T>> read, CancellationToken cancellation)
    {
        for (var repairs = 0; ; repairs++)
        {
            try
            {
                T? result = default;
                var retry = Retry.WhileUnavailable with { OnRetry = outage => _guard.Problem = outage.Message };
                await _guard.RunAsync(
                    stop => retry.RunAsync(async () => result = await read(await RequireDoneAsync(stop), stop), stop),
                    cancellation);
                return result!;
            }
            catch (DamagedBlobException damage) when (repairs == 0)
            {
                await Completion.RequireSameMethodsAsync(backend, id, await RequireDoneAsync(cancellation), cancellation);
                progress.Warn($"{damage.Message} It is being computed again.");
                await StartAsync(cancellation);
                await FollowAsync(cancellation);
            }
        }
    }

    private async Task<FinishedExperiment> ReadAsync(ExperimentState state, CancellationToken cancellation)
    {
        var submission = await backend.Experiments.ReadSubmissionAsync(id, cancellation);
        var finished = await ResultLoader.LoadAsync(backend.Store, submission, state, cancellation);
        return finished with { Submission = await WarnIfWithdrawnAsync(submission, cancellation) };
    }

    private async Task<Submission> WarnIfWithdrawnAsync(Submission submission, CancellationToken cancellation)
    {
        if (!await (await backend.ReadWithdrawnAsync(cancellation)).WasUsedByAsync(submission, cancellation))
        {
            return submission;
        }

        var notice = Notice.WithdrawnSince(id);
        progress.Warn(notice.Message);
        return submission with { Notices = [notice, .. submission.Notices] };
    }

    /// <summary>Makes a call that does no harm twice, and repeats it if a silo is lost on the way.</summary>
    private async Task CallAsync(Func<IExperimentGrain, Task> call, CancellationToken cancellation)
    {
        var grain = await backend.ExperimentAsync(id, cancellation);
        var retry = new Retry(TimeSpan.FromMilliseconds(500), _ => backend.IsCluster) { Repeats = 9, BacksOff = true };
        try
        {
            await _guard.RunAsync(stop => retry.RunAsync(() => call(grain).WaitAsync(stop), stop), cancellation);
        }
        catch (OrleansException refusal)
        {
            throw new StudyFailedException(refusal.Message);
        }
    }

    private async Task<ExperimentState> RequireDoneAsync(CancellationToken cancellation)
    {
        var listed = await ExperimentIds.ReadAsync(backend, id, cancellation);
        var problems = File?.Locate(listed.State.Problems) ?? listed.State.Problems;
        return listed.State.Phase switch
        {
            Phase.Done => listed.State,
            Phase.Refused => throw new InputException(problems),
            Phase.Failed => throw new StudyFailedException(problems),
            _ when listed.IsRunning => throw new StudyFailedException(
                $"Experiment {id} is still running. `biosweep wait {id}{backend.Flags}` follows it."),
            _ => throw new StudyFailedException(
                $"Experiment {id} was {listed.Status}. `biosweep resume {id}{backend.Flags}` goes on from its finished units."),
        };
    }
}
