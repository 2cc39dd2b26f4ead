using System.Net;
using System.Net.Sockets;
using Biosweep.Studies;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace Biosweep.Silo.Clustered;

/// <summary>A port that is bound as it is chosen, so that no other process takes it before its server has started.</summary>
internal sealed class BoundPort(Socket socket) : IDisposable
{
    public IPEndPoint EndPoint { get; } = (IPEndPoint)socket.LocalEndPoint!;

    /// <summary>Binds the given port or, given none, the usual one or any that is free.</summary>
    public static BoundPort Take(string option, IPAddress address, int? given, int usual) =>
        TryTake(address, given ?? usual) ?? (given is null ? TryTake(address, 0) : null)
        ?? throw new InputException(
            option, $"Port {given ?? usual} of {address} is taken, or that is not an address of this machine.");

    /// <summary>What lets Kestrel or Orleans listen on these ports rather than bind them again.</summary>
    public static IConnectionListenerFactory Listeners(params BoundPort[] ports) => new SocketTransportFactory(
        Options.Create(new SocketTransportOptions
        {
            CreateBoundListenSocket = wanted => ports.Single(port => port.EndPoint.Equals(wanted)).Socket,
        }),
        NullLoggerFactory.Instance);

    private Socket Socket => socket;

    public void Dispose() => socket.Dispose();

    private static BoundPort? TryTake(IPAddress address, int port)
    {
        Socket? socket = null;
        try
        {
            socket = new(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(address, port));

            // On Linux two sockets can bind one port, and only listening is exclusive.
            socket.Listen();
            return new(socket);
        }
        catch (SocketException)
        {
            socket?.Dispose();
            return null;
        }
    }
}
