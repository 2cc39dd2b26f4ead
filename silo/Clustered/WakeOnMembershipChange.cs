using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Biosweep.Silo.Clustered;

/// <summary>Wakes the experiments when this silo starts, and whenever another comes or goes.</summary>
internal sealed class WakeOnMembershipChange(
    Waker waker, IClusterMembershipService membership, IGrainFactory grains, ILogger<Waker> logger)
    : BackgroundService
{
    private const int Attempts = 10;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var _ in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            // Not awaited: a call to a silo that has just died hangs until the next change says so.
            WakeAsync(stoppingToken).Ignore();
        }
    }

    private async Task WakeAsync(CancellationToken stop)
    {
        for (var attempt = 1; attempt <= Attempts; attempt++)
        {
            try
            {
                await Task.WhenAll(waker.WakeAllAsync(stop), grains.GetGrain<IWatchdogGrain>(0).Arm());
                return;
            }
            catch (Exception fault) when (!stop.IsCancellationRequested)
            {
                logger.WakingFailed(fault.GetType().Name);
                await Task.Delay(TimeSpan.FromSeconds(attempt), stop);
            }
        }
    }
}
