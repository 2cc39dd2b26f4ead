using Biosweep.Storage;

namespace Biosweep.Tests.Client.Submitting;

public sealed class RefusalTests : IDisposable
{
    private readonly Clinic _clinic = new();

    [Fact]
    public async Task Every_problem_is_listed_at_once_with_its_place_and_nothing_runs()
    {
        var manifest = _clinic.Record();
        _clinic.Folder.Write("north/bare.txt", string.Join('\n', Enumerable.Range(0, 2000).Select(i => i * 37 % 101)));
        _clinic.Write("north/again.hea", [.. Enumerable.Range(0, 1000).Select(i => Math.Sin(i * i))]);
        _clinic.Write("north/rare.hea", [.. Enumerable.Range(0, 1000).Select(i => Math.Cos(i * i))]);
        File.AppendAllText(
            manifest,
            "gone.hea,x1,myopathy,0\nbare.txt,x2,myopathy,1\nagain.hea,patient-00,myopathy,3\nrare.hea,x3,dystrophy,2\n");

        var lines = await RefuseAsync(_clinic.Study("knn: { k: 50 }", "split: { by: fold }\nsead: 3"));

        Assert.Contains(lines, line => line.Contains("study.yaml:6") && line.Contains("seed"));
        Assert.Contains(
            lines, line => line.Contains("recordings.csv:22") && line.Contains("gone.hea") && line.Contains("no such file"));
        Assert.Contains(lines, line => line.Contains("recordings.csv:23") && line.Contains("rate_hz"));
        Assert.Contains(lines, line => line.Contains("study.yaml:5") && line.Contains("patient-00"));
        Assert.Contains(lines, line => line.Contains("study.yaml:5") && line.Contains("dystrophy"));
        Assert.Contains(lines, line => line.Contains("study.yaml:4") && line.Contains("50"));
        Assert.False(Directory.Exists(Path.Combine(_clinic.Workspace, Keys.Submissions)));
    }

    [Theory]
    [InlineData("{ recordings: north/recordings.csv, where: { flod: 1 } }", "", "no column flod. Did you mean fold?")]
    [InlineData("{ recordings: north/recordings.csv, where: { label: [myopathy, neuropaty] } }", "", "Did you mean neuropathy?")]
    [InlineData("{ recordings: north/recordings.csv, channels: [ECG] }", "", "no channel ECG; its channels are 1 (EMG)")]
    [InlineData("{ recordings: north/recording.csv }", "", "There is no manifest north/recording.csv")]
    [InlineData("{ dataset: nothing }", "", "No dataset named nothing")]
    [InlineData("{ recordings: north/recordings.csv }", "split: { by: flod }", "Did you mean fold?")]
    [InlineData("{ recordings: north/recordings.csv }", "classes: [myopathy, neuropaty]", "Class neuropaty is empty")]
    [InlineData("{ recordings: north/recordings.csv }", "signal: { notch: 1500 }", "1500")]
    [InlineData(
        "{ recordings: north/recordings.csv, site: a }, { recordings: south/recordings.csv, site: b }",
        "",
        "2000 Hz (p00.hea and 19 more), 2500 Hz")]
    public async Task A_study_that_does_not_fit_its_data_is_refused_with_the_cause(string data, string more, string cause)
    {
        _clinic.Record();
        _clinic.Record("south", subjects: 4, rate: 2500);

        Assert.Contains(cause, Assert.Single(await RefuseAsync(_clinic.Study(more: more, data: data))));
    }

    [Fact]
    public async Task Weights_for_a_class_that_does_not_exist_are_refused()
    {
        _clinic.Record();

        var study = _clinic.Study("forest: { weights: { miopathy: 3 } }");
        Assert.Contains("Did you mean myopathy?", Assert.Single(await RefuseAsync(study)));
    }

    [Fact]
    public async Task A_subject_spelt_two_ways_in_two_manifests_is_still_found_on_both_sides()
    {
        _clinic.Record();
        _clinic.Write("north/extra.hea", [.. Enumerable.Range(0, 1000).Select(i => Math.Sin(i * i))]);
        _clinic.Folder.Write("north/more.csv", "file,subject,label,fold\nextra.hea,PATIENT-00,myopathy,3\n");

        var lines = await RefuseAsync(_clinic.Study(
            more: "split: { by: fold }", data: "{ recordings: north/recordings.csv }, { recordings: north/more.csv }"));

        Assert.Contains("patient-00", Assert.Single(lines));
    }

    [Theory]
    [InlineData("run", "study.yaml", "--detach")]
    [InlineData("run", "study.yaml", "--sed")]
    [InlineData("results", "last", "--json")]
    [InlineData("upload", "a.csv", "https://127.0.0.1/site-a?sv=1&sig=SECRET")]
    [InlineData("status", "--storage", "AccountName=a;AccountKey=SECRET")]
    public async Task A_wrong_command_line_ends_with_status_2_and_quotes_no_secret(params string[] args)
    {
        var result = await Cli.RunAsync([.. args, "--workspace", _clinic.Workspace]);

        Assert.Equal((2, ""), (result.Status, result.Out));
        Assert.StartsWith("error: ", result.Error);
        Assert.DoesNotContain("SECRET", result.Error);
    }

    public void Dispose() => _clinic.Dispose();

    private async Task<string[]> RefuseAsync(string study)
    {
        var result = await Cli.RunAsync("run", study, "--workspace", _clinic.Workspace);
        Assert.True(result.Status == 2, result.Error);
        return result.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
