using System.Diagnostics;
using System.Globalization;
using Biosweep.Benchmarks.Memory;

namespace Biosweep.Benchmarks.Platform;

/// <summary>
/// How the command's time grows with the number of short synthetic recordings, and of subjects left out in turn.
/// </summary>
internal sealed class ManyRecordings(string cli, string folder)
{
    /// <param name="cli">The published command.</param>
    /// <param name="part">recordings or subjects.</param>
    /// <param name="most">The larger of the two numbers that are compared; the smaller is a tenth of it.</param>
    public static int Run(string cli, string part, int? most)
    {
        var count = most ?? (part == "subjects" ? 500 : 100_000);
        foreach (var size in (int[])[count / 10, count])
        {
            var folder = Directory.CreateTempSubdirectory("biosweep-many-");
            try
            {
                var bench = new ManyRecordings(Path.GetFullPath(cli), folder.FullName);
                Action<int> run = part switch
                {
                    "recordings" => bench.Recordings,
                    "subjects" => bench.Subjects,
                    _ => throw new ArgumentException($"There is no part {part}.", nameof(part)),
                };
                run(size);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }

        return 0;
    }

    private static void Print(int count, string work, object figures) =>
        Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{count,7:N0} {work,-42}{figures}"));

    private void Recordings(int count)
    {
        Record(count, perSubject: 10);
        Print(count, "recordings: upload", Measure("upload", "list.csv", "--dataset", "many"));
        Print(count, "recordings: first study", Measure(Study("dataset: many", "{ folds: 5 }", "lda")));
        foreach (var (i, data) in ((string[])["dataset: many", "recordings: list.csv"]).Index())
        {
            // Another shrinkage, so that the features are cached and the units are not.
            var (units, clock) = (CountUnits(), Stopwatch.StartNew());
            var run = Task.Run(() => Measure(Study(data, "{ folds: 5 }", $"lda: {{ shrinkage: 0.{i + 1} }}")));
            while (CountUnits() == units && !run.Wait(millisecondsTimeout: 20))
            {
            }

            var first = clock.Elapsed.TotalSeconds;
            Print(count, $"recordings: warm, {data}", string.Create(
                CultureInfo.InvariantCulture, $"{run.Result}; first unit stored after {first:F1} s"));
        }

        int CountUnits() => Directory.GetFiles(Path.Combine(folder, "store/platform/units")).Length;
    }

    private void Subjects(int count)
    {
        Record(count, perSubject: 1);
        Measure("upload", "list.csv", "--dataset", "many");
        Measure(Study("dataset: many", "{ folds: 5 }", "lda"));
        foreach (var model in (string[])["lda: { shrinkage: [0.01, 0.1] }", "knn: { k: [1, 5] }", "forest: { trees: [50, 100] }"])
        {
            var study = Study("dataset: many", "{ by: subject }", model);
            Print(count, $"left out in turn, nested: {model.Split(':')[0]}", Measure(study));
        }

        // Many rows for each subject, at which lda shares its sums between splits.
        const string Windows = "signal: { window: 0.4, step: 0.006 }";
        Measure(Study("dataset: many", "{ folds: 5 }", "lda", Windows));
        foreach (var (select, least) in ((string, string)[])[("nested", "0.01"), ("none", "0.02")])
        {
            var model = $"lda: {{ shrinkage: [{least}, 0.1] }}";
            var study = Study("dataset: many", "{ by: subject }", model, Windows, $"select: {select}");
            Print(count, $"of 101 windows, select: {select}: lda", Measure(study));
        }
    }

    // A second of noise at 1 kHz, as WAV. The classes differ a little in amplitude.
    private void Record(int count, int perSubject)
    {
        var (random, lines) = (new Random(1), new List<string> { "file,subject,label" });
        for (var i = 0; i < count; i++)
        {
            var (subject, name) = (i / perSubject, $"{i / 1000}/{i}.wav");
            Directory.CreateDirectory(Path.Combine(folder, $"{i / 1000}"));
            using var file = new BinaryWriter(File.Create(Path.Combine(folder, name)));
            file.Write("RIFF\0\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0"u8);
            Array.ForEach([1000, 2000, 2 | (16 << 16), BitConverter.ToInt32("data"u8), 2000], file.Write);
            var size = 1000 + (300 * (subject % 2)) + random.Next(500);
            for (var sample = 0; sample < 1000; sample++)
            {
                file.Write((short)(random.Next(size) - random.Next(size)));
            }

            lines.Add($"{name},s{subject},{(subject % 2 == 0 ? "weak" : "strong")}");
        }

        File.WriteAllLines(Path.Combine(folder, "list.csv"), lines);
    }

    private string[] Study(string data, string split, string model, params string[] more)
    {
        File.WriteAllLines(
            Path.Combine(folder, "study.yaml"),
            [$"data: [{{ {data} }}]", "features: classic", $"split: {split}", $"models: [{model}]", .. more]);
        return ["run", "study.yaml"];
    }

    private Usage Measure(params string[] args) => Usage.Of(folder, [cli, .. args, "--workspace", "store"]);
}
