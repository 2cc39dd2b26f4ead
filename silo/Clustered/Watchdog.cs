using Biosweep.Grains.Experiments;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Biosweep.Silo.Clustered;

/// <summary>
/// Calls every unfinished experiment, since only a call brings back a grain whose silo has died. It does so when this silo
/// starts, when another comes or goes, and once a minute in case those calls failed.
/// </summary>
internal sealed class Watchdog(
    IStore store, IGrainFactory grains, IClusterMembershipService membership, TimeProvider time, ILogger<Watchdog> logger)
    : BackgroundService
{
    public static readonly TimeSpan Period = TimeSpan.FromMinutes(1);

    private readonly Retry _retry = new(TimeSpan.FromSeconds(1), _ => true)
    {
        Repeats = 9,
        BacksOff = true,
        OnRetry = fault => logger.WakingFailed(fault.GetType().Name),
        Time = time,
    };

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using var timer = time.CreateTimer(_ => Wake(), state: null, Period, Period);
        await foreach (var _ in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            Wake();
        }

        // Not awaited: a call to a silo that has just died hangs until the next change of membership.
        void Wake() => _retry.RunAsync(() => WakeAllAsync(stoppingToken), stoppingToken).Ignore();
    }

    private async Task WakeAllAsync(CancellationToken cancellation)
    {
        var unfinished = await new ExperimentStore(store).ListUnfinishedAsync(cancellation);
        await Task.WhenAll(unfinished.Select(id => grains.GetGrain<IExperimentGrain>(id).Wake()));
    }
}
