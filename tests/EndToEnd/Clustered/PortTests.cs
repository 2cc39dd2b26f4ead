using System.Net.Sockets;

namespace Biosweep.Tests.EndToEnd.Clustered;

[Collection(RealProcesses.Name)]
public sealed class PortTests(AzuriteServer azurite) : IDisposable
{
    private readonly LocalCluster _cluster = new(azurite);

    [Fact]
    public async Task Silos_that_start_in_the_same_moment_take_different_ports()
    {
        var silos = await Task.WhenAll(_cluster.AddSiloAsync([]), _cluster.AddSiloAsync([]));

        Assert.Equal(6, silos.SelectMany(silo => silo.Ports).Distinct().Count());
    }

    [Fact]
    public async Task Health_answers_on_an_IPv6_address_and_to_any_host_name()
    {
        Assert.SkipUnless(HasIPv6Loopback(), "This machine has no IPv6 loopback.");
        var silo = await _cluster.AddSiloAsync("--address", "::1");
        using var http = new HttpClient { DefaultRequestHeaders = { Host = "silo-0.biosweep" } };

        var answer = await http.GetStringAsync($"http://[::1]:{silo.HealthPort}/health", TestContext.Current.CancellationToken);

        Assert.Equal("Healthy", answer);
    }

    public void Dispose() => _cluster.Dispose();

    private static bool HasIPv6Loopback() => Socket.OSSupportsIPv6
        && System.Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties().GetUnicastAddresses()
            .Any(own => own.Address.Equals(System.Net.IPAddress.IPv6Loopback));
}
