using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Application.Submitting;
using Biosweep.Application.Uploading.Identifiers;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Tests.Client.Submitting;

public sealed class SubjectTableTests : IDisposable
{
    private const string Local = "{ recordings: north/recordings.csv, subjects: people.tsv }";

    private static readonly string People = string.Join('\n', Enumerable.Range(0, 9)
        .Select(i => $"sub-patient-{i:00}\t{(i == 2 ? "n/a" : 30 + i)}\t{(i < 8 ? "F" : "M")}\tp{i}@example.org")
        .Prepend("participant_id\tAge\tsex\temail"));

    private readonly Clinic _clinic = new();

    public SubjectTableTests()
    {
        _clinic.Record(subjects: 10);
        _clinic.Folder.Write("people.tsv", People);
    }

    public void Dispose() => _clinic.Dispose();

    [Fact]
    public async Task Its_columns_join_the_manifests_and_a_subject_with_no_row_is_named()
    {
        var submission = (await PrepareAsync(new(Study(Local)) { Columns = new(drop: ["email"], keep: []) })).Submission;

        Assert.Equal(
            ["30", "31", "", "33", "34", "35", "36", "37", "38", ""], submission.Recordings.Select(one => one.Cell("age")));
        Assert.Equal(["age", "fold", "sex"], submission.Recordings[0].Columns.Keys.Order());
        Assert.Contains(submission.Notices, notice => notice.Message.Contains("no row for 1 subject (patient-09)"));
        Assert.Equal("people.tsv", Assert.Single(submission.Files!).Name);
    }

    [Fact]
    public async Task Where_can_use_its_columns()
    {
        var prepared = await PrepareAsync(new(Study(Local.Replace(" }", ", where: { sex: f } }"))));

        Assert.Equal((8, 2), (prepared.Submission.Recordings.Count, prepared.Submission.SetAside!.Unselected));
    }

    [Fact]
    public void It_is_looked_through_for_identifiers() => Assert.Contains(
        "Column email looks as if",
        Assert.Single(LocalManifests.FindIdentifiers(new(Study(Local)) { Columns = ColumnChoice.None })).Message);

    [Theory]
    [InlineData("code,age\npatient-00,30", "There is no column 'subject' among 'code' and 'age'")]
    [InlineData("subject,age\n1,30", "no row for any subject of this source")]
    [InlineData(
        "subject,age\npatient-00,30\nPatient-00,31", "people.tsv:3: Subject 'Patient-00' has other values at people.tsv:2")]
    [InlineData("subject,label\npatient-00,healthy", "has label 'healthy' here and 'myopathy' in the manifest")]
    [InlineData("subject,age\n,30", "This row leaves subject empty")]
    [InlineData("subject,age,Age\npatient-00,30,31", "Two columns are named 'age'")]
    public async Task A_table_that_does_not_fit_is_refused(string table, string message)
    {
        _clinic.Folder.Write("people.tsv", table);

        Assert.Contains(message, (await Assert.ThrowsAsync<InputException>(() => PrepareAsync(new(Study(Local))))).Message);
    }

    [Fact]
    public async Task A_sent_study_opens_no_path()
    {
        await Cli.RunAsync(
            "upload", _clinic.Folder["north/recordings.csv"], "--dataset", "arms", "--site", "north", "--workspace",
            _clinic.Workspace);
        var path = Study("{ dataset: arms, subjects: people.tsv }");
        var sent = SentStudy.Pack(path);
        _clinic.Folder.Write("people.tsv", People.Replace("\t30", "\t99"));

        var prepared = await PrepareAsync(new(path) { Sent = sent });
        var refusal = await Assert.ThrowsAsync<InputException>(() =>
            PrepareAsync(new(path) { Sent = new(File.ReadAllText(Study(Local)), new Dictionary<string, byte[]>()) }));

        Assert.Equal("30", prepared.Submission.Recordings[0].Cell("age"));
        Assert.Contains("The table people.tsv was not sent", refusal.Message);
        Assert.Contains("A study that is sent to a hub names datasets", refusal.Message);
    }

    private string Study(string data) => _clinic.Study("knn: { k: 1 }", "split: { by: subject, folds: 2 }", data);

    private async Task<Prepared> PrepareAsync(RunRequest request)
    {
        await using var workspace = new Workspace(new FolderStore(_clinic.Workspace));
        return await Submitter.PrepareAsync(
            workspace, request with { DryRun = true }, new Progress<ProgressUpdate>(), TestContext.Current.CancellationToken);
    }
}
