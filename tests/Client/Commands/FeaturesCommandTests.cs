using System.Globalization;
using Biosweep.Signals;
using Biosweep.Signals.Features;
using Biosweep.Signals.Simulation;

namespace Biosweep.Tests.Client.Commands;

public sealed class FeaturesCommandTests : IDisposable
{
    private static readonly double[] Emg = EmgSimulator.Simulate(MuscleProfile.Healthy, 1000, 3, seed: 1);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task By_default_each_channel_is_a_CSV_row_of_all_64_features()
    {
        var result = await Cli.RunAsync("features", Table(("RF", Emg), ("=SUM(A1)", [.. Emg.Reverse()])), "--rate", "1000");

        var rows = result.Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')).ToArray();
        Assert.Equal(["channel", "RF", "'=SUM(A1)"], rows.Select(row => row[0]));
        Assert.All(rows, row => Assert.Equal(1 + 64, row.Length));
        Assert.Equal("sodp.q1", rows[0][1]);
    }

    [Fact]
    public async Task The_options_make_the_recipe()
    {
        var expected = FeatureExtractor.Extract(
            new([new(null, null, 1000, Samples.From(Emg))]),
            new(
                [new() { Number = 1 }],
                new() { Start = 0.5, Duration = 2, Band = new(20.5, 300), Notch = 50, Resample = 800, Window = 1, Step = 0.5 },
                ["classic", "entropy4"]));
        const string Options = "--rate 1000 --channel vm --set classic,entropy4 --start 0.5 --duration 2 --band 20.5-300 "
            + "--notch 50 --resample 800 --window 1 --step 0.5 --json";

        var file = Table(("RF", [.. Emg.Reverse()]), ("VM", Emg));
        var rows = (await Cli.RunAsync(["features", file, .. Options.Split(' ')])).Json.AsArray();

        Assert.Equal([0.5, 1, 1.5], rows.Select(row => (double)row!["start_s"]!));
        Assert.Equal("VM", (string?)rows[2]!["channel"]);
        Assert.All(expected.Blocks, block =>
            Assert.Equal(block.Values[^block.Names.Count..].ToArray(), block.Names.Select(name => (double)rows[2]![name]!)));
    }

    [Fact]
    public async Task One_unusable_channel_is_a_warning_unless_it_was_asked_for()
    {
        var file = Table(("RF", Emg), ("VM", new double[Emg.Length]));

        var all = await Cli.RunAsync("features", file, "--rate", "1000", "--json");
        var one = await Cli.RunAsync("features", file, "--rate", "1000", "--channel", "2");

        Assert.Equal("RF", (string?)Assert.Single(all.Json.AsArray())!["channel"]);
        Assert.Matches("warning: .*channel VM: It is flat", all.Error);
        Assert.Equal((2, ""), (one.Status, one.Out));
        Assert.Matches("error: .*channel VM: It is flat", one.Error);
    }

    [Fact]
    public async Task Beats_are_detected_in_a_file_without_annotations_and_it_says_so()
    {
        var ecg = EcgSimulator.Simulate(250, 20, seed: 1);

        var file = Table(("II", ecg.Channels[0].Samples.ToArray()));
        var result = await Cli.RunAsync("features", file, "--rate", "250", "--beats", "--json");

        var row = result.Json[3]!.AsObject();
        Assert.Contains("detected", result.Error);
        Assert.Equal(3 + 128 + 6 + 6, row.Count);
        Assert.True(row.TryGetPropertyValue("symbol", out var symbol) && symbol is null);
        Assert.Contains(ecg.Annotations!, beat => Math.Abs(beat.Seconds - ((int)row["sample"]! / 250.0)) < 0.05);
    }

    [Theory]
    [InlineData("--set sodp", "--rate")]
    [InlineData("--rate 0", "above 0 Hz")]
    [InlineData("--rate 1000 --window 0,5", "'0,5' is not a number")]
    [InlineData("--rate 1000 --band 10", "'10' is not a band")]
    [InlineData("--rate 1000 --notch 500", "half the rate")]
    [InlineData("--rate 1000 --set sopd", "choose from sodp, sodp25")]
    [InlineData("--rate 1000 --set rhythm", "describes beats")]
    [InlineData("--rate 1000 --beats --window 1", "either beats or windows")]
    [InlineData("--rate 1000 --channel BF", "its channels are 1 (RF)")]
    [InlineData("--rate 1000 --window 60", "too short")]
    public async Task Bad_input_is_refused_with_what_to_do(string options, string expected)
    {
        var result = await Cli.RunAsync(["features", Table(("RF", Emg)), .. options.Split(' ')]);

        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.Contains(expected, result.Error);
    }

    private string Table(params (string Name, double[] Values)[] columns)
    {
        var rows = columns[0].Values.Select((_, i) =>
            columns.Select(column => column.Values[i].ToString(CultureInfo.InvariantCulture)));
        var lines = rows.Prepend(columns.Select(column => column.Name)).Select(cells => string.Join('\t', cells) + "\n");
        return _folder.Write("recording.txt", string.Concat(lines));
    }
}
