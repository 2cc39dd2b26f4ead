using System.CommandLine;
using System.Net;
using Biosweep.Hub.Hosting;
using Biosweep.Studies;

namespace Biosweep.Client.Options;

/// <summary>The options that say where a hub listens.</summary>
internal sealed class ListenOptions
{
    private readonly Option<string?> _address = new("--address")
    {
        Description = "The IP address to listen on. By default loopback; any other needs TLS.",
        HelpName = "IP",
    };
    private readonly Option<int?> _port = new("--port")
    {
        Description = $"The port; 0 for any. By default {Listening.UsualPort} or, if that is taken, a free one.",
        HelpName = "N",
    };
    private readonly Option<string[]> _hosts = new("--host")
    {
        Description = "A name by which people reach it, if the certificate does not say. May be repeated.",
        HelpName = "NAME",
    };
    private readonly Option<string?> _certificate =
        new("--certificate") { Description = "Its TLS certificate.", HelpName = "PEM" };
    private readonly Option<string?> _key = new("--key") { Description = "That certificate's key.", HelpName = "PEM" };
    private readonly Option<bool> _proxy = new("--behind-proxy") { Description = "A proxy in front of it supplies TLS." };

    public ListenOptions(Command command) =>
        Array.ForEach<Option>([_address, _port, _hosts, _certificate, _key, _proxy], command.Add);

    public Listening Choice(ParseResult args) => new()
    {
        Address = args.GetValue(_address) is not { } text || text == "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(text, out var address) ? address
            : throw new InputException(_address.Name, "Give an IP address of this machine, or 0.0.0.0 for all of them."),
        Port = args.GetValue(_port) is < 0 or > IPEndPoint.MaxPort
            ? throw new InputException(_port.Name, $"It must be from 0 to {IPEndPoint.MaxPort}.")
            : args.GetValue(_port),
        Hosts = [.. (args.GetValue(_hosts) ?? []).Select(host => Uri.CheckHostName(host) != UriHostNameType.Unknown
            ? host
            : throw new InputException(_hosts.Name, "Give a name such as hub.example.org, with no https:// and no port."))],
        IsBehindProxy = args.GetValue(_proxy),
        Certificates = (args.GetValue(_certificate), args.GetValue(_key)) switch
        {
            (null, null) => null,
            ({ } certificate, { } key) => Listening.LoadCertificates(certificate, key),
            _ => throw new InputException("", "Give both --certificate and --key."),
        },
    };
}
