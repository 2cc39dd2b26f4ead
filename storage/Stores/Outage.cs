namespace Biosweep.Storage.Stores;

/// <summary>For work that would rather wait for the store than be lost.</summary>
internal static class Outage
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    /// <summary>Repeats the work for as long as the store is away.</summary>
    public static async Task RideOutAsync(
        Func<Task> work, CancellationToken cancellation, Action<StoreUnavailableException>? noticed = null)
    {
        while (true)
        {
            try
            {
                await work();
                return;
            }
            catch (StoreUnavailableException away)
            {
                noticed?.Invoke(away);
                await Task.Delay(Pause, cancellation);
            }
        }
    }
}
