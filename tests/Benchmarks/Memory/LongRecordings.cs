using System.Globalization;

namespace Biosweep.Benchmarks.Memory;

/// <summary>
/// The command's peak memory, time and reading on day-long and many-channel recordings, and how its time grows.
/// </summary>
internal sealed class LongRecordings(string cli, string folder)
{
    private const int Hour = 3600, Channels = 64;
    private const string AllChannels = "channels: all, window: 1";

    /// <param name="cli">The published command.</param>
    /// <param name="parts">
    /// Some of holter, sweep, predict, files, windows, table and growth; all if none is named.
    /// <c>holter=30</c> takes 30 days.
    /// </param>
    public static int Run(string cli, string[] parts)
    {
        foreach (var part in parts is [] ? ["holter", "sweep", "predict", "files", "windows", "table", "growth"] : parts)
        {
            var folder = Directory.CreateTempSubdirectory("biosweep-memory-");
            try
            {
                var bench = new LongRecordings(Path.GetFullPath(cli), folder.FullName);
                Action run = part.Split('=') switch
                {
                    ["holter"] => () => bench.Holter(days: 3),
                    ["holter", var days] => () => bench.Holter(int.Parse(days, CultureInfo.InvariantCulture)),
                    ["sweep"] => bench.Sweep,
                    ["predict"] => bench.Predict,
                    ["files"] => bench.Files,
                    ["windows"] => bench.Windows,
                    ["table"] => bench.Table,
                    ["growth"] => bench.Growth,
                    _ => throw new ArgumentException($"There is no part {part}.", nameof(parts)),
                };
                run();
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }

        return 0;
    }

    private static void Print(string work, object figures) => Console.WriteLine($"{work,-52}{figures}");

    private void Holter(int days)
    {
        WriteHolters(days, hours: 24);
        foreach (var source in (string[])["annotations", "detected"])
        {
            Print($"{days} days of two-lead ECG, beats from {source}", BeatStudy(source, "rhythm"));
            Print("  its report", Measure("report", "last", "--workspace", source));
        }
    }

    private void Sweep()
    {
        const string Trials = "forest: { trees: [5, 10, 15, 20], weights: [none, balanced] }, knn: { k: [1, 3, 5, 9] }";
        WriteHolters(count: 7, hours: 24);
        Print("A week of two-lead ECG: a forest on shape", BeatStudy("annotations", "shape", "forest: { trees: 10 }"));
        Print("  its report", Measure("report", "last", "--workspace", "annotations"));
        Print("A week: twelve trials on rhythm+contrast", BeatStudy("annotations", "rhythm+contrast", Trials));
        Print("  its report", Measure("report", "last", "--workspace", "annotations"));
    }

    private void Predict()
    {
        WriteHolters(count: 3, hours: 1);
        LongFiles.WriteHolter(Path.Combine(folder, "week.hea"), hours: 7 * 24, seed: 4);
        foreach (var features in (string[])["shape", "context"])
        {
            BeatStudy("annotations", features);
            Measure("export", "last", "-o", $"{features}.model", "--workspace", "annotations");
            Print($"A week of ECG: predict with {features}", Measure("predict", $"{features}.model", "week.hea", "--summary"));
        }
    }

    private void Files()
    {
        // Text takes twice the bytes and ten times as long, so it has fewer channels.
        foreach (var file in (string[])["a.edf", "b.hea", "c.wav", "d.csv"])
        {
            var channels = file == "d.csv" ? 8 : Channels;
            LongFiles.WriteEmg(Path.Combine(folder, file), channels, Hour, seed: 1);
            Print($"An hour of {channels} channels at 2 kHz ({Path.GetExtension(file)}): inspect", Measure("inspect", file));
            List(Hour, file);
            Print("  upload", Upload());
            Clear();
        }
    }

    private void Windows()
    {
        WriteTwo(Channels, Hour);
        Print($"Windows over two hours of {Channels} channels, from files", Study("recordings: list.csv", AllChannels));
        Upload();
        var crop = Study("dataset: long", "channels: 7, start: 1795, duration: 10, window: 0.25");
        var stored = 2.0 * new FileInfo(Path.Combine(folder, "b.dat")).Length;
        Print("Ten seconds of one channel of each, once uploaded", string.Create(
            CultureInfo.InvariantCulture, $"{crop}, {crop.BytesRead / stored:P2} of the samples"));
    }

    private void Table()
    {
        const int Seconds = 140;
        string[] files = [.. "abcdefgh".Select(subject => $"{subject}.wav")];
        foreach (var (i, file) in files.Index())
        {
            LongFiles.WriteEmg(Path.Combine(folder, file), Channels, Seconds, seed: i + 1);
        }

        List(Seconds, files);
        foreach (var (shrinkage, features) in ((string, string)[])[("0.1", "from files"), ("0.2", "cached")])
        {
            Write(
                "study.yaml", "data: [{ recordings: list.csv }]", "events: { from: manifest }", "features: amplitude",
                "signal: { channels: all, band: none, window: 0.01, step: 0.002 }", "split: { by: subject, test: [a, b, c, d] }",
                "select: none", $"models: [lda: {{ shrinkage: {shrinkage} }}]");
            Print($"A table of 2.3 GB, {features}", Measure("run", "study.yaml"));
        }
    }

    private void Growth()
    {
        var least = Times(12, Hour / 10);
        foreach (var (more, times) in ((string, double[])[])[("length", Times(12, Hour)), ("channels", Times(120, Hour / 10))])
        {
            var ratios = times.Zip(least, (large, small) => large / small).ToArray();
            Print($"Ten times the {more}: processor time", string.Create(
                CultureInfo.InvariantCulture, $"inspect {ratios[0]:F1}×, upload {ratios[1]:F1}×, study {ratios[2]:F1}×"));
        }

        double[] Times(int channels, int seconds)
        {
            Clear();
            WriteTwo(channels, seconds);
            Usage[] all = [Measure("inspect", "b.hea"), Upload(), Study("dataset: long", AllChannels)];
            return Array.ConvertAll(all, usage => usage.ProcessorSeconds);
        }
    }

    private void WriteHolters(int count, int hours)
    {
        string[] files = [.. Enumerable.Range(1, count).Select(i => $"day{i}.hea")];
        Parallel.For(0, count, i => LongFiles.WriteHolter(Path.Combine(folder, files[i]), hours, seed: i + 1));
        Write("holter.csv", ["file,subject", .. files.Select(file => $"{file},{file}")]);
    }

    private Usage BeatStudy(string source, string features, string models = "lda")
    {
        Write(
            "study.yaml", "data: [{ recordings: holter.csv }]", $"beats: {{ from: {source} }}", $"features: {features}",
            "classes: { N: [N, A], V: [V] }", "split: { folds: 3 }", "select: none", $"models: [{models}]");
        return Measure("run", "study.yaml", "--workspace", source);
    }

    private void WriteTwo(int channels, int seconds)
    {
        LongFiles.WriteEmg(Path.Combine(folder, "a.edf"), channels, seconds, seed: 1);
        LongFiles.WriteEmg(Path.Combine(folder, "b.hea"), channels, seconds, seed: 2);
        List(seconds, "a.edf", "b.hea");
    }

    private Usage Upload() => Measure("upload", "list.csv", "--dataset", "long");

    private Usage Study(string data, string signal)
    {
        Write(
            "study.yaml", $"data: [{{ {data} }}]", $"signal: {{ {signal}, band: [20, 450] }}", "features: hudgins",
            "events: { from: manifest }", "split: { folds: 2 }", "select: none", "models: [lda]");
        return Measure("run", "study.yaml");
    }

    // Each half of a recording is an event of one class.
    private void List(int seconds, params string[] files) => Write(
        "list.csv",
        [
            "file,subject,label,start_s,end_s",
            .. files.SelectMany(file => (string[])
                [$"{file},{file[0]},rest,0,{seconds / 2}", $"{file},{file[0]},grip,{seconds / 2},{seconds}"]),
        ]);

    private void Write(string file, params string[] lines) => File.WriteAllLines(Path.Combine(folder, file), lines);

    private Usage Measure(params string[] args) => Usage.Of(folder, [cli, .. args]);

    private void Clear()
    {
        Directory.Delete(folder, recursive: true);
        Directory.CreateDirectory(folder);
    }
}
