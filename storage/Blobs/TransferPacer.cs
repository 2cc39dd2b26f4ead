using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Biosweep.Storage.Blobs;

/// <summary>Sizes the write requests that share a connection, so that each ends well within the timeout at any speed.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never used holds nothing to dispose.")]
internal sealed class TransferPacer(TimeSpan timeout)
{
    private const int SmallestBytes = 16 << 10;
    private const int LargestBytes = 8 << 20;

    private readonly SemaphoreSlim _turns = new(8);
    private volatile int _blockBytes = 512 << 10;

    /// <summary>The most that one request should carry now.</summary>
    public int BlockBytes => _blockBytes;

    /// <summary>
    /// Makes a request of this size. False means that it timed out or broke off, and that <see cref="BlockBytes"/> is smaller
    /// now. Only a request of the smallest size fails for good.
    /// </summary>
    public async Task<bool> TrySendAsync(int bytes, Func<CancellationToken, Task> send, CancellationToken cancellation)
    {
        if (bytes <= SmallestBytes)
        {
            var start = Stopwatch.GetTimestamp();
            await send(cancellation);
            Adjust(bytes, Stopwatch.GetElapsedTime(start));
            return true;
        }

        await _turns.WaitAsync(cancellation);
        try
        {
            return bytes <= _blockBytes && await SendInTimeAsync(bytes, send, cancellation);
        }
        catch (Exception fault) when (!cancellation.IsCancellationRequested && AzureCalls.IsTransient(fault))
        {
            Shrink(bytes / 8);
            return false;
        }
        finally
        {
            _turns.Release();
        }
    }

    private async Task<bool> SendInTimeAsync(int bytes, Func<CancellationToken, Task> send, CancellationToken cancellation)
    {
        // The deadline ends the SDK's own retries, which would repeat a request that is too large.
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(timeout);
        var start = Stopwatch.GetTimestamp();
        await send(deadline.Token);
        Adjust(bytes, Stopwatch.GetElapsedTime(start));
        return true;
    }

    private void Adjust(int bytes, TimeSpan taken)
    {
        if (taken > timeout / 4)
        {
            Shrink(bytes / 2);
        }
        else if (taken < timeout / 16 && bytes >= _blockBytes)
        {
            _blockBytes = Math.Min(bytes * 2, LargestBytes);
        }
    }

    private void Shrink(int bytes) => _blockBytes = Math.Max(SmallestBytes, Math.Min(bytes, _blockBytes));
}
