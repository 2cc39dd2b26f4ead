using Biosweep.Application.Exporting;
using Biosweep.Signals;
using Biosweep.Signals.Formats.Wfdb;
using Biosweep.Signals.Simulation;
using Biosweep.Studies.Text;

namespace Biosweep.Tests.Client.Exporting;

public sealed class ChannelNameTests(Exports exports) : IClassFixture<Exports>
{
    [Theory]
    [InlineData("biceps", "triceps", true)]
    [InlineData("EMG1", "EMG2", true)]
    [InlineData("Biceps L", "biceps_l", false)]
    [InlineData("II", "ECG Lead II", false)]
    [InlineData("FILE", "FILE", false)]
    [InlineData("FILE_emg", "emg", false)]
    public async Task A_study_warns_where_the_files_name_a_position_differently(string one, string other, bool warns)
    {
        var study = exports.Folder.Write(
            "names.yaml", $"data: [{Record("names", one, other)}]\nfeatures: classic\nmodels: [knn]");

        var run = (await Cli.RunAsync("run", study, "--dry-run", "--json", "--workspace", exports.Workspace)).Json;

        var warnings = run["warnings"]!.AsArray().Select(warning => (string)warning!["message"]!).ToList();
        Assert.Equal(warns ? 1 : 0, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(
            $"'{one}' in 6 recordings (all of class c0) and '{other}' in 6 recordings (all of class c1)", warning));
    }

    [Fact]
    public async Task Predict_finds_the_channel_by_its_name_and_refuses_another()
    {
        var model = await ModelAsync("biceps");
        var (swapped, other) = (Write("swapped", 1, "triceps", "Biceps"), Write("triceps", 1, "triceps"));

        var found = await Cli.RunAsync("predict", model, swapped);
        var refused = await Cli.RunAsync("predict", model, other);

        Assert.Equal((await Cli.RunAsync("predict", model, swapped, "--channel", "2")).Out, found.Out);
        Assert.NotEqual((await Cli.RunAsync("predict", model, swapped, "--channel", "1")).Out, found.Out);
        Assert.Contains("channel 2 is used in place of channel 1", found.Error);
        Assert.Equal(2, refused.Status);
        Assert.Contains("named 'triceps', and the model learned from 'biceps'", refused.Error);
        Assert.Equal(0, (await Cli.RunAsync("predict", model, other, "--channel", "1")).Status);
    }

    [Fact]
    public async Task A_model_keeps_no_name_of_a_file_and_without_names_goes_by_position()
    {
        var model = await ModelAsync("FILE");

        var result = await Cli.RunAsync("predict", model, Write("any", 1, "triceps"));

        Assert.Null(ExportedModel.Read(model).Card.Input.Channels[0].Names);
        Assert.Equal(0, result.Status);
        Assert.DoesNotContain("triceps", result.Error);
    }

    [Theory]
    [InlineData("II", "V1", true)]
    [InlineData("V1", "V2", true)]
    [InlineData("EMG", "ECG", true)]
    [InlineData("EMG", "II", true)]
    [InlineData("ch1", "ch2", true)]
    [InlineData("EMG", "EMG 1", false)]
    [InlineData("EMG", "biceps", false)]
    [InlineData("ECG1", "II", false)]
    [InlineData("value", "biceps", false)]
    public void Only_names_that_say_different_things_conflict(string one, string other, bool conflict) =>
        Assert.Equal((conflict, conflict), (ChannelNames.Conflict(one, other), ChannelNames.Conflict(other, one)));

    private Task<string> ModelAsync(string name) => exports.ExportAsync(
        exports.RunAsync(name, "features: classic\nmodels: [{ pnn: { spread: 3 } }]", Record(name, name, name)));

    private string Record(string set, params string[] names)
    {
        var lines = Enumerable.Range(0, 12).Select(i =>
            $"{Write($"{set}{i}", i, names[i % 2].Replace("FILE", $"{set}{i}"))},s{i},c{i % 2}");
        exports.Folder.Write($"{set}.csv", string.Join('\n', ["file,subject,label", .. lines]));
        return $"{{ recordings: {set}.csv }}";
    }

    private string Write(string record, int seed, params string[] names)
    {
        WfdbWriter.Write(exports.Folder[$"{record}.hea"], new([.. names.Select((name, i) =>
            new Channel(
                name, "mV", 2000, Samples.From(EmgSimulator.Simulate(MuscleProfile.Healthy, 2000, 0.5, 100 * i + seed))))]));
        return exports.Folder[$"{record}.hea"];
    }
}
