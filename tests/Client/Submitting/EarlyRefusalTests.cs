using Biosweep.Storage;

namespace Biosweep.Tests.Client.Submitting;

/// <summary>What the headers already show is refused by a dry run and a run alike, before any feature is computed.</summary>
public sealed class EarlyRefusalTests : IDisposable
{
    private readonly Clinic _clinic = new();

    [Theory]
    [InlineData("signal: { window: 0.1 }", "too short for classic, which needs 384 samples")]
    [InlineData("signal: { window: 2 }", "too short in the part asked for to give a window")]
    [InlineData("signal: { start: 0.4 }", "classic needs 384 samples")]
    [InlineData("signal: { start: 9 }", "Class myopathy is empty")]
    [InlineData("signal: { window: 0.2 }\nsplit: { within: recording, train: 1, test: 1 }",
        "all of a recording's windows have one label")]
    [InlineData("normalise: subject", "One class alone is in 20 groups of 'normalise'")]
    public async Task A_study_that_the_recordings_cannot_serve(string more, string message)
    {
        _clinic.Record();

        Assert.Contains(message, await RefusalAsync(_clinic.Study(more: more)), StringComparison.Ordinal);
    }

    [Fact]
    public async Task More_labels_than_there_may_be_classes()
    {
        _clinic.Record(subjects: 1);
        var rows = Enumerable.Range(0, 101).Select(i => $"p00.hea,s{i},label{i}");
        _clinic.Folder.Write("north/recordings.csv", string.Join('\n', ["file,subject,label", .. rows]));

        Assert.Contains(
            "101 labels, and a study tells at most 100", await RefusalAsync(_clinic.Study()), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_table_that_would_not_fit()
    {
        // Read at 2 Hz, each small file lasts 10,000 s, and gives ten million windows.
        _clinic.Record(subjects: 10, seconds: 10);
        foreach (var header in Directory.GetFiles(_clinic.Folder["north"], "*.hea"))
        {
            File.WriteAllText(header, File.ReadAllText(header).Replace(" 1 2000 ", " 1 2 ", StringComparison.Ordinal));
        }

        var study = _clinic.Study(more: "signal: { band: none, resample: 1000, window: 1, step: 0.001 }");
        File.WriteAllText(study, File.ReadAllText(study).Replace("classic", "sodp", StringComparison.Ordinal));

        Assert.Contains("99,990,010 rows of 31 values, which is 24.8 GB", await RefusalAsync(study), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_lone_trial_needs_no_inner_folds_and_fits_none()
    {
        _clinic.Record(subjects: 4);

        var results = (await CliAsync(_clinic.Study("knn: { k: 1 }", "split: { by: subject, folds: 2 }"), "--json")).Json;

        Assert.Equal(2, (int)results["provenance"]!["units"]!["computed"]!);
        Assert.Equal("selected", (string?)results["tasks"]![0]!["headline"]);
    }

    public void Dispose() => _clinic.Dispose();

    private Task<CliResult> CliAsync(params string[] args) => Cli.RunAsync(["run", .. args, "--workspace", _clinic.Workspace]);

    private async Task<string> RefusalAsync(string study)
    {
        var (dry, real) = (await CliAsync(study, "--dry-run"), await CliAsync(study));

        Assert.NotEqual(0, dry.Status);
        Assert.Equal((dry.Status, dry.Error), (real.Status, real.Error));
        Assert.False(Directory.Exists(Path.Combine(_clinic.Workspace, Keys.Features)));
        return dry.Error;
    }
}
