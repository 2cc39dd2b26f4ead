using System.CommandLine;
using System.Net;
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
    private readonly Option<double?> _probe = PeriodOption(
        "--probe-seconds", "How often to probe other silos; three missed probes lose one.", NodeOptions.UsualProbeSeconds);
    private readonly Option<double?> _refresh = PeriodOption(
        "--refresh-seconds", "How often to read the whole membership.", NodeOptions.UsualRefreshSeconds);
    private readonly StorageOption _storage = new();

    public SiloCommand()
        : base(
            "silo",
            "Run a node of a cluster until it is told to stop.",
            "biosweep silo",
            "biosweep silo --port 11112 --gateway-port 30001 --health-port 8081 --slots 4")
    {
        Add(_port, _gatewayPort, _healthPort, _slots, _address, _probe, _refresh, _storage, _storage.Membership);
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
            ProbePeriod = Period(_probe, NodeOptions.UsualProbeSeconds),
            RefreshPeriod = Period(_refresh, NodeOptions.UsualRefreshSeconds),
        };
        await using var cluster = _storage.Open(args);
        var silo = new ClusterNode(cluster.Settings, cluster.Store, node);
        await cluster.CheckServerAsync(cancellation);
        await silo.RunAsync(cancellation);
        return 0;

        int? UpTo(int most, Option<int?> option) => args.GetValue(option) is var number && (number < 1 || number > most)
            ? throw new InputException(option.Name, $"It must be from 1 to {most}.")
            : number;

        TimeSpan Period(Option<double?> option, double usual) =>
            (args.GetValue(option) ?? usual) is >= 1 and <= 600 and var seconds
                ? TimeSpan.FromSeconds(seconds)
                : throw new InputException(option.Name, "It must be from 1 to 600.");
    }

    private static Option<int?> PortOption(string name, string purpose, int usual) =>
        Valued<int?>(name, "N", $"The port for {purpose}. By default {usual} or, if that is taken, a free one.");

    private static Option<double?> PeriodOption(string name, string purpose, double usual) =>
        Valued<double?>(name, "S", Sentence.Of($"{purpose} By default {usual}."));

    private static IPAddress AddressOf(string? text) =>
        text is null ? IPAddress.Loopback
        : IPAddress.TryParse(text, out var ip) && !ip.Equals(IPAddress.Any) && !ip.Equals(IPAddress.IPv6Any) ? ip
        : throw new InputException("--address", "Give the one IP address at which the other silos reach this machine.");
}
