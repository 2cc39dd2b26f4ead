using System.Net;
using System.Net.Sockets;

namespace Biosweep.Tests.Support;

/// <summary>A slow uplink on loopback, which all connections to a server share.</summary>
internal sealed class ThrottlingProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly int _target;
    private readonly double _bytesPerSecond;
    private DateTime _freeAt;
    private long _forwarded;

    public ThrottlingProxy(int targetPort, double bytesPerSecond)
    {
        (_target, _bytesPerSecond) = (targetPort, bytesPerSecond);
        _listener.Start();
        _ = AcceptAsync();
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public long Forwarded => Interlocked.Read(ref _forwarded);

    /// <summary>Is given the count of bytes sent upstream so far, each time that it grows.</summary>
    public Action<long>? OnForwarded { get; set; }

    /// <summary>Each connection is cut once it has carried this much.</summary>
    public long CutAfter { get; init; } = long.MaxValue;

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = RelayAsync(await _listener.AcceptTcpClientAsync(_stop.Token));
        }
    }

    private async Task RelayAsync(TcpClient client)
    {
        using (client)
        {
            using var server = new TcpClient { NoDelay = true };
            await server.ConnectAsync(IPAddress.Loopback, _target, _stop.Token);
            var (near, far) = (client.GetStream(), server.GetStream());
            await Task.WhenAny(far.CopyToAsync(near, _stop.Token), ThrottleAsync(near, far));
        }
    }

    private async Task ThrottleAsync(Stream from, Stream to)
    {
        var buffer = new byte[16 << 10];
        var carried = 0L;
        while (carried < CutAfter && await from.ReadAsync(buffer, _stop.Token) is > 0 and var count)
        {
            carried += count;
            TimeSpan wait;
            lock (_listener)
            {
                var now = DateTime.UtcNow;
                _freeAt = (_freeAt > now ? _freeAt : now).AddSeconds(count / _bytesPerSecond);
                wait = _freeAt - now;
            }

            await Task.Delay(wait, _stop.Token);
            await to.WriteAsync(buffer.AsMemory(0, count), _stop.Token);
            var forwarded = Interlocked.Add(ref _forwarded, count);
            OnForwarded?.Invoke(forwarded);
        }
    }
}
