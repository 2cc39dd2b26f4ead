using Microsoft.Extensions.Caching.Memory;

namespace Biosweep.Hub.Actions;

/// <summary>
/// What pages have read lately, in memory and within a bound. It decides no access: an action looks here only after the store has
/// shown, in the same request, that the caller may see the thing and that it is not withdrawn.
/// </summary>
internal sealed class ReadCache : IDisposable
{
    private static readonly long MostBytes = Math.Min(1L << 30, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4);
    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(15);

    private readonly MemoryCache _entries = new(new MemoryCacheOptions { SizeLimit = MostBytes, TrackStatistics = true });

    /// <param name="key">All that the value depends on. It is compared by value.</param>
    /// <param name="read">Makes the value if it is not here.</param>
    /// <param name="bytes">About its size.</param>
    public async Task<T> GetAsync<T>(object key, Func<Task<T>> read, Func<T, long> bytes)
    {
        if (_entries.TryGetValue((typeof(T), key), out T? known))
        {
            return known!;
        }

        var value = await read();
        var size = bytes(value) + 1000;

        // A full cache would refuse the new entry, which is the one most likely to be asked for next.
        while (size <= MostBytes && _entries.GetCurrentStatistics()!.CurrentEstimatedSize + size > MostBytes)
        {
            _entries.Compact(_entries.Count > 4 ? 0.25 : 1);
        }

        return _entries.Set((typeof(T), key), value, new MemoryCacheEntryOptions { Size = size, SlidingExpiration = Idle });
    }

    public void Dispose() => _entries.Dispose();
}
