using Biosweep.Studies;

namespace Biosweep.Storage.Stores;

/// <summary>Works through many blobs or files, a few at a time.</summary>
internal static class Concurrently
{
    /// <summary>
    /// The results in the order of the items. The first failure stops the rest. After a fault of the machine, such as a lack
    /// of memory, the unfinished items are first tried one at a time.
    /// </summary>
    public static async Task<TResult[]> MapAsync<TItem, TResult>(
        IReadOnlyList<TItem> items, int atOnce, Func<TItem, Task<TResult>> map, CancellationToken cancellation)
        where TResult : class?
    {
        var (results, isDone) = (new TResult[items.Count], new bool[items.Count]);
        try
        {
            await FinishAsync(atOnce);
        }
        catch (Exception fault) when (MachineFault.IsBehind(fault))
        {
            MachineFault.ReleaseMemory();
            await FinishAsync(1);
        }

        return results;

        Task FinishAsync(int most) => Parallel.ForAsync(
            0,
            items.Count,
            new ParallelOptions { MaxDegreeOfParallelism = most, CancellationToken = cancellation },
            async (i, _) => (results[i], isDone[i]) = (isDone[i] ? results[i] : await map(items[i]), true));
    }
}
