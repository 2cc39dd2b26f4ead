using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Biosweep.Tests.EndToEnd.Clustered;

namespace Biosweep.Tests.EndToEnd.Serving;

[Collection(RealProcesses.Name)]
public sealed class HubFaultTests(AzuriteServer azurite)
{
    [Fact]
    public async Task An_upload_and_a_run_go_on_when_the_hub_is_killed_under_them()
    {
        using var clinic = new Clinic();
        using var hub = new HubProcess(clinic.Folder.Path, WorkspaceOf(clinic), "--requests-per-minute", "25");
        await hub.StartAsync();

        // The limit on requests holds the upload in its middle.
        using var upload = hub.Start("upload", clinic.Record(), "--dataset", "arms", "--site", "north");
        await Processes.UntilAsync("the upload is held", () => Stored(clinic, "platform/audit") > 1);
        Assert.InRange(Stored(clinic, "site-north/recordings"), 0, 19);
        hub.Options = [];
        await RestartAsync(hub, upload);
        Assert.Equal((0, 20), ((await upload.EndAsync()).Status, Stored(clinic, "site-north/recordings")));

        var study = clinic.Study(Clinic.Slow, "select: none", "{ dataset: arms }");
        using var run = hub.Start("run", study, "--json");
        await Processes.UntilAsync("some units are done", () => Stored(clinic, "platform/units") >= 3);
        await RestartAsync(hub, run);
        var result = await run.EndAsync();

        var alone = await Command.RunAsync(
            clinic.Folder.Path, "run", clinic.Study(Clinic.Slow, "select: none"), "--json", "--workspace", "alone");
        Assert.Equal(alone.Tasks, result.Tasks);
        Assert.Single((await hub.RunAsync("status", "--json")).Json.AsArray());
        Assert.DoesNotContain(hub.Token[4..], hub.Log + run.Error + upload.Error);
    }

    [Fact]
    public async Task A_hub_serves_a_cluster_over_TLS_and_logs_no_token()
    {
        using var cluster = new LocalCluster(azurite);
        var clinic = cluster.Clinic;
        var (certificate, key) = SelfSigned(clinic.Folder);
        using var hub = new HubProcess(
            clinic.Folder.Path, new Dictionary<string, string>(cluster.Variables) { ["BIOSWEEP_DEBUG"] = "1" },
            "--certificate", certificate, "--key", key);
        await hub.StartAsync();
        Assert.Contains("not trusted", (await hub.RunAsync("datasets")).Error);

        var trusting = new Dictionary<string, string>(hub.Variables) { ["BIOSWEEP_TLS_CA"] = certificate };
        var study = clinic.Study(data: "{ dataset: arms }");
        Assert.Contains("arms", (await RunAsync("upload", clinic.Record(), "--dataset", "arms", "--site", "north")).Text);
        Assert.Contains("No silo is running", (await RunAsync("run", study)).Error);
        await cluster.AddSiloAsync();
        var served = await RunAsync("run", study, "--json");

        Assert.Equal((await cluster.RunAsync("run", study, "--json")).Tasks, served.Tasks);
        Assert.Contains("is now withdrawn", (await RunAsync("withdraw", "arms", "--column", "fold")).Text);
        Assert.Equal(2, (await RunAsync("results", "last")).Status);
        Assert.Equal(2, (await RunAsync("status", hub.Token)).Status);
        Assert.DoesNotContain("bsw_", hub.Log + hub.Current.Out);

        Task<CommandResult> RunAsync(params string[] args) => Command.RunAsync(clinic.Folder.Path, args, trusting);
    }

    private static Dictionary<string, string> WorkspaceOf(Clinic clinic) => new() { ["BIOSWEEP_WORKSPACE"] = clinic.Workspace };

    private static int Stored(Clinic clinic, string folder) =>
        Path.Combine(clinic.Workspace, folder) is var path && Path.Exists(path)
        ? Directory.GetFiles(path, "*", SearchOption.AllDirectories).Length
        : 0;

    private static async Task RestartAsync(HubProcess hub, Command client)
    {
        hub.Current.Kill();
        await Processes.UntilAsync("the client notices", () => client.HasExited || client.Error.Contains("does not answer"));
        Assert.False(client.HasExited, client.Error);
        await hub.StartAsync();
    }

    private static (string Certificate, string Key) SelfSigned(TempFolder folder)
    {
        using var key = ECDsa.Create();
        var (request, names) =
            (new CertificateRequest("CN=hub", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        return (folder.Write("hub.pem", certificate.ExportCertificatePem()), folder.Write(
            "hub.key", key.ExportPkcs8PrivateKeyPem()));
    }
}
