using System.Globalization;
using System.Text.Json.Nodes;
using Biosweep.Application.Exporting;
using Biosweep.Learning.Models;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Client.Exporting;

/// <summary>Synthetic EMG and ECG, and experiments on them that are run once for all the tests of a class.</summary>
public sealed class Exports : IDisposable
{
    public const int Subjects = 18;

    private readonly Dictionary<string, Task<JsonNode>> _runs = [];

    public Exports()
    {
        string[] labels = ["myopathy", "neuropathy", "healthy"];
        var lines = Enumerable.Range(0, Subjects).Select(i =>
        {
            Synthetic.Emg(Recording(i), i % 3, seed: i, rate: 2000);
            return $"visit{i:00}.hea,patient-{i:00},{labels[i % 3]}";
        });
        Folder.Write("emg.csv", string.Join('\n', ["file,subject,label", .. lines]));
    }

    internal TempFolder Folder { get; } = new();

    internal string Workspace => Folder["workspace"];

    /// <summary>A trial for each model of the catalogue, in its order.</summary>
    internal Task<JsonNode> EveryModel => RunAsync("every", $$"""
        features: classic+sodp
        split: { by: subject, folds: 2 }
        select: none
        models: [{{string.Join(", ", ModelCatalogue.All.Select(model => $"{{ {model.Name}: {{ {Small(model)} }} }}"))}}]
        """);

    /// <summary>The first trial takes every row for a neighbour, and so is poor.</summary>
    internal Task<JsonNode> Sweep => RunAsync("sweep", """
        features: [classic, sodp]
        pairwise: true
        split: { by: subject, folds: 3 }
        models: [{ pnn: { spread: 1000 } }, { knn: { k: [1, 3] } }]
        """);

    public void Dispose() => Folder.Dispose();

    internal string Recording(int index) => Folder[$"visit{index:00}.hea"];

    internal Task<JsonNode> RunAsync(string name, string study, string data = "{ recordings: emg.csv }")
    {
        return _runs.TryGetValue(name, out var run) ? run : _runs[name] = StartAsync();

        async Task<JsonNode> StartAsync() =>
            (await Cli.RunAsync(
                "run", Folder.Write($"{name}.yaml", $"data: [{data}]\n{study}"), "--json", "--workspace", Workspace)).Json;
    }

    internal async Task<CliResult> TryExportAsync(Task<JsonNode> run, string path, params string[] more) =>
        await Cli.RunAsync(["export", (string)(await run)["id"]!, "-o", path, "--workspace", Workspace, .. more]);

    /// <summary>The path of a new model.</summary>
    internal async Task<string> ExportAsync(Task<JsonNode> run, params string[] more)
    {
        var path = Folder[$"models/{Path.GetRandomFileName()}"];
        var export = await TryExportAsync(run, path, more);
        Assert.True(export.Status == 0, export.Error);
        return path;
    }

    internal async Task<ModelCard> CardAsync(Task<JsonNode> run, params string[] more) =>
        ExportedModel.Read(await ExportAsync(run, more)).Card;

    /// <summary>A text file of one column.</summary>
    internal string Text(string name, string heading, IEnumerable<double> values) =>
        Folder.Write(
            name, string.Join('\n', [heading, .. values.Select(value => value.ToString("R", CultureInfo.InvariantCulture))]));

    internal static double[] Emg(double rate = 2000, double seconds = 1) =>
        EmgSimulator.Simulate(MuscleProfile.Neuropathic, rate, seconds, seed: 99);

    private static string Small(Model model) => model.Parameters.Any(parameter => parameter.Name == "trees") ? "trees: 5" : "";
}
