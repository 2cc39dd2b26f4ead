using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Biosweep.Signals;
using Biosweep.Signals.Filters;
using Biosweep.Signals.Fingerprints;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Wfdb;

namespace Biosweep.Tests.Client.Agent;

public sealed class KeptSignalsTests
{
    private const string Gestures = "signal: { channels: all, band: none, window: [0.15, 0.25], step: 0.05 }\nfeatures: hudgins";

    [Theory]
    [InlineData("emg", "features: [classic, sodp+entropy]")]
    [InlineData("emg", "signal: { window: 0.25, step: 0.125 }|features: hudgins+ar")]
    [InlineData("emg", "events: { from: manifest, trim: 0.05 }")]
    [InlineData("gestures", $"{Gestures}|events: {{ channel: gesture, trim: 0.1 }}|classes: [1, 2, 3]")]
    [InlineData("ecg", "beats: {}|features: [rhythm+contrast, context]|classes: [N, V]")]
    [InlineData("ecg", "beats: { from: detected }|features: rhythm|classes: [N, V]")]
    public async Task The_tasks_are_the_same_whichever_sites_keep_their_signals(string kind, string study)
    {
        var tasks = new List<string>();
        foreach (var keeping in (string[][])[[], ["north"], ["north", "south"]])
        {
            using var sites = new Sites(kind);
            foreach (var site in Sites.Names)
            {
                if (study.Contains("manifest", StringComparison.Ordinal))
                {
                    var lines = File.ReadAllLines(sites.Folder[$"{site}/recordings.csv"]);
                    var events = lines[1..].SelectMany(line => (string[])[$"{line},0.1,0.9", $"{line},1,1.7"]);
                    File.WriteAllLines(sites.Folder[$"{site}/recordings.csv"], [$"{lines[0]},start_s,end_s", .. events]);
                }

                _ = keeping.Contains(site) ? await sites.OnceAsync(site, "--keep-signals")
                    : await sites.CliAsync("upload", sites.Folder[site], "--dataset", "data", "--site", site);
            }

            var results = (await sites.RunAsync(study.Split('|', '\n'))).Json;
            tasks.Add(results["tasks"]!.ToJsonString());
            Assert.Equal(8 - (4 * keeping.Length), Sites.Names.Sum(site => sites.Files($"site-{site}/recordings").Length));
        }

        Assert.Equal([tasks[0], tasks[0], tasks[0]], tasks);
    }

    [Fact]
    public async Task The_store_the_report_and_the_model_hold_the_samples_of_the_sending_site_alone()
    {
        using var sites = new Sites();
        await sites.KeepAsync("north");
        await sites.OnceAsync("south");
        Directory.Delete(sites.Folder["south/.biosweep-agent"], recursive: true);

        var results = (await sites.RunAsync("signal: { band: none, window: 0.2 }", "features: hudgins")).Json;
        Assert.Equal(0, (await sites.CliAsync("report", "last", "-o", sites.Folder[$"{Sites.Shared}/report.html"])).Status);
        Assert.Equal(0, (await sites.CliAsync("export", "last", "-o", sites.Folder[$"{Sites.Shared}/model.bsm"])).Status);

        var everything = sites.Files().Select(File.ReadAllBytes).ToList();
        Assert.Empty(Found("north"));
        Assert.Equal(["fingerprint", "stored"], Found("south").Order());
        var report = File.ReadAllText(sites.Folder[$"{Sites.Shared}/report.html"]);
        Assert.Contains("The signals of north stay at the site", report, StringComparison.Ordinal);
        Assert.Contains(".hea (south)", report, StringComparison.Ordinal);
        Assert.DoesNotContain(".hea (north)", report, StringComparison.Ordinal);
        Assert.Contains(results["warnings"]!.AsArray(), warning => (string?)warning!["kind"] == "kept");

        IEnumerable<string> Found(string site) => Enumerable.Range(0, 4).SelectMany(i => Forms(sites.Folder[$"{site}/p{i}.hea"]))
            .Where(form => everything.Exists(bytes => bytes.AsSpan().IndexOf(form.Bytes) >= 0))
            .Select(form => form.Name)
            .Distinct();
    }

    [Fact]
    public async Task A_signal_that_is_named_like_labels_is_not_published_as_runs()
    {
        using var sites = new Sites();
        var recording = Sites.Simulate("emg", 0, seed: 9);
        double[] steps = [.. Enumerable.Range(0, 2000).Select(i => i / 1000)];
        var cue = recording.Channels[0] with { Name = "cue", Samples = Samples.From(steps) };
        WfdbWriter.Write(sites.Folder["north/p0.hea"], new([recording.Channels[0] with { Name = "stim" }, cue]));

        await sites.KeepAsync("north");

        var manifest = File.ReadAllText(Assert.Single(sites.Files("site-north/datasets")));
        Assert.Equal(2, manifest.Split("\"duration\"").Length - 1);
    }

    [Fact]
    public async Task A_study_of_several_channels_is_drafted_reported_exported_and_resumed_without_a_signal()
    {
        using var sites = new Sites("gestures");
        await sites.KeepAsync("north");

        var drafted = await sites.CliAsync("init", "--dataset", "data", "-o", sites.Folder["drafted.yaml"]);
        var first = (await sites.AnsweredAsync("run", sites.Folder["drafted.yaml"], "--json")).Json;
        var exported = await sites.CliAsync("export", "last", "-o", sites.Folder["model.bsm"]);
        var predicted = await Cli.RunAsync("predict", sites.Folder["model.bsm"], sites.Folder["south/p0.hea"]);
        var reported = await sites.CliAsync("report", "last", "-o", sites.Folder["report.html"]);
        Directory.Delete(sites.Folder[$"{Sites.Shared}/platform/features"], recursive: true);
        Directory.Delete(sites.Folder[$"{Sites.Shared}/platform/tables"], recursive: true);
        var resumed = (await sites.AnsweredAsync("resume", "last", "--json")).Json;

        Assert.Contains("goes by the channels' names", drafted.Error, StringComparison.Ordinal);
        Assert.Equal((0, 0, 0), (exported.Status, predicted.Status, reported.Status));
        Assert.DoesNotContain("gone from the store", File.ReadAllText(sites.Folder["report.html"]), StringComparison.Ordinal);
        Assert.Equal(first["tasks"]!.ToJsonString(), resumed["tasks"]!.ToJsonString());
        Assert.Equal(2, File.ReadAllLines(sites.Log).Length);
    }

    [Theory, InlineData("upload"), InlineData("agent", "--once", "--quiet-time", "0")]
    public async Task Forgetting_the_flag_sends_nothing(params string[] command)
    {
        using var sites = new Sites();
        await sites.KeepAsync("north");

        var refused = await sites.CliAsync([.. command, sites.Manifest, "--dataset", "data", "--site", "north"]);

        Assert.Equal(2, refused.Status);
        Assert.Contains("north keeps the signals of data", refused.Error, StringComparison.Ordinal);
        Assert.Empty(sites.Files("site-north/recordings"));
    }

    /// <summary>Stretches from all over a recording, in each way that a program might write them.</summary>
    private static IEnumerable<(string Name, byte[] Bytes)> Forms(string header)
    {
        const int Stretch = 8;
        var (channel, stored) = (RecordingFile.Read(header).Channels[0], File.ReadAllBytes(Path.ChangeExtension(header, "dat")));
        var values = channel.Samples.ToArray();
        for (var at = 0; at + Stretch <= values.Length; at += 97)
        {
            var part = values[at..(at + Stretch)];
            yield return ("stored", stored[(2 * at)..(2 * (at + Stretch))]);
            yield return ("doubles", MemoryMarshal.AsBytes(part.AsSpan()).ToArray());
            yield return ("floats", MemoryMarshal.AsBytes(Array.ConvertAll(part, value => (float)value).AsSpan()).ToArray());
            yield return ("text", Encoding.UTF8.GetBytes(
                string.Join(',', part.Select(value => value.ToString(CultureInfo.InvariantCulture)))));
        }

        foreach (var anchor in Fingerprint.Of([channel], new SignalRecipe()).Anchors)
        {
            yield return ("fingerprint", BitConverter.GetBytes(anchor.Signs));
        }
    }
}
