using System.Text.RegularExpressions;
using Biosweep.Storage.Blobs;
using Biosweep.Storage.Experiments;

namespace Biosweep.Tests.EndToEnd.Clustered;

/// <summary>Silo processes on an empty Azurite account, and commands against them.</summary>
internal sealed partial class LocalCluster(AzuriteServer azurite) : IDisposable
{
    private readonly List<SiloProcess> _silos = [];

    public Clinic Clinic { get; } = new();

    public Dictionary<string, string> Variables { get; } = new() { ["BIOSWEEP_STORAGE"] = azurite.NewAccount() };

    public StorageAccount Account => StorageAccount.Parse(Variables["BIOSWEEP_STORAGE"])!;

    /// <summary>The hash of each unit that any silo has logged as computed, as often as it was.</summary>
    public List<string> Computed => [.. _silos.SelectMany(silo => silo.Computed)];

    public string Logs => string.Concat(_silos.Select(silo => silo.Process.Error));

    public Task<SiloProcess> AddSiloAsync() => AddSiloAsync(
        "--port", $"{Processes.FreePort()}", "--gateway-port", $"{Processes.FreePort()}",
        "--health-port", $"{Processes.FreePort()}");

    public async Task<SiloProcess> AddSiloAsync(params string[] options)
    {
        var silo = new SiloProcess(Start(["silo", "--slots", "1", .. options]));
        _silos.Add(silo);
        await Processes.UntilAsync(
            "the silo is ready", () => silo.Process.HasExited || silo.Process.Error.Contains("The silo is ready"));
        Assert.False(silo.Process.HasExited, silo.Process.Error);
        return silo;
    }

    public Command Start(params string[] args) => Command.Start(Clinic.Folder.Path, args, Variables);

    public Task<CommandResult> RunAsync(params string[] args) => Command.RunAsync(Clinic.Folder.Path, args, Variables);

    /// <summary>Submits the slow study, waits until each of these silos has worked on it, and gives its id.</summary>
    public async Task<string> StartSlowStudyAsync(params SiloProcess[] silos)
    {
        using var client = Start("run", SlowStudy.Write(Clinic));
        await Processes.UntilAsync(
            "every silo has computed units", () => client.HasExited || silos.All(silo => silo.Computed.Count() >= 2));
        Assert.False(client.HasExited, client.Error);

        // The client is killed here, which must not stop the experiment.
        return ExperimentId().Match(Logs).Groups[1].Value;
    }

    /// <summary>Submits thousands of units, which no test waits for, and gives the id.</summary>
    public async Task<string> StartEndlessStudyAsync()
    {
        Clinic.Record(seconds: 2);
        var model = $"mlp: {{ hidden: [{string.Join(", ", Enumerable.Range(40, 400))}], epochs: 3000 }}";
        return (await RunAsync("run", Clinic.Study(model, "signal: { window: 0.25 }", name: "endless"), "--detach")).Text;
    }

    public async Task<string?> StatusAsync(string id) => (string?)(await RunAsync("status", id, "--json")).Json["status"];

    /// <summary>
    /// Waits without calling a grain, which would wake it, and checks the results against an undisturbed embedded run.
    /// </summary>
    public async Task AssertFinishesByItselfAsync(string id)
    {
        var experiments = new ExperimentStore(new BlobStore(Account));
        await Processes.UntilAsync(
            "the experiment ends", async () => (await experiments.ReadStateAsync(id, CancellationToken.None)).Ended is not null);
        Assert.Equal(await SlowStudy.ExpectedAsync(), (await RunAsync("results", id, "--json")).Tasks);
    }

    public void Dispose()
    {
        TestContext.Current.TestOutputHelper?.WriteLine(Logs);
        _silos.ForEach(silo => silo.Process.Dispose());
        Clinic.Dispose();
    }

    [GeneratedRegex("Computed unit ([0-9a-f]+)")]
    private static partial Regex ComputedUnit();

    [GeneratedRegex("Experiment ([0-9a-f]+) is now")]
    private static partial Regex ExperimentId();

    [GeneratedRegex(@"port (\d+), gateway (\d+), health (\d+)")]
    private static partial Regex ReadyPorts();

    internal sealed record SiloProcess(Command Process)
    {
        public string[] Ports => [.. ReadyPorts().Match(Process.Error).Groups.Values.Skip(1).Select(port => port.Value)];

        public string HealthPort => Ports[2];

        public IEnumerable<string> Computed => ComputedUnit().Matches(Process.Error).Select(match => match.Groups[1].Value);

        public bool HoldsTheExperiment => Process.Error.Contains("phase Sweeping");
    }
}
