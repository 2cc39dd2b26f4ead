using Biosweep.Grains.Jobs;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Biosweep.Tests.Grains.Jobs;

public sealed class JobRegistryTests : IDisposable
{
    private readonly FakeTimeProvider _time = new();
    private readonly TaskCompletionSource<CancellationToken> _lease = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<bool> _result = new();
    private readonly JobRegistry _jobs;

    public JobRegistryTests() => _jobs = new(_time, NullLogger<JobRegistry>.Instance);

    [Fact]
    public async Task A_job_runs_once_for_as_long_as_someone_asks_after_it()
    {
        for (var i = 0; i < 3; i++)
        {
            Assert.Equal(JobStatus.Running, await PollAndWaitAsync());
            _time.Advance(JobRegistry.Lease - 2 * JobRegistry.PollTime);
        }

        var last = PollAsync();
        _result.SetResult(true);

        Assert.Equal(JobStatus.Computed, (await last).Status);
        Assert.False((await _lease.Task).IsCancellationRequested);
    }

    [Fact]
    public async Task A_job_that_nobody_asks_after_is_stopped()
    {
        await PollAndWaitAsync();
        var lease = await _lease.Task;

        _time.Advance(JobRegistry.Lease);

        Assert.True(lease.IsCancellationRequested);
    }

    [Fact]
    public async Task Draining_finishes_what_is_under_way_and_takes_nothing_new()
    {
        var first = PollAsync();
        var drained = _jobs.DrainAsync(TestContext.Current.CancellationToken);

        Assert.Equal(JobStatus.Later, (await PollAsync("another")).Status);
        Assert.False(drained.IsCompleted);
        _result.SetResult(true);
        await drained;
        Assert.Equal(JobStatus.Computed, (await first).Status);
    }

    [Fact]
    public async Task A_job_that_runs_out_of_memory_is_run_again_once_the_others_have_ended()
    {
        var (other, failed) = (PollAsync(), new TaskCompletionSource());
        await _lease.Task;
        var large = _jobs.PollAsync("experiment", "large", (isAlone, _) =>
        {
            failed.TrySetResult();
            return isAlone ? Task.FromResult(_result.Task.IsCompleted) : throw new InsufficientMemoryException();
        });

        await failed.Task;
        _result.SetResult(true);

        Assert.Equal((JobStatus.Computed, JobStatus.Computed), ((await other).Status, (await large).Status));
    }

    public void Dispose() => _jobs.Dispose();

    // A second start would throw, and so fail the job.
    private Task<JobOutcome> PollAsync(string name = "job") => _jobs.PollAsync("experiment", name, (_, lease) =>
    {
        _lease.SetResult(lease);
        return _result.Task.WaitAsync(lease);
    });

    private async Task<JobStatus> PollAndWaitAsync()
    {
        var poll = PollAsync();
        _time.Advance(JobRegistry.PollTime);
        return (await poll).Status;
    }
}
