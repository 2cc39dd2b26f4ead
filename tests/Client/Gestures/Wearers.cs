using System.Text;
using System.Text.Json.Nodes;
using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Client.Gestures;

/// <summary>
/// Synthetic recordings of three wearers in two sessions, with a label channel: five gestures twice, and pauses.
/// </summary>
internal sealed class Wearers : IDisposable
{
    public const string Signal = "signal: { channels: all, band: none, window: 0.25, step: 0.125 }";
    public const string Events = "events: { channel: gesture, trim: 0.125 }\nclasses: [1, 2, 3, 4, 5]";
    public const string Own = "split: { per: subject, by: session }";

    /// <summary>Each hold of 1.5 s, less the trims, has nine windows.</summary>
    public const int Rows = 3 * 2 * 5 * 2 * 9;

    public Wearers()
    {
        var manifest = new StringBuilder("file,subject,session\n");
        foreach (var (wearer, session) in Enumerable.Range(0, 6).Select(i => (1 + i / 2, 1 + i % 2)))
        {
            WfdbWriter.Write(Folder[$"w{wearer}s{session}.hea"], Simulate(wearer, session));
            manifest.Append(Sentence.Of($"w{wearer}s{session}.hea,w{wearer},{session}\n"));
        }

        Folder.Write("recordings.csv", manifest.ToString());
    }

    public TempFolder Folder { get; } = new();

    public static Recording Simulate(int wearer, int session) =>
        GestureSimulator.Simulate(wearer, session, rate: 400, repetitions: 2);

    public static JsonNode Headline(JsonNode results) =>
        results["tasks"]![0]![(string)results["tasks"]![0]!["headline"]!]!["pooled"]!;

    public static string Warning(JsonNode results, string kind) =>
        (string)Assert.Single(results["warnings"]!.AsArray(), warning => (string?)warning!["kind"] == kind)!["message"]!;

    /// <summary>Writes a study of these lines, with data, features and a model unless they name their own.</summary>
    public string Study(params string[] lines)
    {
        string[] usual = ["data: [{ recordings: recordings.csv }]", "features: hudgins", "models: [lda]"];
        return Folder.Write("study.yaml", string.Join('\n', lines.UnionBy(usual, line => line.Split(':')[0])));
    }

    public Task<CliResult> CliAsync(params string[] args) => Cli.RunAsync([.. args, "--workspace", Folder["workspace"]]);

    public async Task<JsonNode> RunAsync(params string[] lines) => (await CliAsync("run", Study(lines), "--json")).Json;

    /// <summary>The message with which both a dry run and a run refuse the study, having computed nothing.</summary>
    public async Task<string> RefusalAsync(params string[] lines)
    {
        var (dry, real) = (await CliAsync("run", Study(lines), "--dry-run"), await CliAsync("run", Study(lines)));

        Assert.NotEqual(0, dry.Status);
        Assert.Equal((dry.Status, dry.Error), (real.Status, real.Error));
        Assert.False(Directory.Exists(Folder["workspace/platform/features"]));
        return dry.Error;
    }

    public void Dispose() => Folder.Dispose();
}
