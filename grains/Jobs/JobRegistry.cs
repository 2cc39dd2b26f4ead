using System.Threading.RateLimiting;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Microsoft.Extensions.Logging;

namespace Biosweep.Grains.Jobs;

/// <summary>
/// The jobs on this silo. The first call that names a job starts it; later ones renew its lease and collect its outcome.
/// </summary>
internal sealed class JobRegistry(TimeProvider time, ILogger<JobRegistry> logger) : IDisposable
{
    /// <summary>How long a call waits for its job before it answers that the job is running.</summary>
    public static readonly TimeSpan PollTime = TimeSpan.FromSeconds(2);

    /// <summary>A job that nobody asks after for so long is stopped. An experiment moves to another silo in less.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(45);

    private const int AllPermits = 1 << 16;

    private readonly Dictionary<JobName, Job> _jobs = [];

    // A job takes one permit, or all of them to run alone.
    private readonly ConcurrencyLimiter _permits = new(new() { PermitLimit = AllPermits, QueueLimit = int.MaxValue });

    public bool IsDraining { get; private set; }

    /// <param name="experiment">Whose job it is.</param>
    /// <param name="name">Which of that experiment's jobs; it goes into logs.</param>
    /// <param name="work">Runs off the caller's scheduler.</param>
    public async Task<JobOutcome> PollAsync(string experiment, string name, JobWork work)
    {
        var key = new JobName(experiment, name);
        Job? job;
        lock (_jobs)
        {
            if (!_jobs.TryGetValue(key, out job))
            {
                if (IsDraining)
                {
                    return new(JobStatus.Later);
                }

                var lease = new CancellationTokenSource(Lease, time);
                _jobs[key] = job = new(Task.Run(() => RunAsync(key, work, lease.Token)), lease);
                lease.Token.Register(() => Forget(key, job));
            }

            job.Lease.CancelAfter(Lease);
        }

        await ((Task)job.Outcome).WaitAsync(PollTime, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!job.Outcome.IsCompleted)
        {
            return new(JobStatus.Running);
        }

        Forget(key, job);
        return await job.Outcome;
    }

    /// <summary>Stops the experiment's jobs.</summary>
    public void Cancel(string experiment)
    {
        foreach (var job in Snapshot(key => key.Experiment == experiment))
        {
            job.Lease.Cancel();
        }
    }

    /// <summary>Takes no more jobs, and lets those under way finish until <paramref name="deadline"/> is signalled.</summary>
    public async Task DrainAsync(CancellationToken deadline)
    {
        lock (_jobs)
        {
            IsDraining = true;
        }

        var jobs = Snapshot(_ => true);
        Task finished = Task.WhenAll(jobs.Select(job => job.Outcome));
        await finished.WaitAsync(deadline).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        foreach (var job in jobs.Where(job => !job.Outcome.IsCompleted))
        {
            await job.Lease.CancelAsync();
        }
    }

    public void Dispose() => _permits.Dispose();

    private async Task<bool> RetryAloneAsync(JobWork work, CancellationToken lease)
    {
        try
        {
            using var shared = await _permits.AcquireAsync(1, lease);
            return await work(isAlone: false, lease);
        }
        catch (Exception fault) when (MachineFault.IsBehind(fault))
        {
            using var exclusive = await _permits.AcquireAsync(AllPermits, lease);
            MachineFault.ReleaseMemory();
            return await work(isAlone: true, lease);
        }
    }

    private async Task<JobOutcome> RunAsync(JobName key, JobWork work, CancellationToken lease)
    {
        try
        {
            return new(await RetryAloneAsync(work, lease) ? JobStatus.Computed : JobStatus.Reused);
        }
        catch (Exception fault) when (fault is StoreUnavailableException || lease.IsCancellationRequested)
        {
            return new(JobStatus.Later, (fault as StoreUnavailableException)?.Message);
        }
        catch (DamagedBlobException damage)
        {
            logger.InputDamaged(key.Name, key.Experiment, damage.Message);
            return new(JobStatus.DamagedInput, damage.Message);
        }
        catch (NewerFormatException newer)
        {
            return new(JobStatus.NewerFormat, newer.Message);
        }
        catch (Exception fault)
        {
            // A stored file that cannot be made again, such as a study's own table, fails the study and not just this job.
            logger.JobThrew(key.Name, key.Experiment, fault);
            return fault is not StoreException && MachineFault.IsBehind(fault)
                ? new(JobStatus.Failed, MachineFault.Describe(fault)) { IsMachineFault = true }
                : new(JobStatus.Failed, fault.Message) { IsMachineFault = fault is StoreException or StudyFailedException };
        }
    }

    private Job[] Snapshot(Func<JobName, bool> wanted)
    {
        lock (_jobs)
        {
            return [.. _jobs.Keys.Where(wanted).Select(key => _jobs[key])];
        }
    }

    private void Forget(JobName key, Job job)
    {
        lock (_jobs)
        {
            job.Lease.CancelAfter(Timeout.InfiniteTimeSpan);
            if (_jobs.GetValueOrDefault(key) == job)
            {
                _jobs.Remove(key);
            }
        }
    }

    private sealed record JobName(string Experiment, string Name);

    private sealed record Job(Task<JobOutcome> Outcome, CancellationTokenSource Lease);
}

/// <summary>Stores a job's result, and says whether it had to compute it.</summary>
/// <param name="isAlone">Whether this is the second try after a fault of the machine, which should use one thread.</param>
/// <param name="lease">Stops it.</param>
internal delegate Task<bool> JobWork(bool isAlone, CancellationToken lease);
