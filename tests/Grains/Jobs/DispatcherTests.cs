using System.Net;
using Biosweep.Grains.Jobs;
using Biosweep.Studies;
using Microsoft.Extensions.Time.Testing;

namespace Biosweep.Tests.Grains.Jobs;

public sealed class DispatcherTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly SteppedScheduler _scheduler = new();

    // Each silo's slots, by its port.
    private readonly Dictionary<int, int> _slots = [];
    private readonly Dictionary<int, JobOutcome> _settled = [];
    private string? _waiting;

    [Fact]
    public async Task Slots_stay_full_and_a_new_silo_takes_work_at_once()
    {
        _slots[1] = 2;
        var dispatch = Start(10, async (_, _) =>
        {
            await Task.Delay(TimeSpan.FromSeconds(10), _time);
            return new(JobStatus.Computed);
        });

        Advance(11);
        Assert.Equal(2, _settled.Count);
        _slots[2] = 6;
        Advance(11);

        Assert.Equal(10, _settled.Count);
        await EndAsync(dispatch);
    }

    [Fact]
    public async Task A_declined_job_goes_to_another_silo()
    {
        (_slots[1], _slots[2]) = (1, 1);
        var dispatch = Start(3, (silo, _) =>
        {
            _slots[1] = 0;
            return Task.FromResult<JobOutcome?>(silo == 1 ? JobOutcome.Declined : new(JobStatus.Computed));
        });

        await EndAsync(dispatch);

        Assert.Equal(0, _slots[1]);
        Assert.Equal([JobStatus.Computed, JobStatus.Computed, JobStatus.Computed], _settled.Values.Select(job => job.Status));
    }

    [Fact]
    public async Task When_no_silo_takes_the_jobs_it_says_so_and_then_fails()
    {
        _slots[1] = 0;
        var dispatch = Start(1, (_, _) => throw new InvalidOperationException("No job may be sent."));

        Advance(Dispatcher.NoSiloLimit.TotalSeconds - 1);
        Assert.Equal(("No silo.", false), (_waiting, dispatch.IsCompleted));
        Advance(2);

        Assert.Equal("No silo.", (await Assert.ThrowsAsync<StudyFailedException>(() => EndAsync(dispatch))).Problems[0].Message);
    }

    [Fact]
    public async Task A_job_that_is_put_off_says_why_and_loses_no_attempt()
    {
        (_slots[1], var outcome) = (1, new JobOutcome(JobStatus.Later, "The store is away."));
        var dispatch = Start(1, (_, _) => Task.FromResult<JobOutcome?>(outcome));

        Advance(300);
        Assert.Equal("The store is away.", _waiting);
        outcome = new(JobStatus.Computed);
        Advance(2);

        Assert.Equal((null, JobStatus.Computed), (_waiting, _settled[0].Status));
        await EndAsync(dispatch);
    }

    [Fact]
    public async Task A_job_that_takes_its_silos_down_is_given_up_on()
    {
        _slots[1] = 1;
        var dispatch = Start(1, (silo, _) =>
        {
            (_slots[silo], _slots[silo + 1]) = (0, 1);
            return Task.FromResult<JobOutcome?>(null);
        });

        Advance(60);

        Assert.Equal((JobStatus.Failed, true), (_settled[0].Status, _settled[0].IsMachineFault));
        Assert.InRange(_slots.Count, Dispatcher.MostSilosLost, 2 * Dispatcher.MostSilosLost);
        await EndAsync(dispatch);
    }

    private Task Start(int jobs, Func<int, int, Task<JobOutcome?>> run)
    {
        var dispatcher = new Dispatcher(_time)
        {
            Silos = () => [.. _slots.Keys.Select(port => SiloAddress.New(IPAddress.Loopback, port, 1))],
            Slots = (silo, _) => Task.FromResult(_slots[silo.Endpoint.Port]),
            Run = (silo, job, _) => run(silo.Endpoint.Port, job),
            NoSiloMessage = "No silo.",
            Settled = _settled.Add,
            Waiting = reason => _waiting = reason,
        };
        return new TaskFactory(_scheduler)
            .StartNew(() => dispatcher.RunAsync([.. Enumerable.Range(0, jobs)], CancellationToken.None))
            .Unwrap();
    }

    private void Advance(double seconds)
    {
        for (var step = 0; step < 4 * seconds; step++)
        {
            _scheduler.RunAll();
            _time.Advance(TimeSpan.FromSeconds(0.25));
        }

        _scheduler.RunAll();
    }

    private async Task EndAsync(Task dispatch)
    {
        await Processes.UntilAsync("the dispatch ends", () =>
        {
            _scheduler.RunAll();
            return dispatch.IsCompleted;
        });
        await dispatch;
    }

    /// <summary>Runs tasks one at a time, as a grain's scheduler does, and only when the test says.</summary>
    private sealed class SteppedScheduler : TaskScheduler
    {
        private readonly System.Collections.Concurrent.ConcurrentQueue<Task> _tasks = [];

        public void RunAll()
        {
            while (_tasks.TryDequeue(out var task))
            {
                TryExecuteTask(task);
            }
        }

        protected override IEnumerable<Task> GetScheduledTasks() => _tasks;

        protected override void QueueTask(Task task) => _tasks.Enqueue(task);

        protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;
    }
}
