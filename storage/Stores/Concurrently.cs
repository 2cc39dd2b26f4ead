namespace Biosweep.Storage.Stores;

/// <summary>Works through many blobs or files, a few at a time.</summary>
internal static class Concurrently
{
    /// <summary>The results in the order of the items. The first failure stops the rest.</summary>
    public static async Task<TResult[]> MapAsync<TItem, TResult>(
        IReadOnlyList<TItem> items, int atOnce, Func<TItem, Task<TResult>> map, CancellationToken cancellation)
        where TResult : class?
    {
        var results = new TResult[items.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = atOnce, CancellationToken = cancellation };
        await Parallel.ForAsync(0, items.Count, options, async (i, _) => results[i] = await map(items[i]));
        return results;
    }
}
