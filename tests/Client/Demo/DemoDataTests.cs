using Biosweep.Application.Demo;
using Biosweep.Signals.Formats;
using Biosweep.Signals.Quality;
using Biosweep.Studies;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Tests.Client.Demo;

public sealed class DemoDataTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_study_is_valid_and_its_data_is_balanced_and_clean()
    {
        var problems = new List<Problem>();

        var study = DemoData.Write(_folder["new/demo"]);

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

    [Fact]
    public void Edits_survive_and_deleted_data_comes_back_the_same()
    {
        var study = DemoData.Write(_folder.Path);
        var samples = File.ReadAllBytes(_folder["synthetic/east/sim31_1.dat"]);
        File.WriteAllText(study, "edited");
        Directory.Delete(_folder["synthetic"], recursive: true);

        DemoData.Write(_folder.Path);
        var manifest = _folder.Write("synthetic/recordings.csv", "edited too");

        Assert.Equal(study, DemoData.Write(_folder.Path));
        Assert.Equal("edited", File.ReadAllText(study));
        Assert.Equal("edited too", File.ReadAllText(manifest));
        Assert.Equal(samples, File.ReadAllBytes(_folder["synthetic/east/sim31_1.dat"]));
    }
}
