using Biosweep.Tests.EndToEnd.Clustered;

namespace Biosweep.Tests.EndToEnd.Observing;

/// <summary>What a collector hears of a site's upload, a study run on a silo, the same study again, and the silo's end.</summary>
public sealed class ObservedCluster(AzuriteServer azurite) : IAsyncLifetime
{
    internal const int Recordings = 20;

    internal Collector Collector { get; } = new();

    internal string FirstId { get; private set; } = "";

    /// <summary>The id of the second experiment, which was detached and found everything cached.</summary>
    internal string SecondId { get; private set; } = "";

    internal string SiloConsole { get; private set; } = "";

    /// <summary>The account's key, the upload URL's signature and the site's folder.</summary>
    internal string[] Secrets { get; private set; } = [];

    public async ValueTask InitializeAsync()
    {
        using var cluster = new LocalCluster(azurite);
        foreach (var (name, value) in Collector.Variables)
        {
            cluster.Variables[name] = value;
        }

        var silo = await cluster.AddSiloAsync();
        var url = (await cluster.RunAsync("site", "add", "north")).Text;
        var manifest = cluster.Clinic.Record(subjects: Recordings);
        _ = (await cluster.RunAsync("upload", manifest, "--dataset", "emg", "--to", url)).Text;
        var study = cluster.Clinic.Study(data: "{ dataset: emg }");
        FirstId = (string)(await cluster.RunAsync("run", study, "--json")).Json["id"]!;
        SecondId = (await cluster.RunAsync("run", study, "--detach")).Text;
        _ = (await cluster.RunAsync("wait", SecondId)).Text;

        silo.Process.Signal("TERM");
        SiloConsole = (await silo.Process.EndAsync()).Error;
        var signature = url.Split('?', '&').Single(part => part.StartsWith("sig=", StringComparison.Ordinal))[4..];
        Secrets = [azurite.Key, signature, Uri.UnescapeDataString(signature), cluster.Clinic.Folder.Path];
    }

    public ValueTask DisposeAsync()
    {
        Collector.Dispose();
        return ValueTask.CompletedTask;
    }
}
