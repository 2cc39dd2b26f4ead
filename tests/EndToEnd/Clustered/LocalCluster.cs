using System.Text.RegularExpressions;
using Biosweep.Storage.Blobs;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.S3;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;

namespace Biosweep.Tests.EndToEnd.Clustered;

/// <summary>Silo processes on an empty Azurite account or S3 bucket, and commands against them.</summary>
internal sealed partial class LocalCluster(Dictionary<string, string> variables, IStore store) : IDisposable
{
    private readonly List<SiloProcess> _silos = [];

    public LocalCluster(AzuriteServer azurite)
        : this(azurite.NewAccount())
    {
    }

    private LocalCluster(string account)
        : this(new() { ["BIOSWEEP_STORAGE"] = account }, new BlobStore(StorageAccount.Parse(account)!))
    {
    }

    public IStore Store => store;

    public Clinic Clinic { get; } = new();

    public Dictionary<string, string> Variables => variables;

    public StorageAccount Account => StorageAccount.Parse(Variables["BIOSWEEP_STORAGE"])!;

    /// <summary>The hash of each unit that any silo has logged as computed, as often as it was.</summary>
    public List<string> Computed => [.. _silos.SelectMany(silo => silo.Computed)];

    public string Logs => string.Concat(_silos.Select(silo => silo.Process.Error));

    public static async Task<LocalCluster> OnOwnServersAsync(S3Server s3, RedisServer redis)
    {
        var bucket = await s3.NewBucketAsync();
        await redis.StartAsync();
        return new(
            new(s3.Variables) { ["BIOSWEEP_STORAGE"] = $"s3://{bucket.Name}", ["BIOSWEEP_MEMBERSHIP"] = redis.Url },
            new S3Store(bucket));
    }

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
        var experiments = new ExperimentStore(store);
        await Processes.UntilAsync(
            "the experiment ends", async () => (await Retry.WhileUnavailable.RunAsync(StateAsync, default)).Ended is not null);
        Assert.Equal(await SlowStudy.ExpectedAsync(), (await RunAsync("results", id, "--json")).Tasks);

        Task<ExperimentState> StateAsync() => experiments.ReadStateAsync(id, CancellationToken.None);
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
