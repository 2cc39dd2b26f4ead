using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Biosweep.Silo.Clustered;
using Biosweep.Studies;

namespace Biosweep.Hub.Hosting;

/// <summary>Where a server listens, and under which names.</summary>
internal sealed record Listening
{
    public const int UsualPort = 5380;

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>By default the usual one or, if that is taken, a free one.</summary>
    public int? Port { get; init; }

    /// <summary>The names that clients use, beside the address and those of the certificate.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    /// <summary>The server's own, with its key, and then those of the authorities in between.</summary>
    public X509Certificate2Collection? Certificates { get; init; }

    /// <summary>Whether a proxy in front supplies TLS.</summary>
    public bool IsBehindProxy { get; init; }

    /// <summary>Whether only this machine's own users can reach it.</summary>
    public bool IsPrivate => IPAddress.IsLoopback(Address) && !IsBehindProxy && Hosts.Count == 0;

    public bool IsEncrypted => Certificates is not null || IsBehindProxy;

    public static X509Certificate2Collection LoadCertificates(string certificate, string key)
    {
        try
        {
            var all = PemFiles.ReadAll(certificate);
            all[0] = PemFiles.ReadPair(certificate, key);
            return all;
        }
        catch (Exception fault) when (fault is CryptographicException or ArgumentException or IOException)
        {
            throw new InputException("--certificate", $"The certificate and its key have to be PEM files. {fault.Message}");
        }
    }

    /// <summary>
    /// The values of the Host header that are answered. Without that check a web page could reach a server on loopback under a
    /// name of its own.
    /// </summary>
    /// <exception cref="InputException">Tokens would travel unencrypted, or no name is known.</exception>
    public IReadOnlyList<string> AllowedHosts()
    {
        if (!IPAddress.IsLoopback(Address) && !IsEncrypted)
        {
            throw new InputException("--address", "Beyond this machine tokens need TLS. Give --certificate and --key, "
                + "or say with --behind-proxy that a proxy supplies it.");
        }

        var certified = Certificates?[0].Extensions.OfType<X509SubjectAlternativeNameExtension>()
            .SelectMany(names => names.EnumerateDnsNames().Concat(names.EnumerateIPAddresses().Select(HostOf)));
        var isAny = Address.Equals(IPAddress.Any) || Address.Equals(IPAddress.IPv6Any);
        List<string> hosts = [.. Hosts, .. isAny ? [] : new[] { HostOf(Address) }, .. certified ?? []];
        return hosts.Count > 0
            ? [.. hosts, "localhost", "127.0.0.1", "[::1]"]
            : throw new InputException("--host", "Give the name by which people reach the hub. It answers to no other.");
    }

    private static string HostOf(IPAddress address) => new UriBuilder { Host = address.ToString() }.Host;
}
