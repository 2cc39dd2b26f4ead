using Biosweep.Application.Demo;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Quality;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.StudyFiles;
using Biosweep.Tests.Client.Reports;

namespace Biosweep.Tests.Client.Demo;

public sealed class DemoDataTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_study_is_valid_and_its_data_is_balanced_and_clean()
    {
        var problems = new List<Problem>();

        var study = DemoKind.Default.Write(_folder["new/demo"]);

        Assert.NotNull(StudyReader.Read(study, problems));
        var rows = ManifestReader.Read(_folder["new/demo/synthetic/recordings.csv"], problems)!.Rows;
        Assert.Empty(problems);
        Assert.Contains("SYNTHETIC", File.ReadAllText(study), StringComparison.Ordinal);
        Assert.Equal(Enumerable.Repeat(2, 90), rows.CountBy(row => row.Subject).Select(count => count.Value));
        Assert.Equal(Enumerable.Repeat(20, 9), rows.CountBy(row => (row.Site, row.Label)).Select(count => count.Value));

        var channels = rows.Select(row => RecordingFile.Read(row.FullPath).Channels[0]).ToArray();
        Assert.Equal(3, channels.DistinctBy(channel => channel.Rate).Count());
        Assert.Single(channels.DistinctBy(channel => channel.Samples.Length / channel.Rate));
        Assert.All(channels, channel => Assert.Empty(SignalQuality.Check(channel)));
    }

    [Theory]
    [InlineData("gestures", "parameter-signal-window")]
    [InlineData("rhythms", "poincare")]
    public async Task A_kind_gives_a_result_between_chance_and_perfection_with_no_warning(string kind, string figure)
    {
        var (study, report) = (_folder.Write("study.yaml", "the default's"), _folder.Write("report.html", "the default's"));

        var run = await Cli.RunAsync("demo", "--kind", kind, "-o", _folder.Path, "--workspace", _folder["workspace"], "--json");

        Assert.InRange(run.Json["tasks"]![0]!["selected"]!["pooled"]!["balanced_accuracy"]!.GetValue<double>(), 0.75, 0.995);
        Assert.Empty(run.Json["warnings"]!.AsArray());
        Assert.Contains("SYNTHETIC", File.ReadAllText(_folder[$"{kind}.yaml"]), StringComparison.Ordinal);
        Assert.Contains(figure, new ReportPage(File.ReadAllText(_folder[$"{kind}-report.html"])).Figures);
        Assert.All([study, report], path => Assert.Equal("the default's", File.ReadAllText(path)));
        Assert.False(Directory.Exists(_folder["synthetic"]));
    }

    [Fact]
    public async Task An_unknown_kind_is_refused_with_the_known_ones()
    {
        var refusal = await Cli.RunAsync("demo", "--kind", "eeg", "-o", _folder["demo"], "--workspace", _folder["workspace"]);

        Assert.Equal(2, refusal.Status);
        Assert.Contains("emg, gestures and rhythms", refusal.Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(_folder["demo"]));
    }

    [Fact]
    public void Edits_survive_and_deleted_data_comes_back_the_same()
    {
        var study = DemoKind.Default.Write(_folder.Path);
        var samples = File.ReadAllBytes(_folder["synthetic/east/sim31_1.dat"]);
        File.WriteAllText(study, "edited");
        Directory.Delete(_folder["synthetic"], recursive: true);

        DemoKind.Default.Write(_folder.Path);
        var manifest = _folder.Write("synthetic/recordings.csv", "edited too");

        Assert.Equal(study, DemoKind.Default.Write(_folder.Path));
        Assert.Equal("edited", File.ReadAllText(study));
        Assert.Equal("edited too", File.ReadAllText(manifest));
        Assert.Equal(samples, File.ReadAllBytes(_folder["synthetic/east/sim31_1.dat"]));
    }
}
