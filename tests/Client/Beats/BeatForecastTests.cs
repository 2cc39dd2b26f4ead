using Biosweep.Signals.Formats.Wfdb;

namespace Biosweep.Tests.Client.Beats;

public sealed class BeatForecastTests
{
    [Theory]
    [InlineData("none", 2)]
    [InlineData("60", 0)]
    public async Task Too_many_beats_for_svm_are_refused_early_only_if_all_of_them_are_used(string duration, int status)
    {
        using var folder = new TempFolder();
        for (var person = 0; person < 4; person++)
        {
            WfdbWriter.Write(folder[$"p{person}.hea"], EcgSimulator.Simulate(100, 9000, seed: person + 1));
        }

        folder.Write("ecg.csv", "file,subject\np0.hea,a\np1.hea,b\np2.hea,c\np3.hea,d\n");
        var study = folder.Write("study.yaml", $$"""
            data: [{ recordings: ecg.csv }]
            signal: { band: none, duration: {{duration}} }
            beats: {}
            classes: { N: N, V: V }
            features: rhythm
            split: { by: subject }
            models: [svm]
            """);

        var dry = await Cli.RunAsync("run", study, "--dry-run", "--workspace", folder["workspace"]);

        Assert.True(dry.Status == status, dry.Error);
        Assert.Equal(status != 0, dry.Error.Contains("20,000", StringComparison.Ordinal));
    }
}
