using Biosweep.Silo.Observing;
using Biosweep.Storage.Stores;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace Biosweep.Silo.Clustered;

/// <summary>Sets Orleans up as one silo of a cluster.</summary>
internal static class SiloHost
{
    public static IHost Build(ClusterSettings cluster, IStore store, NodeOptions node, BoundPort port, BoundPort gatewayPort)
    {
        var builder = CommandHost.CreateBuilder();
        builder.Logging.AddErrorStream();
        builder.Services.AddSingleton<IFatalErrorHandler, ExitOnEviction>();
        builder.UseOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(Membership.Identify)
                .Configure<ClusterMembershipOptions>(membership => NoticeLossesQuickly(membership, node))
                .ConfigureEndpoints(node.Address, port.EndPoint.Port, gatewayPort.EndPoint.Port)
                .AddGrains(store, node.Slots);
            cluster.Membership.AddTo(silo);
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
    private static void NoticeLossesQuickly(ClusterMembershipOptions membership, NodeOptions node)
    {
        membership.ProbeTimeout = node.ProbePeriod;
        membership.MinProbeTimeout = node.ProbePeriod;
        membership.MaxProbeTimeout = node.ProbePeriod * 4 / 3;
        membership.IAmAliveTablePublishTimeout = node.ProbePeriod * 2;
        membership.TableRefreshTimeout = node.RefreshPeriod;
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
