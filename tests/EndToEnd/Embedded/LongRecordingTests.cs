namespace Biosweep.Tests.EndToEnd.Embedded;

[Collection(RealProcesses.Name)]
public sealed class LongRecordingTests : IDisposable
{
    private const int Channels = 4, Rate = 2000, Seconds = 8000, CapBytes = 112 << 20;

    private readonly TempFolder _folder = new();

    public LongRecordingTests()
    {
        var (second, random) = (new byte[2 * Channels * Rate], new Random(1));
        using var file = File.Create(_folder["long.dat"]);
        for (var done = 0; done < Seconds; done++)
        {
            random.NextBytes(second);
            file.Write(second);
        }

        var signals = Enumerable.Range(1, Channels).Select(i => $"long.dat 16 30000/mV 16 0 0 0 0 EMG{i}\n");
        _folder.Write("long.hea", $"long {Channels} {Rate}\n{string.Concat(signals)}");
        var events = Enumerable.Range(0, 8).Select(i => $"long.hea,s1,c{i % 2},{i * 1000},{(i + 1) * 1000}\n");
        _folder.Write("list.csv", $"file,subject,label,start_s,end_s\n{string.Concat(events)}");
    }

    [Fact]
    public async Task A_recording_is_inspected_uploaded_and_studied_under_a_heap_cap_smaller_than_its_file()
    {
        _folder.Write("study.yaml", """
            data: [{ dataset: long }]
            signal: { channels: all, band: [20, 450], window: 10 }
            events: { from: manifest }
            features: hudgins
            split: { within: recording, train: 100, test: 100 }
            select: none
            models: [lda]
            """);
        Dictionary<string, string> capped = new() { ["DOTNET_GCHeapHardLimit"] = $"{CapBytes:X}" };

        var inspected = await Command.RunAsync(_folder.Path, ["inspect", "long.hea", "--json"], capped);
        var uploaded = await Command.RunAsync(_folder.Path, ["upload", "list.csv", "--dataset", "long", "--json"], capped);
        var studied = await Command.RunAsync(_folder.Path, ["run", "study.yaml", "--json"], capped);

        Assert.True(new FileInfo(_folder["long.dat"]).Length > CapBytes);
        Assert.Equal(Seconds * Rate, (int)inspected.Json["channels"]![Channels - 1]!["samples"]!);
        Assert.Equal(1, (int)uploaded.Json["sites"]![0]!["sent"]!);
        Assert.Empty(studied.Json["excluded"]!.AsArray());
    }

    [Fact]
    public async Task With_no_room_for_its_temporary_file_nothing_is_uploaded_and_the_error_says_what_to_do()
    {
        Dictionary<string, string> nowhere = new() { ["TMPDIR"] = _folder["absent"], ["TMP"] = _folder["absent"] };

        var uploaded = await Command.RunAsync(_folder.Path, ["upload", "list.csv", "--dataset", "long"], nowhere);

        Assert.Equal(1, uploaded.Status);
        Assert.Matches("long.hea could not be read.*Set TMPDIR", uploaded.Error);
    }

    [Fact]
    public async Task Results_too_large_to_hold_are_the_same_with_no_room_for_their_temporary_file()
    {
        using var clinic = new Clinic();
        clinic.Record(seconds: 3.6);
        var shrinkages = string.Join(", ", Enumerable.Range(100, 100).Select(i => $"0.{i}"));
        var study = clinic.Study($"lda: {{ shrinkage: [{shrinkages}] }}", "signal: { window: 0.2, step: 0.001 }\nselect: none");
        File.WriteAllText(study, File.ReadAllText(study).Replace("classic", "hudgins", StringComparison.Ordinal));
        Dictionary<string, string> nowhere = new() { ["TMPDIR"] = _folder["absent"], ["TMP"] = _folder["absent"] };

        var spilled = (await Command.RunAsync(_folder.Path, "run", study, "--json")).Json;
        var held = (await Command.RunAsync(_folder.Path, ["results", "last", "--json"], nowhere)).Json;

        Assert.InRange(100L * 2 * sizeof(double) * (int)held["data"]!["rows"]!, 100 << 20, long.MaxValue);
        Assert.Equal(spilled["tasks"]!.ToJsonString(), held["tasks"]!.ToJsonString());
    }

    public void Dispose() => _folder.Dispose();
}
