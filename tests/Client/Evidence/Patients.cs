using System.Text.Json.Nodes;

namespace Biosweep.Tests.Client.Evidence;

/// <summary>Synthetic EMG of two groups, some of it under the other's label, and a workspace.</summary>
public sealed class Patients : IDisposable
{
    public const int Count = 40;

    public Patients()
    {
        var lines = Enumerable.Range(0, Count).Select(i =>
        {
            Synthetic.Emg(Recording(i), i % 11 == 3 ? 1 - i % 2 : i % 2, seed: i, rate: 2000);
            return $"p{i:00}.hea,p{i:00},{(i % 2 == 0 ? "healthy" : "pain")},{(i < 30 ? "early" : "late")}";
        });
        Folder.Write("emg.csv", string.Join('\n', ["file,subject,label,visit", .. lines]));
    }

    internal TempFolder Folder { get; } = new();

    public void Dispose() => Folder.Dispose();

    internal static JsonNode Task(JsonNode results) => results["tasks"]![0]!;

    internal string Recording(int index) => Folder[$"p{index:00}.hea"];

    /// <summary>Writes a study of these lines, with data, features and models unless they name their own.</summary>
    internal string Study(params string[] lines)
    {
        string[] usual = ["data: [{ recordings: emg.csv }]", "features: classic", "models: [lda, { knn: { k: [1, 5] } }]"];
        return Folder.Write("study.yaml", string.Join('\n', lines.UnionBy(usual, line => line.Split(':')[0])));
    }

    internal Task<CliResult> CliAsync(params string[] args) => Cli.RunAsync([.. args, "--workspace", Folder["workspace"]]);

    internal async Task<JsonNode> RunAsync(params string[] lines) => (await CliAsync("run", Study(lines), "--json")).Json;

    internal async Task<string> IdAsync(params string[] lines) => (string)(await RunAsync(lines))["id"]!;
}
