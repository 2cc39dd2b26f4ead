using System.Threading.Channels;
using Biosweep.Studies;

namespace Biosweep.Grains.Jobs;

/// <summary>
/// Keeps every silo's slots full from one queue of numbered jobs. Each slot has consumers that take the next job when they are
/// free, so a fast silo does more and a new one starts at once. It runs on a grain's scheduler, so it needs no locks.
/// </summary>
internal sealed class Dispatcher(TimeProvider time)
{
    /// <summary>How often a job that throws is tried.</summary>
    public const int Attempts = 3;

    /// <summary>A job that takes its silo down, by exhausting its memory say, must not take down all the others.</summary>
    public const int MostSilosLost = 10;

    /// <summary>How long the jobs wait while no silo offers a slot. A silo drains in less.</summary>
    public static readonly TimeSpan NoSiloLimit = TimeSpan.FromMinutes(1);

    private static readonly TimeSpan MembershipPeriod = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    private readonly Channel<Job> _queue = Channel.CreateUnbounded<Job>();
    private readonly TaskCompletionSource _ended = new();
    private int _unsettled;
    private int _consumers;

    /// <summary>Above 1, a slot's next job is read from the store while this one is computed.</summary>
    public int ConsumersPerSlot { get; init; } = 1;

    /// <summary>The silos that are in the cluster now.</summary>
    public required Func<IEnumerable<SiloAddress>> Silos { get; init; }

    /// <summary>How many slots a silo offers. One that offers none is not asked again.</summary>
    public required Func<SiloAddress, CancellationToken, Task<int>> Slots { get; init; }

    /// <summary>Runs a job on a silo. Gives null if the silo did not answer.</summary>
    public required Func<SiloAddress, int, CancellationToken, Task<JobOutcome?>> Run { get; init; }

    /// <summary>What to say when no silo offers a slot.</summary>
    public required string NoSiloMessage { get; init; }

    /// <summary>Is given each job's last outcome, once. What it throws ends the dispatch.</summary>
    public required Action<int, JobOutcome> Settled { get; init; }

    /// <summary>Is given the reason whenever jobs are held up, and null when one has settled.</summary>
    public Action<string?>? Waiting { get; init; }

    /// <summary>Whether its jobs count in the metrics, which are of fitting alone.</summary>
    public bool IsMetered { get; init; }

    /// <exception cref="StudyFailedException">No silo takes the jobs.</exception>
    public async Task RunAsync(IReadOnlyCollection<int> jobs, CancellationToken cancellation)
    {
        _unsettled = jobs.Count;
        foreach (var number in jobs)
        {
            Enqueue(new(number));
        }

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            var (asked, lastServed) = (new HashSet<SiloAddress>(), time.GetTimestamp());
            while (_unsettled > 0 && !_ended.Task.IsCompleted)
            {
                lastServed = _consumers > 0 ? time.GetTimestamp() : lastServed;
                ReportNoSilo(time.GetElapsedTime(lastServed));
                foreach (var silo in Silos().Where(asked.Add))
                {
                    EndOnFault(AddConsumersAsync(silo, stop.Token));
                }

                await Task.WhenAny(_ended.Task, Task.Delay(MembershipPeriod, time, cancellation));
                cancellation.ThrowIfCancellationRequested();
            }

            _ended.TrySetResult();
            await _ended.Task;
        }
        finally
        {
            _ended.TrySetResult();
            _queue.Writer.Complete();
            CountQueued(-_queue.Reader.Count);
            await stop.CancelAsync();
        }
    }

    private void ReportNoSilo(TimeSpan waited)
    {
        if (waited > NoSiloLimit)
        {
            throw new StudyFailedException(NoSiloMessage);
        }

        if (waited > 2 * RetryDelay)
        {
            Waiting?.Invoke(NoSiloMessage);
        }
    }

    private async Task AddConsumersAsync(SiloAddress silo, CancellationToken stop)
    {
        for (var left = ConsumersPerSlot * await Slots(silo, stop); left > 0; left--)
        {
            _consumers++;
            EndOnFault(ConsumeAsync(silo, stop));
        }
    }

    private async Task ConsumeAsync(SiloAddress silo, CancellationToken stop)
    {
        while (await _queue.Reader.WaitToReadAsync(CancellationToken.None) && !_ended.Task.IsCompleted)
        {
            if (!_queue.Reader.TryRead(out var job))
            {
                continue;
            }

            CountQueued(-1);
            var outcome = job.SilosLost < MostSilosLost
                ? await Run(silo, job.Number, stop)
                : new(JobStatus.Failed, $"{MostSilosLost} silos were lost while they worked on it, perhaps for want of memory.")
                {
                    IsMachineFault = true,
                };
            if (_ended.Task.IsCompleted)
            {
                return;
            }

            if (outcome is null or { Status: JobStatus.Later })
            {
                Waiting?.Invoke(outcome is null ? "A silo does not answer." : outcome.Reason);
                Requeue(job);
                await Task.Delay(RetryDelay, time, stop);
                if (await Slots(silo, stop) == 0)
                {
                    job.SilosLost += outcome is null ? 1 : 0;
                    _consumers--;
                    return;
                }
            }
            else if (outcome.Status == JobStatus.Failed && ++job.Failures < Attempts)
            {
                Requeue(job);
            }
            else
            {
                Waiting?.Invoke(null);
                Settled(job.Number, outcome);
                if (--_unsettled == 0)
                {
                    _ended.SetResult();
                }
            }
        }
    }

    private void Requeue(Job job)
    {
        Telemetry.JobsRetried.Add(IsMetered ? 1 : 0);
        Enqueue(job);
    }

    private void Enqueue(Job job) => CountQueued(_queue.Writer.TryWrite(job) ? 1 : 0);

    private void CountQueued(int change) => Telemetry.JobsQueued.Add(IsMetered ? change : 0);

    // Consumers are not awaited, since one may be stuck on a silent silo.
    private void EndOnFault(Task consumer) => consumer.ContinueWith(
        faulted => _ended.TrySetException(faulted.Exception!.InnerExceptions),
        CancellationToken.None,
        TaskContinuationOptions.OnlyOnFaulted,
        TaskScheduler.Current);

    private sealed class Job(int number)
    {
        public int Number => number;

        public int Failures { get; set; }

        public int SilosLost { get; set; }
    }
}
