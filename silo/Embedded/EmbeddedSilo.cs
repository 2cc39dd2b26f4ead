using System.Net;
using Biosweep.Grains.Jobs;
using Biosweep.Storage.Stores;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Statistics;

namespace Biosweep.Silo.Embedded;

/// <summary>A whole cluster of one silo inside a command. It opens no port and reads no setting.</summary>
internal sealed class EmbeddedSilo(IHost host) : IGrainConnection
{
    public IServiceProvider Services => host.Services;

    public IGrainFactory Grains { get; } = host.Services.GetRequiredService<IGrainFactory>();

    public static async Task<EmbeddedSilo> StartAsync(IStore store, int slots)
    {
        var builder = CommandHost.CreateBuilder();

        // Orleans warns of the abrupt stop below, which is meant.
        builder.Logging.AddFilter("Orleans", LogLevel.Error);
        builder.UseOrleans(silo => silo
            .UseLocalhostClustering(gatewayPort: 0)
            .Configure<EndpointOptions>(endpoint => endpoint.AdvertisedIPAddress = IPAddress.Loopback)
            .AddGrains(store, slots));
        ClusterOnlyServices.RemoveFrom(builder.Services);
        builder.Services.AddSingleton<IEnvironmentStatisticsProvider, NoStatistics>();

        var host = builder.Build();
        await host.StartAsync();
        return new(host);
    }

    public async ValueTask DisposeAsync()
    {
        // Finished work is in the store already, so there is nothing to wait for.
        var now = new CancellationToken(canceled: true);
        await host.Services.GetRequiredService<JobRegistry>().DrainAsync(now);
        await host.StopAsync(now).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
    }

    /// <summary>One silo has no load to balance, and Orleans' own provider starts the runtime's event counters.</summary>
    private sealed class NoStatistics : IEnvironmentStatisticsProvider
    {
        public EnvironmentStatistics GetEnvironmentStatistics() => default;
    }
}
