using System.Diagnostics;
using System.Security.Cryptography;
using Biosweep.Storage.Stores;

namespace Biosweep.Storage.Datasets;

/// <summary>
/// Keeps a prune from deleting a recording that is about to be used. A prune takes this lock and then reads what is in use; an
/// upload or a run writes down what it needs and then waits for the lock to go. So one of the two always sees the other.
/// </summary>
internal static class PruneLock
{
    /// <summary>A lock this old was left by a killed prune, even if the clocks differ.</summary>
    public static readonly TimeSpan Abandoned = TimeSpan.FromHours(1);

    private static readonly TimeSpan Lease = TimeSpan.FromMinutes(2);

    /// <summary>Does the work while holding the lock in these containers, and stops it if the lock cannot be renewed.</summary>
    public static async Task<T> HoldAsync<T>(
        IStore store, IEnumerable<string> containers, Func<CancellationToken, Task<T>> work, CancellationToken cancellation)
    {
        var id = RandomNumberGenerator.GetHexString(16, lowercase: true);
        string[] keys = [.. containers.Select(container => Keys.Prunes(container) + id)];
        using var held = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Task<T>? working = null;
        try
        {
            do
            {
                var start = Stopwatch.GetTimestamp();
                await Task.WhenAll(keys.Select(key => store.WriteAsync(key, default, Durability.Cached, held.Token)));
                held.CancelAfter(TimeSpan.FromTicks(Math.Max(0, (Lease / 2 - Stopwatch.GetElapsedTime(start)).Ticks)));
                working ??= Task.Run(() => work(held.Token), CancellationToken.None);
            }
            while (await Task.WhenAny(working, Task.Delay(Lease / 8, held.Token)) != working);

            return await working;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new StoreUnavailableException("The storage answered too slowly to prune it safely. Run the command again.");
        }
        finally
        {
            await held.CancelAsync();
            await (working ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.WhenAll(keys.Select(key => store.DeleteAsync(key, CancellationToken.None)))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Returns once no prune holds the container, or its lock has not been renewed for a whole lease.</summary>
    public static async Task WaitAsync(IStore store, string container, Action waiting, CancellationToken cancellation)
    {
        var (prefix, seen, since) = (Keys.Prunes(container), new List<BlobEntry>(), Stopwatch.GetTimestamp());
        while (Stopwatch.GetElapsedTime(since) < Lease)
        {
            var locks = (await store.ListAsync(prefix, cancellation))
                .Where(blob => Keys.IsPlainName(blob.Key[prefix.Length..]) && DateTimeOffset.UtcNow - blob.Written < Abandoned)
                .ToList();
            if (locks.Count == 0)
            {
                return;
            }

            (seen, since) = (locks, locks.SequenceEqual(seen) ? since : Stopwatch.GetTimestamp());
            waiting();
            await Task.Delay(TimeSpan.FromMilliseconds(500), cancellation);
        }
    }
}
