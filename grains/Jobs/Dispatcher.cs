using System.Threading.Channels;

namespace Biosweep.Grains.Jobs;

/// <summary>
/// Keeps every silo's slots full from one queue of numbered jobs. Each slot has lanes that take the next job when they are free,
/// so a fast silo does more and a new one starts at once. It runs on the experiment grain's scheduler, and so needs no locks.
/// </summary>
internal sealed class Dispatcher(WorkerPool pool)
{
    /// <summary>How often a job that throws is tried.</summary>
    public const int Attempts = 3;

    // A job that takes its silo down, by exhausting its memory say, must not go on to take down all the others.
    private const int SiloLosses = 10;

    private static readonly TimeSpan Muster = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly Channel<Job> _queue = Channel.CreateUnbounded<Job>();
    private readonly TaskCompletionSource _ended = new();
    private int _unsettled;

    /// <summary>Above 1, a slot's next job is read from the store while this one is computed.</summary>
    public int LanesPerSlot { get; init; } = 1;

    /// <summary>Starts a job on a silo, or asks after it.</summary>
    public required Func<SiloAddress, int, Task<JobOutcome>> Poll { get; init; }

    /// <summary>Hears each job's last outcome, once. What it throws ends the dispatch.</summary>
    public required Action<int, JobOutcome> Settled { get; init; }

    /// <summary>Hears of each change in the queue's length.</summary>
    public Action<int>? Queued { get; init; }

    public Action? Retried { get; init; }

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
            var staffed = new HashSet<SiloAddress>();
            while (_unsettled > 0 && !_ended.Task.IsCompleted)
            {
                foreach (var silo in pool.Active.Where(staffed.Add))
                {
                    Guard(StaffAsync(silo, stop.Token));
                }

                await Task.WhenAny(_ended.Task, Task.Delay(Muster, cancellation));
                cancellation.ThrowIfCancellationRequested();
            }

            _ended.TrySetResult();
            await _ended.Task;
        }
        finally
        {
            _ended.TrySetResult();
            _queue.Writer.Complete();
            Queued?.Invoke(-_queue.Reader.Count);
            await stop.CancelAsync();
        }
    }

    private async Task StaffAsync(SiloAddress silo, CancellationToken stop)
    {
        for (var lanes = LanesPerSlot * await pool.AwaitSlotsAsync(silo, stop); lanes > 0; lanes--)
        {
            Guard(RunLaneAsync(silo, stop));
        }
    }

    private async Task RunLaneAsync(SiloAddress silo, CancellationToken stop)
    {
        while (await _queue.Reader.WaitToReadAsync(CancellationToken.None) && !_ended.Task.IsCompleted)
        {
            if (!_queue.Reader.TryRead(out var job))
            {
                continue;
            }

            Queued?.Invoke(-1);
            var outcome = job.SiloLosses < SiloLosses
                ? await pool.FollowAsync(silo, () => Poll(silo, job.Number), stop)
                : new(JobStatus.Failed, $"{SiloLosses} silos were lost while they worked on it.");
            if (outcome is null or { Status: JobStatus.Later })
            {
                Requeue(job);
                await Task.Delay(Pause, stop);
                if (await pool.AwaitSlotsAsync(silo, stop) == 0)
                {
                    job.SiloLosses += outcome is null ? 1 : 0;
                    return;
                }
            }
            else if (outcome.Status == JobStatus.Failed && ++job.Failures < Attempts)
            {
                Requeue(job);
            }
            else if (!_ended.Task.IsCompleted)
            {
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
        Retried?.Invoke();
        Enqueue(job);
    }

    private void Enqueue(Job job)
    {
        if (_queue.Writer.TryWrite(job))
        {
            Queued?.Invoke(1);
        }
    }

    // Lanes are not awaited, since one may be stuck on a silent silo; a fault in any of them still ends the dispatch.
    private void Guard(Task lane) => lane.ContinueWith(
        faulted => _ended.TrySetException(faulted.Exception!.InnerExceptions),
        CancellationToken.None,
        TaskContinuationOptions.OnlyOnFaulted,
        TaskScheduler.Current);

    private sealed class Job(int number)
    {
        public int Number => number;

        public int Failures { get; set; }

        public int SiloLosses { get; set; }
    }
}
