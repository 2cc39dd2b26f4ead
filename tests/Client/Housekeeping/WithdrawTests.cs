using System.Text.Json.Nodes;
using Biosweep.Storage;

namespace Biosweep.Tests.Client.Housekeeping;

public sealed class WithdrawTests
{
    [Fact]
    public async Task A_withdrawn_subject_is_in_no_version_and_no_new_study_and_nothing_is_deleted_or_changed()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        var before = sites.Snapshot();

        var withdrawal = await sites.JsonAsync("withdraw", "arms", "--subject", "Patient-03", "--site", "north");

        Assert.False((bool)withdrawal["already_withdrawn"]!);
        Assert.Empty(before.Except(sites.Snapshot()));
        Assert.Equal([("north", 1, 9), ("north", 2, 9), ("south", 1, 10)], await VersionsAsync(sites));
        Assert.Equal(19, RowsOf(await sites.RunAsync()));
        Assert.True((bool)(await sites.WithdrawSubjectAsync())["already_withdrawn"]!);
    }

    [Fact]
    public async Task Neither_an_upload_nor_a_studys_own_manifest_brings_the_subject_back()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        await sites.WithdrawSubjectAsync();
        await sites.JsonAsync("prune", "--yes");

        var run = await sites.RunAsync("{ recordings: north/recordings.csv, site: north }");
        Assert.Equal(9, RowsOf(run));
        Assert.Contains(run["warnings"]!.AsArray(), warning => (string?)warning!["kind"] == "withdrawn");
        Assert.False(sites.Holds(TwoSiteWorkspace.Subject) || sites.Holds(sites.SamplesOf("north/p03")));

        var upload = await sites.TryAsync("upload", sites.Manifest("north"), "--dataset", "arms", "--site", "north");
        Assert.Equal(2, upload.Status);
        Assert.Contains($"{TwoSiteWorkspace.Subject} was withdrawn", upload.Error, StringComparison.Ordinal);
        Assert.Equal([("north", 2, 9), ("south", 1, 10)], await VersionsAsync(sites));
        Assert.False(sites.Holds(sites.SamplesOf("north/p03")));
    }

    [Fact]
    public async Task A_withdrawn_dataset_is_gone_at_that_site_alone_and_its_version_numbers_are_not_used_again()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();

        await sites.JsonAsync("withdraw", "arms", "--site", "north");

        Assert.Equal([("south", 1, 10)], await VersionsAsync(sites));
        Assert.Equal(10, RowsOf(await sites.RunAsync()));
        await sites.JsonAsync("prune", "--yes");
        Assert.Equal(
            (0, 10, 1), (sites.Count("site-north/recordings"), sites.Count("site-south/recordings"), sites.Count(Keys.States)));
        var upload = await sites.JsonAsync("upload", sites.Manifest("north"), "--dataset", "arms", "--site", "north");
        Assert.Equal("withdrawn", (string?)upload["warnings"]![0]!["kind"]);
        Assert.Equal([("north", 2, 10), ("south", 1, 10)], await VersionsAsync(sites));
    }

    [Fact]
    public async Task The_last_subject_takes_the_dataset_along()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        await sites.JsonAsync("upload", sites.Clinic.Record("east", subjects: 1), "--dataset", "arms", "--site", "east");

        await sites.JsonAsync("withdraw", "arms", "--subject", "patient-00", "--site", "east");

        Assert.Equal([("north", 1, 10), ("south", 1, 10)], await VersionsAsync(sites));
    }

    [Theory]
    [InlineData("Name one of north, south", "arms")]
    [InlineData("no dataset arm at north", "arm", "--site", "north")]
    [InlineData("no subject patient-77", "arms", "--site", "north", "--subject", "patient-77")]
    [InlineData("no subject", "arms", "--site", "north", "--subject", "")]
    public async Task What_is_unclear_or_does_not_exist_is_refused(string reason, params string[] args)
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        var before = sites.Snapshot();

        var result = await sites.TryAsync(["withdraw", .. args]);

        Assert.Equal(2, result.Status);
        Assert.Contains(reason, result.Error, StringComparison.Ordinal);
        Assert.Equal(before, sites.Snapshot());
    }

    private static int RowsOf(JsonNode run) =>
        run["tasks"]![0]!["trials"]![0]!["pooled"]!["confusion"]!.AsArray().SelectMany(row => row!.AsArray())
            .Sum(count => (int)count!);

    private static async Task<(string Site, int Version, int Subjects)[]> VersionsAsync(TwoSiteWorkspace sites) =>
    [
        .. (await sites.JsonAsync("datasets", "arms")).AsArray()
            .Select(version => ((string)version!["site"]!, (int)version["version"]!, (int)version["subjects"]!)),
    ];
}
