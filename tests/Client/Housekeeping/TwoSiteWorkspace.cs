using System.Text;
using System.Text.Json.Nodes;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;

namespace Biosweep.Tests.Client.Housekeeping;

/// <summary>A workspace in which two sites have uploaded the dataset <c>arms</c>. South's subjects have other codes.</summary>
internal sealed class TwoSiteWorkspace : IDisposable
{
    public const string Subject = "patient-03";

    public Clinic Clinic { get; } = new();

    public static async Task<TwoSiteWorkspace> MakeAsync()
    {
        var sites = new TwoSiteWorkspace();
        sites.Clinic.Record("north", subjects: 10);
        var south = sites.Clinic.Record("south", subjects: 10);
        File.WriteAllText(south, File.ReadAllText(south).Replace("patient-", "guest-", StringComparison.Ordinal));
        await sites.JsonAsync("upload", sites.Manifest("north"), "--dataset", "arms", "--site", "north");
        await sites.JsonAsync("upload", south, "--dataset", "arms", "--site", "south");
        return sites;
    }

    public string Manifest(string site) => Clinic.Folder[$"{site}/recordings.csv"];

    public string PathOf(string key) => Clinic.Folder[$"workspace/{key}"];

    public Task<CliResult> TryAsync(params string[] args) => Cli.RunAsync([.. args, "--workspace", Clinic.Workspace]);

    public async Task<JsonNode> JsonAsync(params string[] args) => (await TryAsync([.. args, "--json"])).Json;

    public Task<JsonNode> RunAsync(string data = "{ dataset: arms }", string name = "study") =>
        JsonAsync("run", Clinic.Study("knn: { k: 1 }", "split: { by: subject, folds: 2 }\nselect: none", data, name));

    /// <summary>Gives the id of an experiment whose state says that it is still fitting.</summary>
    public async Task<string> LeaveUnfinishedAsync(string data) =>
        await RewindAsync(await RunAsync(data), state => state with { Phase = Phase.Sweeping });

    /// <summary>Makes the experiment of these results an unfinished one, and gives its id.</summary>
    public async Task<string> RewindAsync(JsonNode results, Func<ExperimentState, ExperimentState> rewind)
    {
        var id = (string)results["id"]!;
        var state = await new ExperimentStore(new FolderStore(Clinic.Workspace)).ReadStateAsync(id, CancellationToken.None);
        var underway = rewind(state) with { Ended = null };
        File.WriteAllBytes(PathOf(Keys.State(id)), Document.Write(underway, ExperimentJson.Default.ExperimentState));
        File.WriteAllBytes(PathOf(Keys.Unfinished + id), []);
        return id;
    }

    /// <summary>Uploads north's manifest with its text changed.</summary>
    public Task<CliResult> UploadAsync(Func<string, string> edit, string dataset = "arms", params string[] more)
    {
        var manifest = Clinic.Folder.Write($"north/{Guid.NewGuid()}.csv", edit(File.ReadAllText(Manifest("north"))));
        return TryAsync(["upload", manifest, "--dataset", dataset, "--site", "north", .. more]);
    }

    public Task<JsonNode> WithdrawSubjectAsync() => JsonAsync("withdraw", "arms", "--subject", Subject, "--site", "north");

    /// <summary>Each file of the workspace with the hash of its bytes, in order.</summary>
    public string[] Snapshot() =>
    [
        .. Files().Select(path => $"{Path.GetRelativePath(Clinic.Workspace, path)} {Keys.Hash(Read(path))}")
            .Order(StringComparer.Ordinal),
    ];

    public int Count(string prefix) => Directory.Exists(PathOf(prefix)) ? Directory.GetFiles(PathOf(prefix)).Length : 0;

    public bool Holds(string text) =>
        Holds(Encoding.UTF8.GetBytes(text)) || Files().Any(path => path.Contains(text, StringComparison.Ordinal));

    public bool Holds(byte[] bytes) => Files().Any(path => Read(path).AsSpan().IndexOf(bytes) >= 0);

    /// <summary>A stretch of a recording's samples, as the file and the store both hold them.</summary>
    public byte[] SamplesOf(string record) => File.ReadAllBytes(Clinic.Folder[$"{record}.dat"])[1000..1100];

    public void LetTwoDaysPass()
    {
        foreach (var path in Files())
        {
            File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddDays(-2));
        }
    }

    public void Dispose() => Clinic.Dispose();

    // A lock is an empty file, which cannot be opened while it is held.
    private static byte[] Read(string path) => new FileInfo(path).Length == 0 ? [] : File.ReadAllBytes(path);

    private string[] Files() => Directory.GetFiles(Clinic.Workspace, "*", SearchOption.AllDirectories);
}
