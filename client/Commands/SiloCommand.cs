using System.CommandLine;
using System.Net;
using Biosweep.Application.Backends;
using Biosweep.Client.Options;
using Biosweep.Client.Output;
using Biosweep.Silo.Clustered;
using Biosweep.Studies;

namespace Biosweep.Client.Commands;

/// <summary>Runs a node of a cluster.</summary>
internal sealed class SiloCommand : Verb
{
    private const int MostSlots = 1024;

    private readonly Option<int?> _port = PortOption("--port", "other silos", NodeOptions.UsualPort);
    private readonly Option<int?> _gatewayPort = PortOption("--gateway-port", "clients", NodeOptions.UsualGatewayPort);
    private readonly Option<int?> _healthPort = PortOption("--health-port", "/health and /alive", NodeOptions.UsualHealthPort);
    private readonly Option<int?> _slots = Valued<int?>(
        "--slots", "N", "Jobs to compute at once. By default, one for each core.");
    private readonly Option<string?> _address = Valued<string?>(
        "--address", "IP", "The IP address to listen on. By default loopback; any other needs mutual TLS.");
    private readonly StorageOption _storage = new();

    public SiloCommand()
        : base(
            "silo",
            "Run a node of a cluster until it is told to stop.",
            "biosweep silo",
            "biosweep silo --port 11112 --gateway-port 30001 --health-port 8081 --slots 4")
    {
        Add(_port, _gatewayPort, _healthPort, _slots, _address, _storage);
    }

    public override TimeSpan TimeToStop => NodeOptions.DrainTime + TimeSpan.FromSeconds(9);

    public override async Task<int> RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var node = new NodeOptions
        {
            Address = AddressOf(args.GetValue(_address)),
            Port = UpTo(IPEndPoint.MaxPort, _port),
            GatewayPort = UpTo(IPEndPoint.MaxPort, _gatewayPort),
            HealthPort = UpTo(IPEndPoint.MaxPort, _healthPort),
            Slots = UpTo(MostSlots, _slots) ?? Environment.ProcessorCount,
        };
        var settings = new ClusterSettings(_storage.Account(args), MutualTls.FromEnvironment());
        await using var cluster = new Cluster(settings.Account);
        await ClusterNode.RunAsync(settings, cluster.Store, node, cancellation);
        return 0;

        int? UpTo(int most, Option<int?> option) => args.GetValue(option) is var number && (number < 1 || number > most)
            ? throw new InputException(option.Name, $"It must be from 1 to {most}.")
            : number;
    }

    private static Option<int?> PortOption(string name, string purpose, int usual) =>
        Valued<int?>(name, "N", $"The port for {purpose}. By default {usual} or, if that is taken, a free one.");

    private static IPAddress AddressOf(string? text) =>
        text is null ? IPAddress.Loopback
        : IPAddress.TryParse(text, out var ip) && !ip.Equals(IPAddress.Any) && !ip.Equals(IPAddress.IPv6Any) ? ip
        : throw new InputException("--address", "Give the one IP address at which the other silos reach this machine.");
}
