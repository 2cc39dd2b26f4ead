using System.Net;
using Biosweep.Grains.Jobs;
using Biosweep.Silo.Observing;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Biosweep.Silo.Clustered;

/// <summary>One silo of a cluster, from joining to draining.</summary>
internal sealed class ClusterNode(ClusterSettings cluster, IStore store, NodeOptions node)
{
    private const string Joining = "The silo is joining the cluster.";

    private static readonly TimeSpan LeaveTime = TimeSpan.FromSeconds(8);

    private volatile string? _notWorking = Joining;

    /// <summary>Runs until <paramref name="stop"/> is signalled, then lets its jobs finish and leaves the cluster.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        if (!IPAddress.IsLoopback(node.Address) && cluster.Tls is null)
        {
            throw new InputException("--address", "Anyone who can reach a silo can command it, "
                + "so it listens beyond loopback only with mutual TLS. "
                + $"Set {MutualTls.CertificateVariable}, {MutualTls.KeyVariable} and {MutualTls.AuthorityVariable}.");
        }

        await StoredFormat.ClaimAsync(store, stop);
        await cluster.Membership.RequireAsync(stop);
        using var healthPort = BoundPort.Take("--health-port", node.Address, node.HealthPort, NodeOptions.UsualHealthPort);
        using var storage = new StoreMonitor(store);
        using var gauges = new AlertGauges(store, storage, cluster.Tls?.Ends() ?? [], TimeProvider.System);
        await using var health = await HealthEndpoint.StartAsync(
            healthPort, () => storage.Problem is { } outage ? $"The silo is waiting for the storage. {outage}" : _notWorking);
        while (await ServeAsync(healthPort.EndPoint.Port, stop))
        {
            await Retry.WhileUnavailable.RunAsync(() => cluster.Membership.RequireAsync(stop), stop);
        }
    }

    /// <summary>Joins and works. True if the membership was lost, so that it has to join again as a new silo.</summary>
    private async Task<bool> ServeAsync(int healthPort, CancellationToken stop)
    {
        using var port = BoundPort.Take("--port", node.Address, node.Port, NodeOptions.UsualPort);
        using var gatewayPort = BoundPort.Take("--gateway-port", node.Address, node.GatewayPort, NodeOptions.UsualGatewayPort);
        using var host = SiloHost.Build(cluster, store, node, port, gatewayPort);
        var jobs = host.Services.GetRequiredService<JobRegistry>();
        var logger = host.Services.GetRequiredService<ILoggerFactory>().CreateLogger("Biosweep.Silo");

        // Made now rather than at the first job, so that an idle silo's slots are counted.
        var slots = host.Services.GetRequiredService<ComputeSlots>();
        await host.StartAsync(stop);
        _notWorking = null;
        logger.SiloReady(node.Address, port.EndPoint.Port, gatewayPort.EndPoint.Port, healthPort, slots.Count);
        await cluster.Membership.UntilLostAsync(host.Services, node.ProbePeriod, stop)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!stop.IsCancellationRequested)
        {
            // There is no cluster to leave in order, and finished work is in the store.
            _notWorking = Joining;
            logger.MembershipLost();
            var now = new CancellationToken(canceled: true);
            await jobs.DrainAsync(now);
            await host.StopAsync(now).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return true;
        }

        _notWorking = "The silo is draining.";
        logger.SiloDraining();
        using var drained = new CancellationTokenSource(NodeOptions.DrainTime);
        await jobs.DrainAsync(drained.Token);
        using var left = new CancellationTokenSource(LeaveTime);
        await host.StopAsync(left.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        logger.SiloLeft();
        return false;
    }
}
