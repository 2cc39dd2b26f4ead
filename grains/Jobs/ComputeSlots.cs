using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Biosweep.Learning;

namespace Biosweep.Grains.Jobs;

/// <summary>
/// Caps a silo's CPU work, so that it keeps answering probes. A job takes one slot and borrows idle ones for its loops,
/// so one large job fills the machine. While others wait it takes turns with them, so a small study never waits for a large one.
/// </summary>
internal sealed class ComputeSlots : IDisposable
{
    private static readonly TimeSpan TimeSlice = TimeSpan.FromMilliseconds(200);

    // Serves asynchronous waiters in order of arrival.
    private readonly SemaphoreSlim _free;
    private int _waiting;

    public ComputeSlots(int count)
    {
        Count = count;
        _free = new(count);
        Telemetry.Slots.Add(count);

        // Slots run on the pool's threads, which must not leave Orleans short of them.
        ThreadPool.GetMinThreads(out var threads, out var ports);
        ThreadPool.SetMinThreads(Math.Max(threads, Environment.ProcessorCount + 2 * count + 2), ports);
    }

    public int Count { get; }

    private bool HasWaiters => Volatile.Read(ref _waiting) > 0;

    /// <summary>Runs the work in a slot, off the caller's scheduler. Unless it borrows, its loops use that slot alone.</summary>
    public Task<T> RunAsync<T>(Func<Workers, T> work, bool borrows, CancellationToken cancellation) => Task.Run(
        async () =>
        {
            await TakeAsync(cancellation);
            try
            {
                return work(new SlotWorkers(this, borrows, cancellation));
            }
            finally
            {
                Release();
            }
        },
        cancellation);

    public Task<T> RunAsync<T>(Func<Workers, T> work, CancellationToken cancellation) => RunAsync(work, true, cancellation);

    public void Dispose() => Telemetry.Slots.Add(-Count);

    private async Task TakeAsync(CancellationToken cancellation)
    {
        Interlocked.Increment(ref _waiting);
        try
        {
            await _free.WaitAsync(cancellation);
            Telemetry.BusySlots.Add(1);
        }
        finally
        {
            Interlocked.Decrement(ref _waiting);
        }
    }

    private bool TryBorrow()
    {
        var borrowed = _free.CurrentCount > 0 && !HasWaiters && _free.Wait(0);
        if (borrowed)
        {
            Telemetry.BusySlots.Add(1);
        }

        return borrowed;
    }

    private void Release()
    {
        Telemetry.BusySlots.Add(-1);
        _free.Release();
    }

    private sealed class SlotWorkers(ComputeSlots slots, bool borrows, CancellationToken cancellation) : Workers
    {
        private readonly int _owner = Environment.CurrentManagedThreadId;
        private long _sliceStarted = Stopwatch.GetTimestamp();

        internal override void For(int count, Action<int> body)
        {
            var next = 0;
            ExceptionDispatchInfo? fault = null;
            var borrowers = new List<Task>();
            do
            {
                while (borrows
                    && count - Volatile.Read(ref next) > 1 + borrowers.Count(task => !task.IsCompleted) && slots.TryBorrow())
                {
                    borrowers.Add(Task.Run(Help, CancellationToken.None));
                }

                YieldSlot();
            }
            while (Step());

            Task.WaitAll(borrowers, CancellationToken.None);
            fault?.Throw();

            void Help()
            {
                while (!slots.HasWaiters && Step())
                {
                }

                slots.Release();
            }

            bool Step()
            {
                var item = Interlocked.Increment(ref next) - 1;
                if (item >= count || Volatile.Read(ref fault) is not null)
                {
                    return false;
                }

                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    body(item);
                }
                catch (Exception thrown)
                {
                    Interlocked.CompareExchange(ref fault, ExceptionDispatchInfo.Capture(thrown), null);
                }

                return true;
            }
        }

        // Only the job's own thread gives way. Borrowers never block, so waiting for them cannot deadlock.
        private void YieldSlot()
        {
            if (slots.HasWaiters && Environment.CurrentManagedThreadId == _owner
                && Stopwatch.GetElapsedTime(_sliceStarted) > TimeSlice)
            {
                slots.Release();
                slots.TakeAsync(CancellationToken.None).Wait(CancellationToken.None);
                _sliceStarted = Stopwatch.GetTimestamp();
            }
        }
    }
}
