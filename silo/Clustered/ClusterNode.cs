using System.Net;
using Biosweep.Grains.Jobs;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace Biosweep.Silo.Clustered;

/// <summary>One silo of a cluster, from joining to draining.</summary>
internal static class ClusterNode
{
    /// <summary>Runs until <paramref name="stop"/> is signalled, then lets its jobs finish and leaves the cluster.</summary>
    public static async Task RunAsync(ClusterSettings cluster, IStore store, NodeOptions node, CancellationToken stop)
    {
        if (!IPAddress.IsLoopback(node.Address) && cluster.Tls is null)
        {
            throw new InputException("--address", "Anyone who can reach a silo can command it, "
                + "so it listens beyond loopback only with mutual TLS. "
                + $"Set {MutualTls.CertificateVariable}, {MutualTls.KeyVariable} and {MutualTls.AuthorityVariable}.");
        }

        await StoredFormat.ClaimAsync(store, stop);
        await cluster.RequireTablesAsync(stop);
        using var port = BoundPort.Take("--port", node.Address, node.Port, NodeOptions.UsualPort);
        using var gatewayPort = BoundPort.Take("--gateway-port", node.Address, node.GatewayPort, NodeOptions.UsualGatewayPort);
        using var healthPort = BoundPort.Take("--health-port", node.Address, node.HealthPort, NodeOptions.UsualHealthPort);
        using var host = Build(cluster, store, node, port, gatewayPort);
        var jobs = host.Services.GetRequiredService<JobRegistry>();
        var logger = host.Services.GetRequiredService<ILoggerFactory>().CreateLogger("Biosweep.Silo");

        var joined = false;
        using var storage = new StoreMonitor(store);
        await using var health = await HealthEndpoint.StartAsync(healthPort, () =>
            storage.Problem is { } outage ? $"The silo is waiting for the storage. {outage}"
            : !Volatile.Read(ref joined) ? "The silo is joining the cluster."
            : jobs.IsDraining ? "The silo is draining."
            : null);
        await host.StartAsync(stop);
        Volatile.Write(ref joined, true);
        logger.SiloReady(node.Address, port.EndPoint.Port, gatewayPort.EndPoint.Port, healthPort.EndPoint.Port, node.Slots);
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        logger.SiloDraining();
        using var drained = new CancellationTokenSource(NodeOptions.DrainTime);
        await jobs.DrainAsync(drained.Token);
        using var left = new CancellationTokenSource(TimeSpan.FromSeconds(8));
        await host.StopAsync(left.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        logger.SiloLeft();
    }

    private static IHost Build(ClusterSettings cluster, IStore store, NodeOptions node, BoundPort port, BoundPort gatewayPort)
    {
        var builder = CommandHost.CreateBuilder();
        builder.Logging
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddSimpleConsole(line =>
                (line.SingleLine, line.UseUtcTimestamp, line.TimestampFormat) = (true, true, "yyyy-MM-ddTHH:mm:ss.fffZ "));
        builder.Services.AddSingleton<IFatalErrorHandler, ExitOnEviction>();
        builder.UseOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(ClusterSettings.Identify)
                .Configure<ClusterMembershipOptions>(NoticeLossesQuickly)
                .ConfigureEndpoints(node.Address, port.EndPoint.Port, gatewayPort.EndPoint.Port)
                .UseAzureStorageClustering(options => options.TableServiceClient = cluster.Tables())
                .AddGrains(store, node.Slots);
            if (cluster.Tls is { } tls)
            {
                silo.UseTls(tls.Configure);
            }
        });

        // Orleans registers one listener for silos and one for clients, under keys that it keeps to itself.
        foreach (var own in builder.Services.Where(service => service.ServiceType == typeof(IConnectionListenerFactory)).ToList())
        {
            builder.Services.AddKeyedSingleton(own.ServiceKey, BoundPort.Listeners(port, gatewayPort));
        }

        builder.Services.AddHostedService<Watchdog>();
        return builder.Build();
    }

    // By default a lost silo is noticed after 15 s or more, and silos that follow a total loss wait 90 s for the dead.
    private static void NoticeLossesQuickly(ClusterMembershipOptions membership)
    {
        membership.ProbeTimeout = TimeSpan.FromSeconds(1.5);
        membership.MinProbeTimeout = TimeSpan.FromSeconds(1.5);
        membership.MaxProbeTimeout = TimeSpan.FromSeconds(2);
        membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(3);
        membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
    }

    /// <summary>
    /// A silo that the others have given up on must not go on. It ends in order, for its supervisor to start a new one.
    /// </summary>
    private sealed class ExitOnEviction : IFatalErrorHandler
    {
        public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
        {
            Console.Error.WriteLine(
                $"error: This silo cannot go on, and the others take over its work. Start it again. {context}");
            Environment.Exit(1);
        }
    }
}
