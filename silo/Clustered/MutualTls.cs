using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Biosweep.Studies;
using Orleans.Connections.Security;

namespace Biosweep.Silo.Clustered;

/// <summary>
/// Admits only peers with a certificate from the cluster's own authority. Orleans' gateway authenticates nobody by itself.
/// Silos are found by address in the membership table, so the authority is checked and host names are not.
/// </summary>
internal sealed class MutualTls(X509Certificate2 own, X509Certificate2Collection authority)
{
    public const string CertificateVariable = "BIOSWEEP_TLS_CERT";
    public const string KeyVariable = "BIOSWEEP_TLS_KEY";
    public const string AuthorityVariable = "BIOSWEEP_TLS_CA";

    /// <summary>Loads the three PEM files that the variables name, or gives null if none is set.</summary>
    public static MutualTls? FromEnvironment()
    {
        string[] names = [CertificateVariable, KeyVariable, AuthorityVariable];
        var paths = Array.ConvertAll(names, name => Environment.GetEnvironmentVariable(name) ?? "");
        if (paths.All(path => path.Length == 0))
        {
            return null;
        }

        Problem[] missing = [.. names.Where((_, i) => !File.Exists(paths[i]))
            .Select(name => new Problem(
                name, "This has to name a PEM file. Mutual TLS needs a certificate, its key and the authority's certificate."))];
        return missing.Length > 0 ? throw new InputException(missing) : Load(paths[0], paths[1], paths[2]);
    }

    /// <summary>When the certificates that this process depends on end, by their use.</summary>
    public Dictionary<string, DateTimeOffset> Ends() =>
        new() { ["member"] = own.NotAfter, ["authority"] = authority.Max(certificate => certificate.NotAfter) };

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = own;
        options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (certificate, _, _) => IsTrusted(certificate);
        options.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "biosweep";
    }

    private static MutualTls Load(string certificate, string key, string authorityFile)
    {
        try
        {
            var own = PemFiles.ReadPair(certificate, key);
            var tls = new MutualTls(own, PemFiles.ReadAll(authorityFile));
            return tls.IsTrusted(own)
                ? tls
                : throw new InputException(
                    CertificateVariable, $"The certificate has expired, or is not from the authority in {AuthorityVariable}.");
        }
        catch (Exception fault) when (fault is CryptographicException or ArgumentException)
        {
            throw new InputException(CertificateVariable, $"The TLS files cannot be used: {fault.Message}");
        }
    }

    private bool IsTrusted(X509Certificate2? certificate)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authority);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return certificate is not null && chain.Build(certificate);
    }
}
