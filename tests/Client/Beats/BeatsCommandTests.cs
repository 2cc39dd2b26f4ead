using System.Globalization;
using System.Text;
using Biosweep.Signals;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Formats.Wfdb;

namespace Biosweep.Tests.Client.Beats;

public sealed class BeatsCommandTests(Holters holters) : IClassFixture<Holters>, IDisposable
{
    private static readonly Recording Ecg = EcgSimulator.Simulate(250, 20, seed: 3);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Beats_are_scored_by_file_and_in_total()
    {
        string[] args = ["beats", holters.Record(0), holters.Record(Holters.Silent), "-o", _folder.Path, "--against", "atr"];

        var (report, screen) = ((await Cli.RunAsync([.. args, "--json"])).Json, await Cli.RunAsync(args));

        var (first, total, reference) = (report["files"]![0]!["score"]!, report["total"]!, holters.Annotations[0].Length);
        var all = reference + holters.Annotations[Holters.Silent].Length;
        Assert.Equal((reference - 2, 2, 1), ((int)first["matched"]!, (int)first["missed"]!, (int)first["extra"]!));
        Assert.Equal((reference - 2.0) / all, (double)total["sensitivity"]!);
        Assert.Equal((reference - 2.0) / (reference - 1), (double)total["positive_predictivity"]!);
        Assert.Equal(0, screen.Status);
        Assert.Contains("Total of 2 files", screen.Out);
        Assert.Contains("p5.hea: No beat was found.", screen.Error);
    }

    [Fact]
    public async Task Only_a_file_that_is_no_WFDB_record_has_its_time_resolution_stated()
    {
        WfdbWriter.Write(_folder["record.hea"], Ecg);

        var run = await Cli.RunAsync("beats", _folder["record.hea"], Text("text.csv"), "--rate", "250", "-o", _folder["out"]);

        var (bare, stated) = (File.ReadAllBytes(_folder["out/record.qrs"]), File.ReadAllBytes(_folder["out/text.qrs"]));
        var beats = RecordingFile.Read(_folder["record.hea"], new() { Annotations = _folder["out/record.qrs"] }).Annotations!;
        Assert.Equal((0, Ecg.Annotations!.Count), (run.Status, beats.Count));
        Assert.All(beats.Zip(Ecg.Annotations), pair => Assert.Equal(pair.Second.Seconds, pair.First.Seconds, 0.05));
        Assert.Equal([0, 88, 23, 252, .. "## time resolution: 250"u8, 0, 0, 236, 255, 255, 255, 255, 1, 0, .. bare], stated);
    }

    [Fact]
    public async Task All_the_leads_are_searched_but_no_counter_or_pressure()
    {
        var (lead, length) = (Ecg.Channels[0], Ecg.Channels[0].Samples.Length);
        Channel[] channels =
        [
            new("sample", "mV", 250, Samples.From(Enumerable.Range(0, length).Select(i => (double)i).ToArray())),
            lead with { Name = "ABP", Unit = "mmHg" }, lead with { Name = "I" }, lead with { Name = "II" },
        ];
        WfdbWriter.Write(_folder["all.hea"], new(channels));

        var all = await Cli.RunAsync("beats", _folder["all.hea"], "-o", _folder["all"], "--json");
        var one = await Cli.RunAsync("beats", _folder["all.hea"], "-o", _folder["one"], "--json", "--channel", "4");

        Assert.Equal("""["I","II"]""", all.Json["files"]![0]!["leads"]!.ToJsonString());
        Assert.Equal("""["II"]""", one.Json["files"]![0]!["leads"]!.ToJsonString());
    }

    [Fact]
    public async Task Inputs_of_one_name_get_files_of_their_own()
    {
        string[] files = [Text("a/ecg.csv"), Text("ab/ecg.csv"), Text("ab/ecg.txt"), Text("a/other.csv"), Text("a/ecg.csv")];

        var run = await Cli.RunAsync(["beats", .. files, "--rate", "250", "-o", _folder["out"], "--json"]);

        Assert.Equal(
            [_folder["out/a/ecg.qrs"], _folder["out/ab/ecg.csv.qrs"], _folder["out/ab/ecg.txt.qrs"], _folder["out/other.qrs"]],
            run.Json["files"]!.AsArray().Select(file => (string)file!["annotations"]!));
        Assert.Equal(4, Directory.GetFiles(_folder["out"], "*", SearchOption.AllDirectories).Length);
    }

    [Fact]
    public async Task A_reference_is_not_overwritten_and_a_file_that_fails_does_not_stop_the_others()
    {
        WfdbWriter.Write(_folder["kept.hea"], Ecg);
        File.Copy(_folder["kept.atr"], _folder["kept.qrs"]);
        WfdbWriter.Write(_folder["alone.hea"], Ecg);

        var run = await Cli.RunAsync(
            "beats", _folder["gone.hea"], _folder["alone.hea"], _folder["kept.hea"], "-o", _folder.Path, "--against", "qrs");
        var noRate = await Cli.RunAsync("beats", Text("text.csv"), "-o", _folder.Path);

        Assert.Equal((2, 2), (run.Status, noRate.Status));
        Assert.Equal(File.ReadAllBytes(_folder["kept.atr"]), File.ReadAllBytes(_folder["kept.qrs"]));
        Assert.Contains("100.00%", run.Out);
        Assert.All(["gone.hea", "(qrs) are not there", "left alone"], words => Assert.Contains(words, run.Error));
        Assert.Contains("--rate", noRate.Error);
    }

    [Fact]
    public void Notes_and_long_steps_read_back()
    {
        WfdbWriter.Write(_folder["long.hea"], Ecg);
        WfdbMark[] marks =
            [WfdbMark.Rhythm(0, "AFIB"), new(1, "V", new string('é', 200)), WfdbMark.Rhythm(3e6, "N"), new(3e6, "N")];
        var bytes = new WfdbAnnotationWriter(1925.926, StatesRate: true).Encode(marks);

        var read = RecordingFile.Read(_folder["long.hea"], new() { Annotations = _folder.Write("long.cls", bytes) });

        Assert.Equal(["+", "V", "+", "N"], read.Annotations!.Select(one => one.Label));
        Assert.Equal(3e6, read.Annotations![3].Seconds, 0.001);
        Assert.Equal(["AFIB", "N"], read.Events.Select(rhythm => rhythm.Label));
        Assert.Equal(127, Encoding.UTF8.GetString(bytes).Count('é'));
    }

    private string Text(string name) => _folder.Write(name, string.Join(
        '\n', ["ECG", .. Ecg.Channels[0].Samples.ToArray().Select(value => value.ToString("R", CultureInfo.InvariantCulture))]));
}
