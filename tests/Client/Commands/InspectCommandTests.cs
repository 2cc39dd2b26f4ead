using System.Text.Json.Nodes;

namespace Biosweep.Tests.Client.Commands;

public sealed class InspectCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _record;

    /// <summary>One lead of 1, 3, a missing sample and −1 mV, with two beats and a change of rhythm.</summary>
    public InspectCommandTests()
    {
        _folder.Write("r.dat", [2, 0, 6, 0, 0, 0x80, 0xFE, 0xFF]);
        _folder.Write("r.qrs", [1, 1 << 2, 1, 5 << 2, 0, 28 << 2, 0, 0]);
        _record = _folder.Write("r.hea", "r 1 2.5\nr.dat 16 2 16 0 0 0 0 [red]II\u001b[2J\n# Jane Doe");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Json_describes_the_channels_annotations_and_flaws()
    {
        var json = (await Cli.RunAsync("inspect", _record, "--annotations", "qrs", "--json")).Json;

        var expected = """
            [{ "name": "[red]II\u001b[2J", "unit": "mV", "rate_hz": 2.5, "samples": 4, "missing": 1, "discontinuities": 0,
               "min": -1, "max": 3, "mean": 1 }]
            """;
        Assert.Equal(JsonNode.Parse(expected)!.ToJsonString(), json["channels"]!.ToJsonString());
        Assert.Equal(3, (int)json["annotations"]!);
        Assert.Equal("""{"N":1,"V":1}""", json["beats"]!.ToJsonString());
        Assert.Contains(
            json["warnings"]!.AsArray(), warning => (string?)warning!["kind"] == "missing" && (int?)warning["channel"] == 1);
    }

    [Fact]
    public async Task The_table_goes_to_the_output_and_warnings_do_not_and_neither_can_drive_the_terminal()
    {
        var result = await Cli.RunAsync("inspect", _record, "--annotations", "qrs");

        Assert.Matches(
            @"1  \[red\]II\\u001b\[2J  mV +2\.5 +4 +1\.6 +1 +0 +-1 +3 +1\s+Annotations: 3; beats: 1 N, 1 V", result.Out);
        Assert.StartsWith("warning: Channel 1", result.Error, StringComparison.Ordinal);
        Assert.DoesNotMatch("\u001b|Jane", result.Out + result.Error);
    }

    [Fact]
    public async Task A_rate_is_asked_for_and_never_made_up()
    {
        var table = _folder.Write("emg.txt", string.Join('\n', Enumerable.Range(0, 50).Select(i => (i * i % 17) - 8)));

        var without = (await Cli.RunAsync("inspect", table, "--json")).Json;
        var with = (await Cli.RunAsync("inspect", table, "--rate", "1925.9", "--json")).Json;

        Assert.Null(without["channels"]![0]!["rate_hz"]);
        Assert.Null(without["annotations"]);
        Assert.Contains(without["warnings"]!.AsArray(), warning => (string?)warning!["kind"] == "rate");
        Assert.Equal(1925.9, (double)with["channels"]![0]!["rate_hz"]!);
    }

    [Theory]
    [InlineData("--annotations", "atr", "r.hea: Its annotations (atr) are not there.")]
    [InlineData("--rate", "1,5", "--rate takes the number of samples a second")]
    [InlineData("--rate", "0", "--rate takes the number of samples a second")]
    public async Task Wrong_input_ends_with_status_2_and_a_sentence(string option, string value, string message)
    {
        var result = await Cli.RunAsync("inspect", _record, option, value);

        Assert.Equal(2, result.Status);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }
}
