using System.Net;
using System.Net.Sockets;
using Biosweep.Grains.Jobs;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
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
        var port = Choose("--port", node.Address, node.Port, NodeOptions.UsualPort);
        var gatewayPort = Choose("--gateway-port", node.Address, node.GatewayPort, NodeOptions.UsualGatewayPort);
        var healthPort = Choose("--health-port", node.Address, node.HealthPort, NodeOptions.UsualHealthPort);
        using var host = Build(cluster, store, node, port, gatewayPort);
        var jobs = host.Services.GetRequiredService<JobRegistry>();
        var logger = host.Services.GetRequiredService<ILoggerFactory>().CreateLogger("Biosweep.Silo");

        var joined = false;
        using var health = new HealthEndpoint(new(node.Address, healthPort), () => Volatile.Read(ref joined) && !jobs.IsDraining);
        await host.StartAsync(stop);
        Volatile.Write(ref joined, true);
        logger.SiloReady(node.Address, port, gatewayPort, healthPort, node.Slots);
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        logger.SiloDraining();
        using var drained = new CancellationTokenSource(NodeOptions.DrainTime);
        await jobs.DrainAsync(drained.Token);
        using var left = new CancellationTokenSource(TimeSpan.FromSeconds(8));
        await host.StopAsync(left.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        logger.SiloLeft();
    }

    private static IHost Build(ClusterSettings cluster, IStore store, NodeOptions node, int port, int gatewayPort)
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
                .ConfigureEndpoints(node.Address, port, gatewayPort)
                .UseAzureStorageClustering(options => options.TableServiceClient = cluster.Tables())
                .UseAzureTableReminderService(options => options.TableServiceClient = cluster.Tables())
                .AddGrains(store, node.Slots);
            if (cluster.Tls is { } tls)
            {
                silo.UseTls(tls.Configure);
            }
        });
        builder.Services.AddSingleton<Waker>().AddHostedService<WakeOnMembershipChange>();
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

    private static int Choose(string option, IPAddress address, int? given, int usual) =>
        FreePort(address, given ?? usual) ?? (given is null ? FreePort(address, 0) : null)
        ?? throw new InputException(
            option, $"Port {given ?? usual} of {address} is taken, or that is not an address of this machine.");

    private static int? FreePort(IPAddress address, int port)
    {
        try
        {
            using var probe = new TcpListener(address, port);
            probe.Start();
            return ((IPEndPoint)probe.LocalEndpoint).Port;
        }
        catch (SocketException)
        {
            return null;
        }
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
