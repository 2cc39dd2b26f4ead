using Biosweep.Studies;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace Biosweep.Silo.Clustered;

/// <summary>A client of a running cluster.</summary>
internal sealed class ClusterConnection(IHost host) : IGrainConnection
{
    // An empty cluster and a closed port are known at once; this bounds only a network that drops packets.
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(30);

    public IGrainFactory Grains { get; } = host.Services.GetRequiredService<IGrainFactory>();

    /// <exception cref="StudyFailedException">No silo runs, or none lets this client in.</exception>
    public static async Task<ClusterConnection> OpenAsync(ClusterSettings cluster)
    {
        var builder = CommandHost.CreateBuilder();
        builder.UseOrleansClient(client =>
        {
            cluster.Membership.AddTo(client);
            client.Configure<ClusterOptions>(Membership.Identify)
                .UseConnectionRetryFilter((_, _) => Task.FromResult(false))

                // New silos are to be found soon after the old ones are lost.
                .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
                .Services.AddMessages();
            if (cluster.Tls is { } tls)
            {
                client.UseTls(tls.Configure);
            }
        });

        var host = builder.Build();
        using var deadline = new CancellationTokenSource(ConnectTimeout);
        var listed = 0;
        try
        {
            var gateways = host.Services.GetRequiredService<IGatewayListProvider>();
            await gateways.InitializeGatewayListProvider().WaitAsync(deadline.Token);
            listed = (await gateways.GetGateways().WaitAsync(deadline.Token)).Count;
            if (listed > 0)
            {
                await host.StartAsync(deadline.Token).WaitAsync(deadline.Token);
                return new(host);
            }
        }
        catch (Exception)
        {
            // Orleans has many ways to say that nobody answered, and the user has one thing to do about them.
        }

        host.Dispose();
        await cluster.Membership.RequireAsync(CancellationToken.None);
        throw new StudyFailedException(listed == 0
            ? "No silo is running in this cluster. Start one with `biosweep silo`."
            : "No silo answered: those listed have stopped, or turned this client away. "
                + "Start one with `biosweep silo`; on a secured cluster, "
                + $"set {MutualTls.CertificateVariable}, {MutualTls.KeyVariable} and {MutualTls.AuthorityVariable} "
                + "to a certificate from its authority.");
    }

    public async ValueTask DisposeAsync()
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await host.StopAsync(deadline.Token).WaitAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
    }
}
