using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Biosweep.Benchmarks.Memory;
using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;

namespace Biosweep.Benchmarks.Platform;

/// <summary>How fast the pages answer on a synthetic dataset of 100,000 recordings, and on a day of synthetic ECG.</summary>
internal sealed partial class PageTimes(string cli, string folder)
{
    private const int Recordings = 100_000, Files = 1000, Repeats = 10, Day = 86_400;
    private const double TargetMilliseconds = 300;

    private int _missed;

    /// <summary>Gives the number of pages whose slowest warm answer missed the target.</summary>
    public static async Task<int> RunAsync(string cli)
    {
        var folder = Directory.CreateTempSubdirectory("biosweep-pages-");
        try
        {
            return await new PageTimes(Path.GetFullPath(cli), folder.FullName).MeasureAsync();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private async Task<int> MeasureAsync()
    {
        // A dataset's pages read its manifest alone, so the lines may share their files.
        var random = new Random(1);
        for (var i = 0; i < Files; i++)
        {
            double[] noise = [.. Enumerable.Range(0, 100).Select(_ => random.NextDouble())];
            WfdbWriter.Write(Path.Combine(folder, $"r{i}.hea"), new([new Channel("EMG", "mV", 1000, Samples.From(noise))]));
        }

        LongFiles.WriteHolter(Path.Combine(folder, "day.hea"), hours: 24, seed: 1);
        await UploadAsync(
            "many", Enumerable.Range(0, Recordings).Select(i => $"r{i % Files}.hea,p{i * 7919L % Recordings},class{i % 3}"));
        await UploadAsync("day", ["day.hea,p1,holter"]);
        using var hub = Start("serve", "--port", "0");
        try
        {
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            http.BaseAddress = new((await hub.StandardOutput.ReadLineAsync())!);
            await http.GetStringAsync((await hub.StandardOutput.ReadLineAsync())!.Split(' ')[^1]);
            Console.WriteLine("first ms  median ms  slowest ms  page");
            string[] parts =
            [
                "", "?recordings-page=4000", "?recordings-sort=-Subject&recordings-page=2000", "?recordings-sort=Length",
                "?recordings-search=class1+p77&recordings-sort=File", "/subjects?subjects-sort=Subject", "/classes", "/sites",
            ];
            foreach (var address in parts.Select(part => $"/datasets/many{part}").Append("/datasets"))
            {
                await TimeAsync(http, address, () => address);
            }

            var recording = RecordingLink().Match(await http.GetStringAsync("/datasets/day")).Value;
            foreach (var way in new[] { "raw", "ecg" })
            {
                foreach (var span in new[] { Day, 3600, 800, 10, 0.1 })
                {
                    var view = FormattableString.Invariant($"?as={way}&span={span}");
                    await TimeAsync(http, $"a day of ECG, anywhere {view}", () => $"{recording}{view}&from={random.Next(Day)}");
                }
            }

            return _missed;
        }
        finally
        {
            hub.Kill();
            await hub.WaitForExitAsync();
        }
    }

    private async Task TimeAsync(HttpClient http, string name, Func<string> address)
    {
        var times = new List<double>();
        for (var i = 0; i <= Repeats; i++)
        {
            var start = Stopwatch.GetTimestamp();
            await http.GetStringAsync(address());
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        var warm = times.Skip(1).Order().ToList();
        _missed += warm[^1] > TargetMilliseconds ? 1 : 0;
        Console.WriteLine(
            string.Create(CultureInfo.InvariantCulture, $"{times[0],8:F0} {warm[Repeats / 2],10:F0} {warm[^1],11:F0}  {name}"));
    }

    private async Task UploadAsync(string dataset, IEnumerable<string> lines)
    {
        await File.WriteAllLinesAsync(Path.Combine(folder, $"{dataset}.csv"), lines.Prepend("file,subject,label"));
        using var upload = Start("upload", $"{dataset}.csv", "--dataset", dataset, "--yes");
        var said = await Task.WhenAll(upload.StandardOutput.ReadToEndAsync(), upload.StandardError.ReadToEndAsync());
        await upload.WaitForExitAsync();
        if (upload.ExitCode != 0)
        {
            throw new InvalidOperationException(said[1]);
        }
    }

    private Process Start(params string[] args) => Process.Start(new ProcessStartInfo(cli, [.. args, "--workspace", "workspace"])
    {
        WorkingDirectory = folder,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    })!;

    [GeneratedRegex("/datasets/day/recordings/[0-9a-f]+")]
    private static partial Regex RecordingLink();
}
