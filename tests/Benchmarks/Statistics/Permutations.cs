using Biosweep.Benchmarks.Memory;

namespace Biosweep.Benchmarks.Statistics;

/// <summary>The needle study with permutations, from the raw files. Run it from the project's root.</summary>
internal static class Permutations
{
    /// <param name="cli">The published command.</param>
    /// <param name="manifest">That of the needle EMG.</param>
    /// <param name="count">How many permutations.</param>
    public static int Run(string cli, string manifest, string count)
    {
        var study = File.ReadAllText("tests/Benchmarks/Peers/studies/needle.yaml")
            .Replace("../data/needle-emg/recordings.csv", $"'{Path.GetFullPath(manifest)}'", StringComparison.Ordinal);
        var folder = Directory.CreateTempSubdirectory("biosweep-permutations-");
        File.WriteAllText(Path.Combine(folder.FullName, "study.yaml"), $"{study}permutations: {count}\n");
        var usage = Usage.Of(folder.FullName, Path.GetFullPath(cli), "run", "study.yaml", "--workspace", "workspace");
        folder.Delete(recursive: true);
        Console.WriteLine($"needle with {count} permutations: {usage}");
        return 0;
    }
}
