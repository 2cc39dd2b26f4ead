using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace Biosweep.Tests.Client.Fetching;

/// <summary>
/// A server on this computer, laid out like PhysioNet's <c>files/NAME/VERSION/</c>, that can be told to misbehave.
/// </summary>
internal sealed class LoopbackArchive : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly string _root;

    public LoopbackArchive(string database, IEnumerable<string> records, Func<string, string>? comment = null)
    {
        _root = $"/mirror/files/{database}/1.0.0/";
        foreach (var record in records)
        {
            Publish($"{record}.hea", $"{record} 1 360 500\r\n{record}.dat 16\r\n{comment?.Invoke(record)}\r\n");
            Publish($"{record}.dat", string.Concat(Enumerable.Range(0, 300).Select(i => $"{i}{record}")));
            Publish($"{record}.atr", "\0\0");
        }

        _listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public string Url => $"http://{_listener.LocalEndpoint}/mirror";

    public Dictionary<string, byte[]> Files { get; } = new() { ["SHA256SUMS.txt"] = [] };

    /// <summary>Each request, as the file's name and the first byte asked for.</summary>
    public ConcurrentQueue<(string Name, int From)> Requests { get; } = [];

    public bool IgnoresRanges { get; set; }

    /// <summary>The connection drops once, this far into this file.</summary>
    public (string Name, int Bytes)? Drop { get; set; }

    public void Publish(string name, string content)
    {
        Files[name] = Encoding.UTF8.GetBytes(content);
        var line = $"{Convert.ToHexStringLower(SHA256.HashData(Files[name]))} {name}\n";
        Files["SHA256SUMS.txt"] = [.. Files["SHA256SUMS.txt"], .. Encoding.UTF8.GetBytes(line)];
    }

    public void Dispose() => _listener.Dispose();

    private async Task ServeAsync()
    {
        while (true)
        {
            using var client = await _listener.AcceptTcpClientAsync();
            try
            {
                await AnswerAsync(client.GetStream());
            }
            catch (IOException)
            {
                // The client gave up on this request, as it does when another has failed.
            }
        }
    }

    private async Task AnswerAsync(NetworkStream stream)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        var name = (await reader.ReadLineAsync() ?? throw new EndOfStreamException()).Split(' ')[1].Replace(_root, "");
        var from = 0;
        while (await reader.ReadLineAsync() is { Length: > 0 } header)
        {
            from = header.Split('=', '-') is ["Range: bytes", var first, _]
                ? int.Parse(first, CultureInfo.InvariantCulture)
                : from;
        }

        Requests.Enqueue((name, from));
        var (status, body) = Files.GetValueOrDefault(name) switch
        {
            null => (404, []),
            var whole when from == 0 || IgnoresRanges => (200, whole),
            var whole when from >= whole.Length => (416, []),
            var whole => (206, whole[from..]),
        };
        await stream.WriteAsync(
            Encoding.ASCII.GetBytes($"HTTP/1.1 {status} -\r\nConnection: close\r\nContent-Length: {body.Length}\r\n\r\n"));
        if (Drop is { } drop && drop.Name == name)
        {
            (body, Drop) = (body[..drop.Bytes], null);
        }

        await stream.WriteAsync(body);
    }
}
