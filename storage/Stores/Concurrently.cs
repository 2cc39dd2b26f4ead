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
        var next = -1;
        await Task.WhenAll(Enumerable.Range(0, Math.Min(atOnce, items.Count)).Select(_ => Task.Run(WorkAsync, cancellation)));
        return results;

        async Task WorkAsync()
        {
            try
            {
                while (Interlocked.Increment(ref next) is var i && i < items.Count)
                {
                    cancellation.ThrowIfCancellationRequested();
                    results[i] = await map(items[i]);
                }
            }
            catch
            {
                Volatile.Write(ref next, items.Count);
                throw;
            }
        }
    }
}
