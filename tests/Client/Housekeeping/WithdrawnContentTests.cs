using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;

namespace Biosweep.Tests.Client.Housekeeping;

public sealed class WithdrawnContentTests
{
    private const string Corrected = "patient-003";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory, InlineData(Corrected), InlineData(TwoSiteWorkspace.Subject)]
    public async Task Either_code_of_a_corrected_subject_withdraws_them_from_every_version(string code)
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        await sites.RunAsync();
        await sites.UploadAsync(Recode);

        await sites.JsonAsync("withdraw", "arms", "--subject", code, "--site", "north");
        var pruned = await sites.JsonAsync("prune", "--yes");

        Assert.Single(pruned["experiments"]!.AsArray());
        Assert.False(sites.Holds(sites.SamplesOf("north/p03")));
        Assert.False(sites.Holds(Corrected) || sites.Holds(TwoSiteWorkspace.Subject));
        Assert.Equal(9, sites.Count("site-north/recordings"));
    }

    [Fact]
    public async Task A_recording_that_a_correction_gave_to_another_subject_stays_theirs()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        await sites.UploadAsync(text => text.Replace("patient-03", "patient-05", StringComparison.Ordinal));

        var withdrawal = await sites.WithdrawSubjectAsync();
        await sites.JsonAsync("prune", "--yes");

        Assert.Equal("reassigned", (string?)withdrawal["warnings"]![0]!["kind"]);
        Assert.Equal(10, sites.Count("site-north/recordings"));
    }

    [Theory, InlineData("arms"), InlineData("legs")]
    public async Task The_samples_do_not_come_back_under_another_code_file_name_or_dataset(string dataset)
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        var repository = new DatasetRepository(new FolderStore(sites.Clinic.Workspace));
        var first = await repository.ReadAsync((await repository.HistoryAsync("arms", "north", Token)).Latest!, Token);
        await sites.WithdrawSubjectAsync();
        File.Copy(sites.Clinic.Folder["north/p03.hea"], sites.Clinic.Folder["north/other.hea"]);

        var upload =
            await sites.UploadAsync(text => Recode(text).Replace("p03.hea", "other.hea", StringComparison.Ordinal), dataset);
        Assert.Equal(2, upload.Status);
        Assert.Contains("other.hea holds a recording that was withdrawn", upload.Error, StringComparison.Ordinal);

        // The first release knows a withdrawal by its code alone, and would publish this.
        var recoded = DatasetRepository.Encode(
            new("north", [.. first.Manifest.Entries.Select(entry => entry with { Subject = Recode(entry.Subject) })]));
        await repository.TryAppendAsync(await repository.HistoryAsync(dataset, "north", Token), recoded, Token);
        var listed = (await sites.JsonAsync("datasets", dataset)).AsArray().Last(one => (string?)one!["site"] == "north");
        Assert.Equal(9, (int)listed!["recordings"]!);
        await sites.JsonAsync("prune", "--yes");
        Assert.False(sites.Holds(sites.SamplesOf("north/p03")) || sites.Holds(Corrected));
    }

    [Fact]
    public async Task A_studys_own_manifest_holds_no_withdrawn_recording_under_any_site()
    {
        const string NoSite = "{ recordings: north/recordings.csv }";
        using var sites = await TwoSiteWorkspace.MakeAsync();
        await sites.RunAsync(NoSite);
        await sites.WithdrawSubjectAsync();

        await sites.JsonAsync("prune", "--yes");
        var again = await sites.RunAsync(NoSite);

        Assert.Contains(again["warnings"]!.AsArray(), warning => (string?)warning!["kind"] == "withdrawn");
        Assert.False(sites.Holds(sites.SamplesOf("north/p03")));
    }

    [Fact]
    public async Task All_that_gives_out_an_experiment_on_withdrawn_data_says_so()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        var folder = sites.Clinic.Folder;
        var clean = (string)(await sites.RunAsync("{ dataset: arms, site: south }"))["id"]!;
        var id = (string)(await sites.RunAsync())["id"]!;
        await sites.WithdrawSubjectAsync();

        string[][] commands =
            [["results"], ["results", "--csv", folder["csv"]], ["report", "-o", folder["r.html"]], ["export", "-o", folder["m"]]];
        foreach (var command in commands)
        {
            Assert.Contains("has since been withdrawn", (await sites.TryAsync([.. command, id])).Error, StringComparison.Ordinal);
        }

        Assert.Contains("has since been withdrawn", File.ReadAllText(folder["r.html"]), StringComparison.Ordinal);
        Assert.Contains(
            (await sites.JsonAsync("results", id))["warnings"]!.AsArray(), one => (string?)one!["kind"] == "withdrawn");
        Assert.DoesNotContain("withdrawn", (await sites.JsonAsync("results", clean)).ToJsonString(), StringComparison.Ordinal);
        Assert.Equal([false, true], (await sites.JsonAsync("status")).AsArray().Select(status => (bool)status!["withdrawn"]!));
        Assert.Matches($"{id} .* done, withdrawn data", (await sites.TryAsync("status")).Out);
    }

    [Fact]
    public async Task A_withdrawn_column_leaves_every_version_and_does_not_come_back()
    {
        const string Born = "1961-04-12";
        using var sites = await TwoSiteWorkspace.MakeAsync();
        await sites.UploadAsync(WithBirthDates);
        await sites.UploadAsync(text => Recode(WithBirthDates(text)));
        await sites.RunAsync();

        await sites.JsonAsync("withdraw", "arms", "--column", "DOB", "--site", "north");
        Assert.Single((await sites.JsonAsync("prune", "--yes"))["experiments"]!.AsArray());
        var again = await sites.UploadAsync(WithBirthDates);

        Assert.Contains("Column dob was withdrawn", again.Error, StringComparison.Ordinal);
        Assert.False(sites.Holds(Born));
        Assert.Equal(
            [10, 10, 10, 10, 10], (await sites.JsonAsync("datasets", "arms")).AsArray().Select(one => (int)one!["recordings"]!));
        Assert.Equal(2, (await sites.TryAsync("withdraw", "arms", "--column", "subject", "--site", "north")).Status);

        static string WithBirthDates(string text) =>
            string.Join('\n', text.TrimEnd().Split('\n').Select((line, i) => $"{line},{(i == 0 ? "dob" : Born)}"));
    }

    private static string Recode(string text) => text.Replace(TwoSiteWorkspace.Subject, Corrected, StringComparison.Ordinal);
}
