using System.Text.Json.Nodes;

namespace Biosweep.Tests.Client.Housekeeping;

public sealed class UploadVersionTests
{
    [Fact]
    public async Task An_upload_says_what_it_adds_changes_and_drops_and_warns_a_script_of_the_drop()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        sites.Clinic.Write("north/new.hea", [1, 2, 3]);

        var upload = await sites.UploadAsync(
            text => string.Join('\n', [.. text.Split('\n')[..2], "p01.hea,patient-01,other,1", "new.hea,patient-77,other,1"]));

        Assert.Equal(0, upload.Status);
        Assert.Contains("warning: This upload drops 8 recordings", upload.Error, StringComparison.Ordinal);
        Assert.Contains("  Added 1: new.hea\n  Changed 1: p01.hea\n  Dropped 8: p02.hea,", upload.Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Additions_at_the_same_time_all_end_up_in_the_last_version_and_repeating_one_changes_nothing()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();

        var added = await Task.WhenAll(Enumerable.Range(0, 4).Select(i => Task.Run(() => AddAsync(i))));
        var again = await AddAsync(0);

        Assert.Equal([2, 3, 4, 5], added.Select(site => (int)site["version"]!).Order());
        Assert.Equal((5, 14), ((int)again["version"]!, (int)again["recordings"]!));

        async Task<JsonNode> AddAsync(int i)
        {
            sites.Clinic.Write($"north/new{i}.hea", [i, 2, 3]);
            var upload = await sites.UploadAsync(_ => $"file,subject,label\nnew{i}.hea,n{i},myopathy", "arms", "--add", "--json");
            Assert.DoesNotContain("drops", upload.Error, StringComparison.Ordinal);
            return upload.Json["sites"]![0]!;
        }
    }

    [Fact]
    public async Task An_addition_that_takes_the_name_of_another_subjects_file_is_a_drop()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        sites.Clinic.Write("north/p00.hea", [1, 2, 3]);

        var upload = await sites.UploadAsync(_ => "file,subject,label\np00.hea,patient-77,myopathy", "arms", "--add", "--json");

        Assert.Equal("dropped", (string?)upload.Json["warnings"]![0]!["kind"]);
    }

    [Fact]
    public async Task Nothing_is_added_to_a_version_whose_recordings_are_gone()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        File.Delete(Directory.GetFiles(sites.PathOf("site-north/recordings"))[0]);
        sites.Clinic.Write("north/new.hea", [1, 2, 3]);

        var upload = await sites.UploadAsync(_ => "file,subject,label\nnew.hea,patient-77,myopathy", "arms", "--add");

        Assert.Equal((1, 1), (upload.Status, sites.Count("site-north/datasets/arms")));
        Assert.Contains("1 recording that the store lacks", (await sites.TryAsync("prune")).Error, StringComparison.Ordinal);
    }
}
