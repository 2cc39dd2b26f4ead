using Biosweep.Grains.Jobs;

namespace Biosweep.Tests.Grains.Jobs;

public sealed class ComputeSlotsTests
{
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(1);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task One_job_borrows_every_idle_slot()
    {
        using var slots = new ComputeSlots(3);
        using var allThere = new Barrier(3);
        var met = 0;

        await slots.RunAsync(
            workers => Loop(workers, 3, _ => Interlocked.Add(ref met, allThere.SignalAndWait(Hang, Token) ? 1 : 0)), Token);

        Assert.Equal(3, met);
    }

    [Fact]
    public async Task Nested_loops_of_many_jobs_do_each_item_once_and_never_exceed_the_slots()
    {
        using var slots = new ComputeSlots(2);
        var (done, running, over) = (new int[6 * 20 * 20], 0, 0);

        await Task.WhenAll(Enumerable.Range(0, 6).Select(job => slots.RunAsync(
            workers => Loop(workers, 20, outer => workers.For(20, inner =>
            {
                Interlocked.Add(ref over, Interlocked.Increment(ref running) > 2 ? 1 : 0);
                Thread.SpinWait(500);
                Interlocked.Increment(ref done[(job * 20 + outer) * 20 + inner]);
                Interlocked.Decrement(ref running);
            })),
            Token)));

        Assert.Equal(0, over);
        Assert.All(done, count => Assert.Equal(1, count));
    }

    [Fact]
    public async Task A_small_job_ends_while_an_endless_one_holds_the_only_slot()
    {
        using var slots = new ComputeSlots(1);
        using var stop = new CancellationTokenSource();
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var endless = slots.RunAsync(
            workers => Loop(workers, int.MaxValue, _ =>
            {
                started.TrySetResult();
                Thread.SpinWait(1000);
            }),
            stop.Token);
        await started.Task;

        Assert.Equal(7, await slots.RunAsync(_ => 7, Token).WaitAsync(Hang, Token));
        Assert.False(endless.IsCompleted);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => endless);
    }

    [Fact]
    public async Task A_fault_in_any_item_reaches_the_caller_and_frees_the_slots()
    {
        using var slots = new ComputeSlots(2);
        for (var round = 0; round < 3; round++)
        {
            await Assert.ThrowsAsync<DivideByZeroException>(
                () => slots.RunAsync(workers => Loop(workers, 50, i => _ = 1 / (i - 30)), Token).WaitAsync(Hang, Token));
        }
    }

    private static bool Loop(Biosweep.Learning.Workers workers, int count, Action<int> body)
    {
        workers.For(count, body);
        return true;
    }
}
