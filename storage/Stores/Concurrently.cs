using Biosweep.Studies;

namespace Biosweep.Storage.Stores;

/// <summary>
/// Works through many blobs or files, a few at a time. The first failure stops the rest. After a fault of the machine, such as a
/// lack of memory, the unfinished items are first tried one at a time.
/// </summary>
internal static class Concurrently
{
    /// <summary>The results in the order of the items.</summary>
    public static async Task<TResult[]> MapAsync<TItem, TResult>(
        IReadOnlyList<TItem> items, int atOnce, Func<TItem, Task<TResult>> map, CancellationToken cancellation)
        where TResult : class?
    {
        var results = new TResult[items.Count];
        await ForAsync(items.Count, atOnce, async i => results[i] = await map(items[i]), cancellation);
        return results;
    }

    public static Task ForEachAsync<TItem>(
        IReadOnlyList<TItem> items, int atOnce, Func<TItem, Task> work, CancellationToken cancellation) =>
        ForAsync(items.Count, atOnce, i => work(items[i]), cancellation);

    private static async Task ForAsync(int count, int atOnce, Func<int, Task> work, CancellationToken cancellation)
    {
        var isDone = new bool[count];
        try
        {
            await FinishAsync(atOnce);
        }
        catch (Exception fault) when (MachineFault.IsBehind(fault))
        {
            MachineFault.ReleaseMemory();
            await FinishAsync(1);
        }

        Task FinishAsync(int most) => Parallel.ForAsync(
            0,
            count,
            new ParallelOptions { MaxDegreeOfParallelism = most, CancellationToken = cancellation },
            async (i, _) =>
            {
                await (isDone[i] ? Task.CompletedTask : work(i));
                isDone[i] = true;
            });
    }
}
