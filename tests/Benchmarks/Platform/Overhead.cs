using System.Diagnostics;
using System.Globalization;
using Biosweep.Learning;
using Biosweep.Learning.Evaluation;
using Biosweep.Learning.Models;
using Biosweep.Signals.Features;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Formats;

namespace Biosweep.Benchmarks.Platform;

/// <summary>What grains, hashing, the store and start-up add to a sweep, against calling the libraries directly.</summary>
internal static class Overhead
{
    private static readonly int[] Leaves = [.. Enumerable.Range(1, 20)];
    private const int Trees = 10_000;

    /// <param name="cli">The published command.</param>
    /// <param name="manifest">Plain CSV whose first columns are file, subject and label, of EMG at one rate.</param>
    public static int Run(string cli, string manifest)
    {
        var (direct, platform) = (double.MaxValue, double.MaxValue);
        for (var round = 0; round < 3; round++)
        {
            direct = Math.Min(direct, Seconds(() => Directly(manifest)));
            platform = Math.Min(platform, Seconds(() => ThroughCommand(cli, manifest)));
        }

        Console.WriteLine(string.Create(
            CultureInfo.InvariantCulture,
            $"libraries {direct:0.00} s, command {platform:0.00} s: {platform / direct - 1:0.0%} more"));
        return 0;
    }

    private static double Seconds(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }

    private static void Directly(string manifest)
    {
        string[][] rows = [.. File.ReadLines(manifest).Skip(1).Select(line => line.Split(','))];
        var recipe = new FeatureRecipe([new() { Number = 1 }], SignalRecipe.Emg, ["sodp"]);
        double[] values = [.. rows.AsParallel().AsOrdered().SelectMany(row => FeatureExtractor
            .Extract(RecordingFile.Read(Path.Combine(Path.GetDirectoryName(manifest)!, row[0])), recipe)
            .Blocks[0].Values.ToArray())];

        string[] classes = [.. rows.Select(row => row[2]).Distinct().Order(StringComparer.Ordinal)];
        int[] labels = [.. rows.Select(row => Array.IndexOf(classes, row[2]))];
        var all = new TrainingSet(new(rows.Length, values.Length / rows.Length, values), labels, classes);
        RecordingInfo[] info = [.. rows.Select(row => new RecordingInfo(row[0], row[1], row[1]))];
        var layout = new RowLayout(labels, classes, [.. Enumerable.Range(0, rows.Length)], info);

        var forest = ModelCatalogue.Find("forest")!;
        GridPoint[] grid = [.. Leaves.Select(leaf => new GridPoint([new("trees", Trees), new("min_leaf", leaf)]))];
        var options = new FitOptions { Seed = 1, Workers = Workers.AllCores() };
        foreach (var split in Splitter.Outer(layout, SplitRule.Default, seed: 1))
        {
            var training = all.TakeRows(split.Train);
            Selection.Merits(forest, training, Splitter.Inner(layout, split.Train, SplitRule.Default, seed: 1), grid, options);
            forest.Sweep(training, all.Rows.TakeRows(split.Test), grid, options);
        }
    }

    private static void ThroughCommand(string cli, string manifest)
    {
        var folder = Directory.CreateTempSubdirectory("biosweep-overhead-");
        var study = Path.Combine(folder.FullName, "study.yaml");
        File.WriteAllText(study, $$"""
            data: [{ recordings: '{{Path.GetFullPath(manifest)}}' }]
            features: sodp
            models: [{ forest: { trees: {{Trees}}, min_leaf: [{{string.Join(", ", Leaves)}}] } }]
            """);
        var workspace = Path.Combine(folder.FullName, "workspace");
        var start = new ProcessStartInfo(cli, ["run", study, "--json", "--workspace", workspace]);
        start.RedirectStandardOutput = true;
        using var command = Process.Start(start)!;
        command.StandardOutput.ReadToEnd();
        command.WaitForExit();
        folder.Delete(recursive: true);
        ArgumentOutOfRangeException.ThrowIfNotEqual(command.ExitCode, 0);
    }
}
