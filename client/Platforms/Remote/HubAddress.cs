using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Biosweep.Hub.Api;
using Biosweep.Silo.Clustered;
using Biosweep.Storage.Access;
using Biosweep.Studies;

namespace Biosweep.Client.Platforms.Remote;

/// <summary>A hub, and the token for it. The token is a secret, so this class has no text form.</summary>
internal sealed class HubAddress
{
    public const string Option = "--server";
    public const string TokenVariable = "BIOSWEEP_TOKEN";
    public const string AuthorityVariable = MutualTls.AuthorityVariable;

    private readonly string _token;

    /// <exception cref="InputException">Either is missing or malformed, or the token would travel unencrypted.</exception>
    public HubAddress(string url, string? token)
    {
        Url = !Uri.TryCreate(url.Trim(), UriKind.Absolute, out var parsed) || parsed.Scheme is not ("http" or "https")
            ? throw new InputException(Option, "Give the hub's URL, which starts with https://.")
            : parsed.Scheme == Uri.UriSchemeHttp && !parsed.IsLoopback
            ? throw new InputException(
                Option, "Outside this machine a hub's URL has to start with https://, to protect the token.")
            : parsed.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped).TrimEnd('/');
        _token = token?.Trim() switch
        {
            null or "" => throw new InputException("", $"A hub needs a token. Set {TokenVariable} to the one from its operator."),
            var text when !text.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-') =>
                throw new InputException(TokenVariable, $"This is no token. One is {Token.Prefix} and 64 letters and digits."),
            var text => text,
        };
    }

    public string Url { get; }

    public HttpClient CreateClient()
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = !new Uri(Url).IsLoopback,
            ConnectTimeout = TimeSpan.FromSeconds(10),
            ConnectCallback = ConnectAsync,
            SslOptions = { CertificateChainPolicy = PrivateAuthority() },
        };

        // A report or a prune takes as long as it takes. Keep-alive probes find a hub that has gone.
        return new(handler)
        {
            BaseAddress = new($"{Url}{Protocol.Root}/"),
            Timeout = Timeout.InfiniteTimeSpan,
            DefaultRequestHeaders = { Authorization = new("Bearer", _token) },
        };
    }

    private static async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext target, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 15);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 3);
            await socket.ConnectAsync(target.DnsEndPoint, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static X509ChainPolicy? PrivateAuthority()
    {
        if (Environment.GetEnvironmentVariable(AuthorityVariable) is not { Length: > 0 } path)
        {
            return null;
        }

        try
        {
            var policy = new X509ChainPolicy
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck
            };
            policy.CustomTrustStore.ImportFromPemFile(path);
            return policy;
        }
        catch (Exception fault) when (fault is CryptographicException or IOException)
        {
            throw new InputException(AuthorityVariable, $"This has to name a PEM file. {fault.Message}");
        }
    }
}
