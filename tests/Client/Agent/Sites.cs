using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Biosweep.Application;
using Biosweep.Application.Agent;
using Biosweep.Application.Backends;
using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Client.Agent;

/// <summary>
/// Folders of synthetic recordings at the sites north and south, and workspaces in which they are the dataset <c>data</c>.
/// </summary>
internal sealed class Sites : IDisposable, IProgress<ProgressUpdate>
{
    public const string Shared = "shared";

    private readonly ConcurrentQueue<string> _remarks = [];

    /// <param name="kind">emg, gestures or ecg.</param>
    /// <param name="people">At each site.</param>
    public Sites(string kind = "emg", int people = 4)
    {
        foreach (var (index, site) in Names.Index())
        {
            var rows = Enumerable.Range(0, people).Select(i =>
            {
                WfdbWriter.Write(Folder[$"{site}/p{i}.hea"], Simulate(kind, i % 2, seed: (100 * index) + i + 1));
                return $"p{i}.hea,{site[0]}{i}{(kind == "emg" ? $",{(i % 2 == 0 ? "myopathy" : "neuropathy")}" : "")}";
            });
            var header = kind == "emg" ? "file,subject,label" : "file,subject";
            File.WriteAllLines(Folder[$"{site}/recordings.csv"], [header, .. rows]);
        }
    }

    public static string[] Names => ["north", "south"];

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public TempFolder Folder { get; } = new();

    public FolderStore Store => new(Folder[Shared]);

    /// <summary>What the agents that <see cref="OpenAsync"/> gave have said.</summary>
    public string Remarks => string.Join('\n', _remarks);

    public string Manifest => Folder["north/recordings.csv"];

    public string Policy => Folder["north/.biosweep-agent/data/policy.yaml"];

    public string Log => Folder["north/.biosweep-agent/data/requests.jsonl"];

    public static Recording Simulate(string kind, int group, int seed) => kind switch
    {
        "gestures" => GestureSimulator.Simulate(seed, session: 1, rate: 400, repetitions: 1),
        "ecg" => EcgSimulator.Simulate(250, 40, seed),
        _ => new([new Channel("EMG", "mV", 1000, Samples.From(
            EmgSimulator.Simulate(group == 0 ? MuscleProfile.Myopathic : MuscleProfile.Neuropathic, 1000, 2, seed)))]),
    };

    public Task<CliResult> CliAsync(params string[] args) => Cli.RunAsync([.. args, "--workspace", Folder[Shared]]);

    public Task<CliResult> OnceAsync(string site = "north", params string[] more) =>
        CliAsync(["agent", Folder[site], "--dataset", "data", "--site", site, "--once", "--quiet-time", "0", .. more]);

    public async Task KeepAsync(params string[] sites)
    {
        foreach (var site in sites)
        {
            var published = await OnceAsync(site, "--keep-signals");
            Assert.True(published.Status == 0, published.Error);
        }
    }

    public Task<SiteAgent> OpenAsync(bool keep = true, TimeProvider? time = null, IStore? store = null, string site = "north") =>
        SiteAgent.OpenAsync(
            new Destination(store ?? Store, site, IsLimited: false),
            new(new(Folder[site], "data") { Add = true }) { KeepsSignals = keep },
            this,
            time ?? TimeProvider.System);

    public string Study(params string[] lines) => Folder.Write("study.yaml", string.Join('\n', lines.UnionBy(
        ["data: [{ dataset: data }]", "features: classic", "models: [lda]", "split: { by: subject, folds: 2 }", "select: none"],
        line => line.Split(':')[0])));

    /// <summary>Runs a command while the agents of the sites that keep their signals answer.</summary>
    public async Task<CliResult> AnsweredAsync(params string[] args)
    {
        var running = Task.Run(() => CliAsync(args), Token);

        while (!running.IsCompleted)
        {
            foreach (var site in Names.Where(site => Directory.Exists(Folder[$"{site}/.biosweep-agent"])))
            {
                using var agent = await OpenAsync(site: site);
                await agent.ReplyAsync(Token);
            }

            await Task.WhenAny(running, Task.Delay(20, Token));
        }

        return await running;
    }

    public Task<CliResult> RunAsync(params string[] lines) => AnsweredAsync("run", Study(lines), "--json");

    /// <summary>Starts a study that no agent answers, and gives its status once it waits.</summary>
    public async Task<(Task<CliResult> Run, JsonNode Status)> StartWaitingAsync(params string[] lines)
    {
        var running = Task.Run(() => CliAsync("run", Study(lines), "--json"), Token);
        while (true)
        {
            var all = (await CliAsync("status", "--json")).Json.AsArray();
            if (all.FirstOrDefault(one => one!["waiting"] is not null) is { } status)
            {
                return (running, status);
            }

            Assert.False(await Task.WhenAny(running, Task.Delay(50, Token)) == running, "The study did not wait.");
        }
    }

    public string[] Files(string folder = "") => Directory.Exists(Folder[$"{Shared}/{folder}"])
        ? Directory.GetFiles(Folder[$"{Shared}/{folder}"], "*", SearchOption.AllDirectories)
        : [];

    public async Task<(int Version, int Recordings)> LatestAsync() =>
        (await CliAsync("datasets", "--json")).Json.AsArray().FirstOrDefault() is { } listed
            ? ((int)listed["version"]!, (int)listed["recordings"]!)
            : default;

    public static async Task<string> FirstHashAsync(IStore store)
    {
        var repository = new DatasetRepository(store);
        var version = await repository.ReadAsync((await repository.FindLatestAsync("data", "north", Token))[0], Token);
        return version.Manifest.Entries[0].Content!.Hash;
    }

    public void Dispose() => Folder.Dispose();

    void IProgress<ProgressUpdate>.Report(ProgressUpdate value)
    {
        if (value is Remark remark)
        {
            _remarks.Enqueue(remark.Message);
        }
    }
}
