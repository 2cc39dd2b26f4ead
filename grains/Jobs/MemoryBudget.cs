using System.Threading.RateLimiting;

namespace Biosweep.Grains.Jobs;

/// <summary>
/// Admits a silo's work by the memory that it expects to need, in order of arrival. Work that needs more than the whole budget
/// runs alone, and borrows the idle slots. So an estimate can delay work, and never refuses it or changes its result.
/// </summary>
internal sealed class MemoryBudget : IDisposable
{
    private const int Megabyte = 1 << 20;
    private const long BytesPerSlot = 256 * Megabyte;

    /// <summary>Work of up to this size never waits, so that a small study is not held up by a large one.</summary>
    public const long Negligible = 16 * Megabyte;

    private readonly int _megabytes;
    private readonly ConcurrencyLimiter _limiter;

    public MemoryBudget(long bytes)
    {
        _megabytes = (int)Math.Clamp(bytes / Megabyte, 1, 1 << 20);
        _limiter = new(new() { PermitLimit = _megabytes, QueueLimit = int.MaxValue });
    }

    /// <summary>The budget of a silo with so many slots: at most half of what the process may use.</summary>
    public static long BytesFor(int slots) => Math.Min(slots * BytesPerSlot, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2);

    /// <summary>Runs the work once so many bytes are free.</summary>
    public async Task<T> RunAsync<T>(long bytes, Func<Task<T>> work, CancellationToken cancellation)
    {
        if (bytes <= Negligible)
        {
            return await work();
        }

        using var lease = await _limiter.AcquireAsync((int)Math.Min(bytes / Megabyte, _megabytes), cancellation);
        return await work();
    }

    public void Dispose() => _limiter.Dispose();
}
