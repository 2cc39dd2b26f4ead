using System.Diagnostics;
using Biosweep.Silo.Clustered;
using Biosweep.Tests.EndToEnd.Clustered;

namespace Biosweep.Tests.EndToEnd.Observing;

[Collection(RealProcesses.Name)]
public sealed class CertificateScriptTests(AzuriteServer azurite) : IDisposable
{
    private readonly LocalCluster _cluster = new(azurite);

    private TempFolder Folder => _cluster.Clinic.Folder;

    [Fact]
    public async Task A_silo_admits_a_client_of_its_authority_and_no_other()
    {
        _cluster.Clinic.Record();
        Use("silo", "ours");
        await _cluster.AddSiloAsync();

        Use("client", "ours");
        Assert.NotEmpty((await _cluster.RunAsync("run", _cluster.Clinic.Study(), "--json")).Tasks);

        Use("client", "theirs");
        Assert.Contains("turned this client away", (await _cluster.RunAsync("run", _cluster.Clinic.Study())).Error);
    }

    [Theory]
    [InlineData("silo")]
    [InlineData("ca")]
    [InlineData("../ours/ca")]
    public void No_name_overwrites_a_key(string name)
    {
        Assert.Equal(0, Issue("silo", "ours"));
        var before = Keys();

        Assert.Equal(2, Issue(name, "ours"));

        Assert.Equal(before, Keys());

        string Keys() => File.ReadAllText(Folder["ours/ca.key"]) + File.ReadAllText(Folder["ours/silo.key"]);
    }

    public void Dispose() => _cluster.Dispose();

    private void Use(string name, string authority)
    {
        Assert.Equal(0, Issue(name, authority));
        _cluster.Variables[MutualTls.CertificateVariable] = Folder[$"{authority}/{name}.crt"];
        _cluster.Variables[MutualTls.KeyVariable] = Folder[$"{authority}/{name}.key"];
        _cluster.Variables[MutualTls.AuthorityVariable] = Folder[$"{authority}/ca.crt"];
    }

    private int Issue(string name, string authority)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The script needs bash and openssl.");
        using var script = Process.Start(new ProcessStartInfo(Repository.PathOf("deploy/certs.sh"), [name, Folder[authority]])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        script.WaitForExit();
        return script.ExitCode;
    }
}
