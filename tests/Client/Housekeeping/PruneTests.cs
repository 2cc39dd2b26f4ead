using System.IO.Hashing;
using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Application.Housekeeping;
using Biosweep.Application.Submitting;
using Biosweep.Storage;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Tests.Client.Housekeeping;

public sealed class PruneTests
{
    private const string South = "{ dataset: arms, site: south }";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_pruned_subject_leaves_no_trace_and_everything_else_still_works()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        var kept = await sites.RunAsync(South);
        var unitsKept = sites.Count(Keys.Units);
        var uploaded = (string)(await sites.RunAsync(name: "both"))["id"]!;
        await sites.RunAsync("{ recordings: north/recordings.csv, site: north }");
        await sites.WithdrawSubjectAsync();
        var before = sites.Snapshot();
        Assert.True(sites.Holds(TwoSiteWorkspace.Subject) && sites.Holds(sites.SamplesOf("north/p03")));

        var shown = await sites.TryAsync("prune");
        Assert.Matches($"{uploaded} +both +used withdrawn data", shown.Out);
        Assert.Equal(before, sites.Snapshot());

        var kinds = (await sites.JsonAsync("prune", "--yes"))["kinds"]!;
        string[] counted = ["experiments", "recordings", "versions", "features"];
        Assert.Equal([2, 1, 1, 10], counted.Select(kind => (int)kinds[kind]!["count"]!));
        Assert.False(sites.Holds(TwoSiteWorkspace.Subject) || sites.Holds(sites.SamplesOf("north/p03")));
        Assert.Equal(
            (9, 2, unitsKept), (sites.Count("site-north/recordings"), sites.Count(Keys.Tables), sites.Count(Keys.Units)));

        var results = await sites.TryAsync("results", (string)kept["id"]!, "--json", "--csv", sites.Clinic.Folder["tables"]);
        Assert.Equal(kept["tasks"]!.ToJsonString(), results.Json["tasks"]!.ToJsonString());
        Assert.DoesNotContain("computed again", results.Error, StringComparison.Ordinal);
        Assert.Empty((await sites.RunAsync())["excluded"]!.AsArray());
        Assert.Contains("nothing to remove", (await sites.TryAsync("prune")).Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_recording_that_another_dataset_lists_stays_and_the_user_is_told()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        await sites.JsonAsync("upload", sites.Manifest("north"), "--dataset", "legs", "--site", "north");

        var withdrawal = await sites.TryAsync("withdraw", "arms", "--subject", TwoSiteWorkspace.Subject, "--site", "north");
        var pruned = await sites.JsonAsync("prune", "--yes");

        Assert.Contains("dataset legs has a subject", withdrawal.Error, StringComparison.Ordinal);
        Assert.Equal((1, 10), ((int)pruned["withdrawn_but_used"]!, sites.Count("site-north/recordings")));
    }

    [Fact]
    public async Task A_forgotten_experiment_takes_what_it_alone_used_but_new_recordings_wait_a_day()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        sites.Clinic.Folder.Write("workspace/site-north/recordings/notes.txt", "not a recording");
        var before = sites.Snapshot();
        sites.Clinic.Record("east", subjects: 10);
        await sites.RunAsync("{ recordings: east/recordings.csv, site: east }");
        sites.Clinic.Folder.Write("workspace/.scratch/half", "left by a killed writer");
        sites.Clinic.Folder.Write($"workspace/{Keys.Cancellations}0123456789", "");

        Assert.Equal(10, (int)(await sites.JsonAsync("prune", "--experiment", "last", "--yes"))["spared_recordings"]!);
        Assert.Equal((10, 1), (sites.Count("site-east/recordings"), sites.Count(".scratch")));

        sites.LetTwoDaysPass();
        await sites.JsonAsync("prune", "--yes");
        Assert.Equal(before, sites.Snapshot());
    }

    [Fact]
    public async Task Only_a_running_experiment_that_has_to_go_stops_pruning_and_the_others_keep_all_they_need()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        var (id, store) = (await sites.LeaveUnfinishedAsync(South), new FolderStore(sites.Clinic.Workspace));
        var before = sites.Snapshot();

        using (await FileLock.TryTakeAsync(store.LockPath(id)))
        {
            var refusal = await sites.TryAsync("prune", "--experiment", id, "--yes");
            Assert.Equal(1, refusal.Status);
            Assert.Contains("--cancel", refusal.Error, StringComparison.Ordinal);
            Assert.Equal(before, sites.Snapshot());

            await sites.WithdrawSubjectAsync();
            await sites.JsonAsync("prune", "--yes");
            Assert.False(sites.Holds(sites.SamplesOf("north/p03")));
        }

        await sites.JsonAsync("prune", "--yes");
        Assert.Equal(before.Where(IsOfPlatform), sites.Snapshot().Where(IsOfPlatform));

        static bool IsOfPlatform(string file) => file.StartsWith(Keys.Platform, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_running_experiment_on_withdrawn_data_is_cancelled_on_request_and_removed()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        await using var runner = new Workspace(new FolderStore(sites.Clinic.Workspace));
        var study = sites.Clinic.Study(Clinic.Endless, data: "{ dataset: arms }");
        var experiment = await Submitter.SubmitAsync(runner, new(study), new Progress<ProgressUpdate>(), Token);
        var running = experiment.FinishAsync(Token);
        await sites.WithdrawSubjectAsync();

        Assert.True((bool)(await sites.JsonAsync("prune"))["experiments"]![0]!["running"]!);
        await sites.JsonAsync("prune", "--yes", "--cancel");

        await Assert.ThrowsAsync<StudyFailedException>(() => running);
        Assert.False(sites.Holds(TwoSiteWorkspace.Subject) || sites.Holds(sites.SamplesOf("north/p03")));
        Assert.Equal((0, 0, 0), (sites.Count(Keys.States), sites.Count(Keys.Tables), sites.Count(Keys.Units)));
    }

    [Theory]
    [InlineData("damaged manifest", 1)]
    [InlineData("damaged submission", 1)]
    [InlineData("newer manifest", 2)]
    [InlineData("newer unit", 2)]
    [InlineData("newer store", 2)]
    public async Task What_cannot_be_understood_stops_it_with_the_store_untouched(string fault, int status)
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        await sites.WithdrawSubjectAsync();
        byte[] newer = [.. "BSWP"u8, 9, 0, 0, 0];
        (string Key, byte[] Bytes) planted = fault switch
        {
            "damaged manifest" => (Keys.Dataset("site-south", "arms", 1), "{}"u8.ToArray()),
            "damaged submission" => (Keys.Submission("0123456789"), "{}"u8.ToArray()),
            "newer manifest" => (Keys.Dataset("site-south", "arms", 2), """{"format":9}"""u8.ToArray()),
            "newer unit" => (Keys.Units + Keys.Hash([]), [.. newer, .. BitConverter.GetBytes(XxHash3.HashToUInt64(newer))]),
            _ => (Keys.Format, """{"format":9}"""u8.ToArray()),
        };
        File.WriteAllBytes(sites.PathOf(planted.Key), planted.Bytes);
        var before = sites.Snapshot();

        Assert.Equal(status, (await sites.TryAsync("prune", "--yes")).Status);
        Assert.Equal(before, sites.Snapshot());
    }

    [Fact]
    public async Task Wherever_it_is_interrupted_running_it_again_finishes_the_job()
    {
        using var sites = await TwoSiteWorkspace.MakeAsync();
        await sites.RunAsync(South);
        await sites.RunAsync();
        await sites.JsonAsync("upload", sites.Clinic.Record("east", subjects: 2), "--dataset", "arms", "--site", "east");
        await sites.JsonAsync("withdraw", "arms", "--site", "east");

        // As if the withdrawal had been interrupted too, before it wrote the version without the subject.
        await sites.WithdrawSubjectAsync();
        File.Delete(sites.PathOf(Keys.Dataset("site-north", "arms", 2)));

        var original = Directory.GetFiles(sites.Clinic.Workspace, "*", SearchOption.AllDirectories)
            .ToDictionary(path => path, File.ReadAllBytes);
        var store = new FolderStore(sites.Clinic.Workspace);
        await using var backend = new Workspace(store);
        var plan = await PrunePlanner.MakeAsync(backend, null, Token);
        await sites.JsonAsync("prune", "--yes");
        var finished = sites.Snapshot();
        Assert.False(sites.Holds(TwoSiteWorkspace.Subject) || sites.Holds(sites.SamplesOf("east/p00")));
        Assert.Equal(9, sites.Count("site-north/recordings"));

        for (var removed = 0; removed < plan.Blobs.Count(); removed++)
        {
            File.Delete(sites.PathOf(Keys.Dataset("site-north", "arms", 2)));
            foreach (var (path, bytes) in original.Where(file => !File.Exists(file.Key)))
            {
                File.WriteAllBytes(path, bytes);
            }

            await new Withdrawals(store).ApplyAsync(plan.Unapplied.Single(), Token);
            await Task.WhenAll(plan.Blobs.Take(removed).Select(blob => store.DeleteAsync(blob.Key, Token)));
            await sites.JsonAsync("prune", "--yes");
            Assert.Equal(finished, sites.Snapshot());
        }
    }
}
