using System.Text.Json.Nodes;
using Biosweep.Storage;

namespace Biosweep.Tests.Client.Housekeeping;

public sealed class WithdrawTests
{
    [Fact]
    public async Task A_withdrawn_subject_is_in_no_version_and_no_new_study_and_nothing_is_deleted_or_changed()
    {
        using var house = await KeptHouse.MakeAsync();
        var before = house.Snapshot();

        var withdrawal = await house.JsonAsync("withdraw", "arms", "--subject", "Patient-03", "--site", "north");

        Assert.False((bool)withdrawal["already_withdrawn"]!);
        Assert.Empty(before.Except(house.Snapshot()));
        Assert.Equal([("north", 1, 9), ("north", 2, 9), ("south", 1, 10)], await VersionsAsync(house));
        Assert.Equal(19, RowsOf(await house.RunAsync()));
        Assert.True((bool)(await house.WithdrawSubjectAsync())["already_withdrawn"]!);
    }

    [Fact]
    public async Task Neither_an_upload_nor_a_studys_own_manifest_brings_the_subject_back()
    {
        using var house = await KeptHouse.MakeAsync();
        await house.WithdrawSubjectAsync();
        await house.JsonAsync("prune", "--yes");

        var run = await house.RunAsync("{ recordings: north/recordings.csv, site: north }");
        Assert.Equal(9, RowsOf(run));
        Assert.Contains(run["warnings"]!.AsArray(), warning => (string?)warning!["kind"] == "withdrawn");
        Assert.False(house.Holds(KeptHouse.Subject) || house.Holds(house.SamplesOf("north/p03")));

        var upload = await house.TryAsync("upload", house.Manifest("north"), "--dataset", "arms", "--site", "north");
        Assert.Equal(2, upload.Status);
        Assert.Contains($"{KeptHouse.Subject} was withdrawn", upload.Error, StringComparison.Ordinal);
        Assert.Equal([("north", 2, 9), ("south", 1, 10)], await VersionsAsync(house));
        Assert.False(house.Holds(house.SamplesOf("north/p03")));
    }

    [Fact]
    public async Task A_withdrawn_dataset_is_gone_at_that_site_alone_and_its_version_numbers_are_not_used_again()
    {
        using var house = await KeptHouse.MakeAsync();

        await house.JsonAsync("withdraw", "arms", "--site", "north");

        Assert.Equal([("south", 1, 10)], await VersionsAsync(house));
        Assert.Equal(10, RowsOf(await house.RunAsync()));
        await house.JsonAsync("prune", "--yes");
        Assert.Equal(
            (0, 10, 1), (house.Count("site-north/recordings"), house.Count("site-south/recordings"), house.Count(Keys.States)));
        var upload = await house.JsonAsync("upload", house.Manifest("north"), "--dataset", "arms", "--site", "north");
        Assert.Equal("withdrawn", (string?)upload["warnings"]![0]!["kind"]);
        Assert.Equal([("north", 2, 10), ("south", 1, 10)], await VersionsAsync(house));
    }

    [Fact]
    public async Task The_last_subject_takes_the_dataset_along()
    {
        using var house = await KeptHouse.MakeAsync();
        await house.JsonAsync("upload", house.Clinic.Record("east", subjects: 1), "--dataset", "arms", "--site", "east");

        await house.JsonAsync("withdraw", "arms", "--subject", "patient-00", "--site", "east");

        Assert.Equal([("north", 1, 10), ("south", 1, 10)], await VersionsAsync(house));
    }

    [Theory]
    [InlineData("Name one of north, south", "arms")]
    [InlineData("no dataset arm at north", "arm", "--site", "north")]
    [InlineData("no subject patient-77", "arms", "--site", "north", "--subject", "patient-77")]
    [InlineData("no subject", "arms", "--site", "north", "--subject", "")]
    public async Task What_is_unclear_or_does_not_exist_is_refused(string reason, params string[] args)
    {
        using var house = await KeptHouse.MakeAsync();
        var before = house.Snapshot();

        var result = await house.TryAsync(["withdraw", .. args]);

        Assert.Equal(2, result.Status);
        Assert.Contains(reason, result.Error, StringComparison.Ordinal);
        Assert.Equal(before, house.Snapshot());
    }

    private static int RowsOf(JsonNode run) =>
        run["tasks"]![0]!["trials"]![0]!["pooled"]!["confusion"]!.AsArray().SelectMany(row => row!.AsArray())
            .Sum(count => (int)count!);

    private static async Task<(string Site, int Version, int Subjects)[]> VersionsAsync(KeptHouse house) =>
    [
        .. (await house.JsonAsync("datasets", "arms")).AsArray()
            .Select(version => ((string)version!["site"]!, (int)version["version"]!, (int)version["subjects"]!)),
    ];
}
