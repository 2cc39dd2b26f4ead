using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;

namespace Biosweep.Benchmarks.Platform;

/// <summary>A hub over a workspace, on synthetic data: what it adds to a sweep, and how it answers a crowd during one.</summary>
internal sealed class HubLoad(string cli, string folder)
{
    private const int Pollers = 50;
    private const int Uploaders = 5;

    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentBag<double> _milliseconds = [];
    private int _errors;
    private int _uploads;

    public static async Task<int> RunAsync(string cli)
    {
        var folder = Directory.CreateTempSubdirectory("biosweep-hub-");
        try
        {
            return await new HubLoad(Path.GetFullPath(cli), folder.FullName).MeasureAsync();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Say(FormattableString line) => Console.WriteLine(line.ToString(CultureInfo.InvariantCulture));

    private async Task<int> MeasureAsync()
    {
        await File.WriteAllTextAsync(Path.Combine(folder, "study.yaml"), """
            data: [{ dataset: muscles }]
            signal: { window: 0.2, step: 0.1 }
            features: classic
            models: [{ forest: { trees: 1000, min_leaf: [1, 2, 3, 4] } }]
            """);
        var admin = await CallAsync(null, "user", "add", "admin", "--role", "operator");
        await CallAsync(null, "upload", Record("first", seed: 0, recordings: 100), "--dataset", "muscles", "--site", "first");
        using var hub = Start(null, "serve", "--port", "0");
        try
        {
            var url = (await hub.StandardOutput.ReadLineAsync())!;
            var (direct, served) = (double.MaxValue, double.MaxValue);
            for (var round = 0; round < 3; round++)
            {
                direct = Math.Min(direct, await SweepAsync(null, seed: 2 * round));
                served = Math.Min(served, await SweepAsync(new(url, admin), seed: 2 * round + 1));
            }

            Say($"A sweep: {direct:F2} s directly, {served:F2} s through the hub: {served / direct - 1:+0.0%;-0.0%}");
            await CrowdAsync(new(url, admin));
            return _errors;
        }
        finally
        {
            hub.Kill();
            await hub.WaitForExitAsync();
        }
    }

    private async Task CrowdAsync(Access admin)
    {
        var (researchers, sites) = (new List<Access>(), new List<Access>());
        for (var i = 0; i < Pollers + Uploaders; i++)
        {
            string[] role = i < Pollers ? ["researcher", "--dataset", "muscles"] : ["contributor", "--site", $"site{i}"];
            var token = await CallAsync(admin, ["user", "add", $"person{i}", "--role", .. role]);
            (i < Pollers ? researchers : sites).Add(admin with { Token = token });
        }

        var id = await CallAsync(admin, "run", "study.yaml", "--seed", "99", "--detach");
        var sweep = CallAsync(admin, "wait", id);
        await Task.WhenAll(
        [
            sweep, .. researchers.Select((person, i) => PollAsync(person, id, PollPeriod * i / Pollers, sweep)),
            .. sites.Select((site, i) => Task.Run(() => UploadAsync(site, i + 1, sweep))),
        ]);
        double[] times = [.. _milliseconds.Order()];
        Say($"During a sweep: {times.Length} status calls from {Pollers} people and {_uploads} uploads from {Uploaders} sites");
        Say($"Status: median {times[times.Length / 2]:F1} ms, 95th percentile {times[times.Length * 95 / 100]:F1} ms");
        Say($"Errors: {_errors}");
    }

    private async Task PollAsync(Access person, string id, TimeSpan offset, Task until)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.DefaultRequestHeaders.Authorization = new("Bearer", person.Token);
        await Task.Delay(offset);
        using var timer = new PeriodicTimer(PollPeriod);
        while (await timer.WaitForNextTickAsync() && !until.IsCompleted)
        {
            var start = Stopwatch.GetTimestamp();
            using var answer = await http.GetAsync($"{person.Url}/api/v1/experiments/{id}");
            _milliseconds.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            Interlocked.Add(ref _errors, answer.IsSuccessStatusCode ? 0 : 1);
        }
    }

    private async Task UploadAsync(Access site, int number, Task until)
    {
        for (var round = 0; !until.IsCompleted; round++)
        {
            var manifest = Record($"site{number}-{round}", seed: number * 1000 + round, recordings: 40);
            await CallAsync(site, "upload", manifest, "--dataset", $"batch{round}");
            Interlocked.Increment(ref _uploads);
        }
    }

    private async Task<double> SweepAsync(Access? access, int seed)
    {
        var start = Stopwatch.GetTimestamp();
        await CallAsync(access, "run", "study.yaml", "--json", "--seed", $"{seed}");
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    private string Record(string name, int seed, int recordings)
    {
        var own = Directory.CreateDirectory(Path.Combine(folder, name)).FullName;
        List<string> lines = ["file,subject,label"];
        for (var i = 0; i < recordings; i++)
        {
            var profile = i % 2 == 0 ? MuscleProfile.Healthy : MuscleProfile.Myopathic;
            var samples = Samples.From(EmgSimulator.Simulate(profile, rate: 2000, seconds: 4, seed * 1000 + i));
            WfdbWriter.Write(Path.Combine(own, $"p{i}.hea"), new([new Channel("EMG", "mV", 2000, samples)]));
            lines.Add($"p{i}.hea,p{i},class{i % 2}");
        }

        File.WriteAllLines(Path.Combine(own, "recordings.csv"), lines);
        return Path.Combine(name, "recordings.csv");
    }

    private async Task<string> CallAsync(Access? access, params string[] args)
    {
        using var command = Start(access, args);
        var (output, errors) = (command.StandardOutput.ReadToEndAsync(), command.StandardError.ReadToEndAsync());
        await command.WaitForExitAsync();
        return command.ExitCode == 0 ? (await output).Trim() : throw new InvalidOperationException(await errors);
    }

    private Process Start(Access? access, params string[] args) => Process.Start(
        new ProcessStartInfo(cli, [.. args, .. access is null ? ["--workspace", "workspace"] : new[] { "--server", access.Url }])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["BIOSWEEP_TOKEN"] = access?.Token },
        })!;

    private sealed record Access(string Url, string Token);
}
