namespace Biosweep.Storage.Stores;

/// <summary>Reads one small blob every few seconds, since a request to a store that hangs takes minutes to fail.</summary>
internal sealed class StoreMonitor : IDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(4);

    private readonly PeriodicTimer _timer = new(Period);
    private volatile string? _problem;

    public StoreMonitor(IStore store) => _ = Task.Run(() => ProbeAsync(store));

    /// <summary>Why the last read failed, or null if it did not.</summary>
    public string? Problem => _problem;

    public void Dispose() => _timer.Dispose();

    private async Task ProbeAsync(IStore store)
    {
        while (await _timer.WaitForNextTickAsync())
        {
            using var deadline = new CancellationTokenSource(Timeout);
            try
            {
                await store.ReadAsync(Keys.Format, 1 << 16, deadline.Token);
                _problem = null;
            }
            catch (Exception fault)
            {
                _problem = fault is StoreException ? fault.Message : "The storage does not answer.";
            }
        }
    }
}
