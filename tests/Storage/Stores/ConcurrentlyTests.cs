using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Storage.Stores;

public sealed class ConcurrentlyTests
{
    [Fact]
    public async Task Items_that_do_not_fit_in_memory_together_are_done_one_at_a_time()
    {
        var (running, clash) = (0, new TaskCompletionSource());

        var results = await Concurrently.MapAsync<string, string>(["a", "b", "c", "d"], 3, MapAsync, CancellationToken.None);

        Assert.Equal(["aa", "bb", "cc", "dd"], results);

        async Task<string> MapAsync(string item)
        {
            var fits = Interlocked.Increment(ref running) == 1;
            await (fits ? clash.Task : Task.FromResult(clash.TrySetResult()));
            Interlocked.Decrement(ref running);
            return fits ? item + item : throw new InsufficientMemoryException();
        }
    }
}
