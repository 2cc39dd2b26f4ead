using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Biosweep.Tests.EndToEnd.Clustered;

[Collection(RealProcesses.Name)]
public sealed class AccessTests(AzuriteServer azurite) : IDisposable
{
    private readonly LocalCluster _cluster = new(azurite);

    [Fact]
    public async Task A_silo_refuses_to_listen_beyond_loopback_without_mutual_TLS()
    {
        // An address reserved for documentation. The silo stops before it opens any socket.
        var result = await _cluster.RunAsync("silo", "--address", "192.0.2.1");

        Assert.Equal(2, result.Status);
        Assert.Contains("only with mutual TLS", result.Error);
    }

    [Fact]
    public async Task Only_a_client_with_a_certificate_from_the_clusters_authority_gets_in()
    {
        using X509Certificate2 ours = Authority("ours"), theirs = Authority("theirs");
        var trusted = _cluster.Clinic.Folder.Write("ca.pem", ours.ExportCertificatePem());
        _cluster.Clinic.Record();
        var study = _cluster.Clinic.Study();
        Present("silo", ours, trusted);
        await _cluster.AddSiloAsync();
        await _cluster.AddSiloAsync();

        Present("researcher", ours, trusted);
        Assert.Equal(0, (await _cluster.RunAsync("run", study)).Status);

        // The stranger trusts the silos, so it is they who must turn it away.
        var both = _cluster.Clinic.Folder.Write("both.pem", $"{ours.ExportCertificatePem()}\n{theirs.ExportCertificatePem()}");
        Present("stranger", theirs, both);
        Assert.Contains("turned this client away", (await _cluster.RunAsync("run", study)).Error);

        Array.ForEach(["BIOSWEEP_TLS_CERT", "BIOSWEEP_TLS_KEY", "BIOSWEEP_TLS_CA"], name => _cluster.Variables.Remove(name));
        Assert.Contains("turned this client away", (await _cluster.RunAsync("run", study)).Error);
        Assert.Single((await _cluster.RunAsync("status", "--json")).Json.AsArray());
    }

    public void Dispose() => _cluster.Dispose();

    private static X509Certificate2 Authority(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(2));
    }

    private void Present(string name, X509Certificate2 authority, string trusted)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256)
            .Create(
                authority,
                DateTimeOffset.UtcNow.AddDays(-1),
                DateTimeOffset.UtcNow.AddDays(1),
                [1, .. RandomNumberGenerator.GetBytes(8)]);
        _cluster.Variables["BIOSWEEP_TLS_CERT"] = _cluster.Clinic.Folder.Write($"{name}.pem", certificate.ExportCertificatePem());
        _cluster.Variables["BIOSWEEP_TLS_KEY"] = _cluster.Clinic.Folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem());
        _cluster.Variables["BIOSWEEP_TLS_CA"] = trusted;
    }
}
