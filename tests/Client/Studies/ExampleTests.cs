using System.Text.RegularExpressions;
using Biosweep.Learning.Models;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Tests.Client.Studies;

/// <summary>Runs each example unchanged, with synthetic recordings where it looks for its data.</summary>
public sealed partial class ExampleTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Repository.PathOf("examples"), "*.yaml").Select(path => Path.GetFileNameWithoutExtension(path))];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task An_example_runs_and_beats_chance(string name)
    {
        var (tasks, trials) = WriteDataFor(name);
        var path = _folder[$"examples/{name}.yaml"];
        File.Copy(Repository.PathOf($"examples/{name}.yaml"), path);

        var results = (await Cli.RunAsync("run", path, "--workspace", _folder["workspace"], "--json")).Json;

        var first = results["tasks"]![0]!;
        Assert.Equal((tasks, trials), (results["tasks"]!.AsArray().Count, first["trials"]!.AsArray().Count));
        Assert.Empty(results["excluded"]!.AsArray());
        Assert.InRange(
            (double)first["selected"]!["pooled"]!["balanced_accuracy"]!, 0.1 + (1.0 / first["classes"]!.AsArray().Count), 1);
    }

    [Fact]
    public void The_manual_has_every_key_and_example_and_its_study_is_valid()
    {
        var manual = File.ReadAllText(Repository.PathOf("docs/study-file.md"));
        Parameter[] keys = [.. StudyKeys.Study, .. StudyKeys.Source, .. StudyKeys.Signal, .. StudyKeys.Beats, .. StudyKeys.Split];

        Assert.All(keys, key => Assert.True(manual.Contains($"`{key.Name}`") || manual.Contains($"`{key.Name}:"), key.Name));
        Assert.All(Examples, example => Assert.Contains($"(../examples/{example.Data}.yaml)", manual));
        var study = StudyText.Read(YamlBlock().Match(manual).Groups[1].Value);
        Assert.Contains($"so {study.Features.Count * study.Models.Sum(grid => grid.Points.Count)} trials", manual);
    }

    [GeneratedRegex("```yaml(.*?)```", RegexOptions.Singleline)]
    private static partial Regex YamlBlock();

    private (int Tasks, int Trials) WriteDataFor(string example)
    {
        switch (example)
        {
            case "difference-plot":
                WriteEmg("lumbar", groups: 2, seconds: 2, "set", "train", "test");
                return (1, 4);
            case "entropy-forest":
                WriteEmg("lumbar", groups: 3, seconds: 2, "collection", "first", "second");
                return (4, 20);
            case "histogram-geometry":
                WriteEmg("leg", groups: 2, seconds: 6, "side", "left", "right");
                return (1, 6);
            case "template-families":
                WriteEcg("svdb", records: 1, rate: 128, seconds: 1800);
                return (1, 21);
            case "inter-patient":
                WriteEcg("mitdb", records: 8, rate: 360, seconds: 90);
                return (1, 1);
            case "gestures":
                SyntheticStudies.Armband(_folder["data/armband"], wearers: 2, sessions: 2, repetitions: 2);
                return (1, 8);
            case "rhythm-strips":
                SyntheticStudies.Strips(_folder["data/strips"], people: 20);
                return (1, 2);
            case "two-sites":
                WriteEcg("mitdb", records: 4, rate: 360, seconds: 90);
                WriteEcg("svdb", records: 4, rate: 128, seconds: 90);
                return (1, 6);
            default:
                throw new InvalidOperationException($"Give the example {example} some data here.");
        }
    }

    private void WriteEmg(string name, int groups, double seconds, string column, string first, string second)
    {
        List<string> rows = [$"file,subject,label,{column}"];
        for (var i = 0; i < 12 * groups; i++)
        {
            Synthetic.Emg(_folder[$"data/{name}/{i}.hea"], i % groups, seed: i, rate: 2000, seconds);
            rows.Add($"{i}.hea,{i},group{i % groups},{(i < 8 * groups ? first : second)}");
        }

        File.WriteAllLines(_folder[$"data/{name}/recordings.csv"], rows);
    }

    private void WriteEcg(string name, int records, int rate, double seconds)
    {
        List<string> rows = ["file,subject,set"];
        for (var i = 0; i < records; i++)
        {
            Synthetic.Ecg(_folder[$"data/{name}/{i}.hea"], seed: rate + i, rate, seconds);
            rows.Add($"{i}.hea,{i},DS{1 + (i % 2)}");
        }

        File.WriteAllLines(_folder[$"data/{name}/recordings.csv"], rows);
    }
}
