using System.Text.Json.Nodes;
using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;

namespace Biosweep.Tests.Client.Beats;

/// <summary>
/// Synthetic ECGs whose annotations disagree with the signal in known ways, and experiments on them that are run once. Each
/// has one beat with no annotation, and a V and a Q annotated where there is no beat. The last holds only mains hum.
/// </summary>
public sealed class Holters : IDisposable
{
    public const int People = 6;
    public const int Silent = People - 1;
    public const double Rate = 250;

    private readonly Dictionary<string, Task<CliResult>> _runs = [];

    public Holters()
    {
        for (var person = 0; person < People; person++)
        {
            var recording = EcgSimulator.Simulate(Rate, 40, seed: person + 1);
            Annotation[] beats = [.. recording.Annotations!];
            Annotations[person] =
            [
                .. beats[..30], .. beats[31..36], Between(35, "V"), beats[36], Between(36, "Q"), .. beats[37..],
            ];
            var hum = Enumerable.Range(0, 40 * (int)Rate).Select(i => Math.Sin(2 * Math.PI * 50 * i / Rate));
            var lead = person == Silent
                ? recording.Channels[0] with { Samples = Samples.From(hum.ToArray()) }
                : recording.Channels[0];
            WfdbWriter.Write(Record(person), new([lead]) { Annotations = Annotations[person] });

            Annotation Between(int beat, string symbol) =>
                new(Math.Round((beats[beat].Seconds + beats[beat + 1].Seconds) / 2 * Rate) / Rate, symbol, IsBeat: true);
        }

        var lines = Enumerable.Range(0, People).Select(i => $"p{i}.hea,p{i},{(i % 2 == 0 ? "even" : "odd")},site{i / 3}");
        Folder.Write("ecg.csv", string.Join('\n', ["file,subject,label,site", .. lines]));
    }

    internal TempFolder Folder { get; } = new();

    internal Annotation[][] Annotations { get; } = new Annotation[People][];

    internal Task<CliResult> Detected => RunAsync("detected", """
        beats: { from: detected }
        features: [rhythm+contrast, shape]
        classes: { N: N, S: A, V: V }
        pairwise: true
        split: { by: subject }
        models: [lda, { templates: { method: mean } }]
        """);

    public void Dispose() => Folder.Dispose();

    internal string Record(int person) => Folder[$"p{person}.hea"];

    internal Task<CliResult> RunAsync(string name, string study) => _runs.TryGetValue(name, out var run) ? run
        : _runs[name] = CommandAsync(
            "run", Folder.Write($"{name}.yaml", $"data: [{{ recordings: ecg.csv }}]\n{study}"), "--json");

    internal Task<CliResult> CommandAsync(params string[] args) => Cli.RunAsync([.. args, "--workspace", Folder["workspace"]]);

    internal async Task<CliResult> OnAsync(Task<CliResult> run, string command, params string[] more)
    {
        var result = await CommandAsync([command, (string)(await run).Json["id"]!, .. more]);
        Assert.True(result.Status == 0, result.Error);
        return result;
    }

    /// <summary>The lines of one of a run's CSV files, by column.</summary>
    internal async Task<List<Dictionary<string, string>>> TableAsync(Task<CliResult> run, string name)
    {
        var folder = Folder[Path.GetRandomFileName()];
        await OnAsync(run, "results", "--csv", folder);
        var lines = File.ReadAllLines(Path.Combine(folder, name)).Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary())];
    }

    internal static int[] Counts(JsonNode? list) => [.. list!.AsArray().Select(count => (int)count!)];
}
