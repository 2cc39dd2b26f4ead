using Biosweep.Learning.Evaluation;
using Biosweep.Studies;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Tests.Client.Studies;

public sealed class InitTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string StudyPath => _folder["studies/first.yaml"];

    private string Workspace => _folder["workspace"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task With_no_data_it_writes_a_general_study_and_the_schema_beside_it()
    {
        var study = await InitAsync();

        Assert.Equal(("first", "recordings.csv"), (study.Name, study.Data.Single().Recordings));
        Assert.StartsWith("# yaml-language-server: $schema=study.schema.json\n", File.ReadAllText(StudyPath));
        Assert.Equal(StudySchema.Text() + "\n", File.ReadAllText(_folder["studies/study.schema.json"]));
    }

    [Fact]
    public async Task Sites_rates_and_awkward_labels_carry_over()
    {
        var study = await InitAsync(Emg(16, i => i % 2 == 0 ? "no" : "\"a: [b], #c 💪\"", sites: 2));

        Assert.Equal(("../data/m.csv", 1000, "site"), (study.Data.Single().Recordings, study.Signal.Resample, study.Split.By));
        Assert.Equal(["a: [b], #c 💪", "no"], study.Classes!.Select(one => one.Name));
    }

    [Fact]
    public async Task Sites_that_each_hold_one_class_are_not_split_by()
    {
        var study = await InitAsync(Emg(20, i => i < 10 ? "well" : "ill", sites: 2));

        Assert.Equal(SplitRule.Default, study.Split);
    }

    [Fact]
    public async Task Few_subjects_get_a_study_that_they_can_bear()
    {
        var study = await InitAsync(Emg(5, i => $"class{i / 2}"));

        Assert.Equal(["class0", "class1"], study.Classes!.Select(one => one.Name));
        Assert.False(study.Nested);
    }

    [Fact]
    public async Task Annotated_recordings_with_no_labels_get_a_study_of_beats()
    {
        var rows = Enumerable.Range(1, 6).Select(i => $"{i}.hea,{i}");
        Parallel.For(1, 7, i => Synthetic.Ecg(_folder[$"data/{i}.hea"], i));

        var study = await InitAsync(_folder.Write("data/m.csv", string.Join('\n', rows.Prepend("file,subject"))));

        Assert.NotNull(study.Beats);
        Assert.Equal(["N", "S", "V"], study.Classes!.Select(one => one.Name));
    }

    [Fact]
    public async Task An_uploaded_dataset_serves_as_a_manifest_does()
    {
        var manifest = Emg(16, i => $"class{i % 2}", sites: 2);
        await Cli.RunAsync("upload", manifest, "--dataset", "lumbar", "--workspace", Workspace);

        var wrong = await Cli.RunAsync("init", "--dataset", "lumbr", "--workspace", Workspace, "-o", StudyPath);
        var study = await InitAsync("--dataset", "lumbar");

        Assert.Contains("Did you mean lumbar?", wrong.Error);
        Assert.Equal(("lumbar", 1000, "site"), (study.Data.Single().Dataset, study.Signal.Resample, study.Split.By));
    }

    [Fact]
    public async Task A_label_that_two_sites_spell_differently_is_one_class()
    {
        var lines = File.ReadAllLines(Emg(16, i => i % 2 == 0 ? "pain" : i < 8 ? "well" : "Well", sites: 2));
        foreach (var own in lines[1..].Chunk(8))
        {
            var manifest = _folder.Write("data/own.csv", string.Join('\n', [lines[0], .. own]));
            await Cli.RunAsync("upload", manifest, "--dataset", "lumbar", "--workspace", Workspace);
        }

        var study = await InitAsync("--dataset", "lumbar");

        Assert.Equal(["pain", "well"], study.Classes!.Select(one => one.Name));
    }

    [Fact]
    public async Task A_label_that_stands_for_a_missing_value_is_left_out_with_a_warning()
    {
        string[] labels = ["well", "pain", "NA"];

        var result = await Cli.RunAsync("init", Emg(12, i => labels[i % 3]), "-o", StudyPath);

        Assert.Equal(["pain", "well"], StudyReader.Read(StudyPath, [])!.Study.Classes!.Select(one => one.Name));
        Assert.Contains("in 4 rows, looks like a missing value, so those were left out", result.Error);
    }

    [Fact]
    public async Task Data_that_no_split_fits_gets_a_warning()
    {
        var result = await Cli.RunAsync("init", Emg(2, i => $"class{i}"), "-o", StudyPath);

        Assert.Contains("each class needs at least two subjects", result.Error);
    }

    [Fact]
    public async Task A_file_is_never_written_over()
    {
        File.WriteAllText(StudyPath, "mine");

        Assert.Equal(2, (await Cli.RunAsync("init", "-o", StudyPath)).Status);
        Assert.Equal("mine", File.ReadAllText(StudyPath));
    }

    [Theory]
    [InlineData("file,subjet\na.wav,1", "Did you mean 'subject'?")]
    [InlineData("file,subject\na.wav,1", "a.wav: There is no such file.")]
    public async Task A_wrong_manifest_is_refused_and_nothing_is_written(string manifest, string message)
    {
        var result = await Cli.RunAsync("init", _folder.Write("m.csv", manifest), "-o", StudyPath);

        Assert.Equal((2, false), (result.Status, File.Exists(StudyPath)));
        Assert.Contains(message, result.Error);
    }

    private string Emg(int subjects, Func<int, string> label, int sites = 1)
    {
        List<string> rows = ["file,subject,label,site"];
        for (var i = 0; i < subjects; i++)
        {
            var site = 1 + (i * sites / subjects);
            Synthetic.Emg(_folder[$"data/{i}.hea"], i % 2, i, rate: 1000 * site);
            rows.Add($"{i}.hea,s{i},{label(i)},site{site}");
        }

        return _folder.Write("data/m.csv", string.Join('\n', rows));
    }

    private async Task<Study> InitAsync(params string[] source)
    {
        var result = await Cli.RunAsync(["init", .. source, "-o", StudyPath, "--workspace", Workspace]);
        Assert.True(result.Status == 0, result.Error);
        Assert.True(SchemaTests.Accepts(File.ReadAllText(StudyPath)));
        if (source.Length > 0)
        {
            var run = await Cli.RunAsync("run", StudyPath, "--workspace", Workspace, "--json");
            Assert.NotEmpty(run.Json["tasks"]![0]!["trials"]!.AsArray());
        }

        List<Problem> problems = [];
        var file = StudyReader.Read(StudyPath, problems);
        Assert.Empty(problems);
        return file!.Study;
    }
}
