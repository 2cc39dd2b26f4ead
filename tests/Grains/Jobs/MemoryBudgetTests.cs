using Biosweep.Grains.Jobs;

namespace Biosweep.Tests.Grains.Jobs;

public sealed class MemoryBudgetTests
{
    private const long Megabyte = 1 << 20;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Work_waits_for_memory_but_the_small_never_does_and_the_huge_is_not_refused()
    {
        using var budget = new MemoryBudget(100 * Megabyte);
        var (release, started) = (new TaskCompletionSource<int>(), new List<long>());

        Task[] all = [.. ((long[])[40, 40, 5000, 1]).Select(megabytes => budget.RunAsync(
            megabytes * Megabyte,
            () =>
            {
                started.Add(megabytes);
                return release.Task;
            },
            Token))];

        Assert.Equal([40, 40, 1], started);
        release.SetResult(0);
        await Task.WhenAll(all);
        Assert.Equal(5000, started[^1]);
    }
}
