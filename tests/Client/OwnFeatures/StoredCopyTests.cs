using Biosweep.Storage;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;
using Biosweep.Tests.Client.Housekeeping;

namespace Biosweep.Tests.Client.OwnFeatures;

/// <summary>A table holds personal data, so withdrawing and pruning reach its copy in the store.</summary>
public sealed class StoredCopyTests
{
    private static readonly byte[] OfSubject = BitConverter.GetBytes(1234.5678);

    [Theory]
    [InlineData("{ dataset: arms, site: north }")]
    [InlineData("{ recordings: north/recordings.csv }")]
    [InlineData("{ recordings: own.csv, site: north }")]
    public async Task A_withdrawn_subjects_values_are_pruned_and_not_stored_again(string source)
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        sites.Clinic.Folder.Write(
            "own.csv", string.Join('\n', Desk.Table(i => i == 3 ? ",1234.5678" : $",{i}", ",z").Split('\n')[..11]));
        var study = sites.Clinic.Folder.Write(
            "own.yaml", $"data: [{source}]\ntables: {{ own: own.csv }}\nfeatures: own\nsplit: {{ folds: 2 }}\nmodels: [lda]");
        await sites.JsonAsync("run", study);
        await sites.JsonAsync("prune", "--yes");
        Assert.True(sites.Holds(OfSubject));

        await sites.WithdrawSubjectAsync();
        await sites.JsonAsync("prune", "--yes");
        Assert.Equal(0, sites.Count(Keys.Inputs));

        Assert.Equal(9, (int)(await sites.JsonAsync("run", study))["data"]!["subjects"]!);
        Assert.False(sites.Holds(OfSubject) || sites.Holds(TwoSiteWorkspace.Subject));
    }

    [Fact]
    public async Task A_damaged_copy_is_named_and_running_the_study_mends_it()
    {
        using var desk = new Desk();
        desk.Write("own.csv", Desk.Table());
        await desk.RunAsync("tables: { own: own.csv }\nfeatures: own");
        Assert.Equal(0, (await desk.DoAsync("verify")).Status);
        File.WriteAllText(Directory.GetFiles(Path.Combine(desk.Clinic.Workspace, Keys.Inputs))[0], "torn");

        Assert.Equal(1, (await desk.DoAsync("verify")).Status);
        var damaged = await desk.DoAsync("results", "last", "--csv", desk.Clinic.Folder["out"]);
        await desk.RunAsync("tables: { own: own.csv }\nfeatures: own");

        Assert.Contains("running the study stores it again", damaged.Error);
        Assert.Equal(20, (await desk.FeaturesAsync()).Count);
    }

    [Fact]
    public async Task A_copy_that_is_damaged_during_the_sweep_fails_the_run_and_not_just_its_own_trials()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        sites.Clinic.Folder.Write("own.csv", Desk.Table());
        var results = await sites.JsonAsync("run", sites.Clinic.Folder.Write("own.yaml", """
            data: [{ dataset: arms, site: north }]
            tables: { own: own.csv }
            features: [classic, own]
            split: { folds: 2 }
            select: none
            models: [lda]
            """));
        var id = await sites.RewindAsync(
            results, state => state with { Phase = Phase.Sweeping, Done = 0, StoredJobs = RowSet.Of([]) });
        Directory.Delete(sites.PathOf(Keys.Units), recursive: true);
        File.WriteAllText(Directory.GetFiles(sites.PathOf(Keys.Inputs))[0], "torn");

        var resumed = await sites.TryAsync("resume", id);

        Assert.Equal((1, ""), (resumed.Status, resumed.Out));
        Assert.Contains("running the study stores it again", resumed.Error);
    }
}
