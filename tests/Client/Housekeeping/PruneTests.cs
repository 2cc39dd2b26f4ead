using System.IO.Hashing;
using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Application.Housekeeping;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;

namespace Biosweep.Tests.Client.Housekeeping;

public sealed class PruneTests
{
    private const string South = "{ dataset: arms, site: south }";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_pruned_subject_leaves_no_trace_and_everything_else_still_works()
    {
        using var house = await KeptHouse.MakeAsync();
        var kept = await house.RunAsync(South);
        var unitsKept = house.Count(Keys.Units);
        var uploaded = (string)(await house.RunAsync(name: "both"))["id"]!;
        await house.RunAsync("{ recordings: north/recordings.csv, site: north }");
        await house.WithdrawSubjectAsync();
        var before = house.Snapshot();
        Assert.True(house.Holds(KeptHouse.Subject) && house.Holds(house.SamplesOf("north/p03")));

        var shown = await house.TryAsync("prune");
        Assert.Matches($"{uploaded} +both +used withdrawn data", shown.Out);
        Assert.Equal(before, house.Snapshot());

        var kinds = (await house.JsonAsync("prune", "--yes"))["kinds"]!;
        string[] counted = ["experiments", "recordings", "versions", "features"];
        Assert.Equal([2, 1, 1, 10], counted.Select(kind => (int)kinds[kind]!["count"]!));
        Assert.False(house.Holds(KeptHouse.Subject) || house.Holds(house.SamplesOf("north/p03")));
        Assert.Equal(
            (9, 1, unitsKept), (house.Count("site-north/recordings"), house.Count(Keys.Tables), house.Count(Keys.Units)));

        var results = await house.TryAsync("results", (string)kept["id"]!, "--json", "--csv", house.Clinic.Folder["tables"]);
        Assert.Equal(kept["tasks"]!.ToJsonString(), results.Json["tasks"]!.ToJsonString());
        Assert.DoesNotContain("computed again", results.Error, StringComparison.Ordinal);
        Assert.Empty((await house.RunAsync())["excluded"]!.AsArray());
        Assert.Contains("nothing to remove", (await house.TryAsync("prune")).Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_recording_that_another_dataset_lists_stays_and_the_user_is_told()
    {
        using var house = await KeptHouse.MakeAsync();
        await house.JsonAsync("upload", house.Manifest("north"), "--dataset", "legs", "--site", "north");

        var withdrawal = await house.TryAsync("withdraw", "arms", "--subject", KeptHouse.Subject, "--site", "north");
        var pruned = await house.JsonAsync("prune", "--yes");

        Assert.Contains("dataset legs has a subject", withdrawal.Error, StringComparison.Ordinal);
        Assert.Equal((1, 10), ((int)pruned["withdrawn_but_used"]!, house.Count("site-north/recordings")));
    }

    [Fact]
    public async Task A_forgotten_experiment_takes_what_it_alone_used_but_new_recordings_wait_a_day()
    {
        using var house = await KeptHouse.MakeAsync();
        house.Clinic.Folder.Write("workspace/site-north/recordings/notes.txt", "not a recording");
        var before = house.Snapshot();
        house.Clinic.Record("east", subjects: 10);
        await house.RunAsync("{ recordings: east/recordings.csv, site: east }");
        house.Clinic.Folder.Write("workspace/.scratch/half", "left by a killed writer");
        house.Clinic.Folder.Write($"workspace/{Keys.Cancellations}0123456789", "");

        Assert.Equal(10, (int)(await house.JsonAsync("prune", "--experiment", "last", "--yes"))["spared_recordings"]!);
        Assert.Equal((10, 1), (house.Count("site-east/recordings"), house.Count(".scratch")));

        house.LetTwoDaysPass();
        await house.JsonAsync("prune", "--yes");
        Assert.Equal(before, house.Snapshot());
    }

    [Fact]
    public async Task Pruning_waits_for_a_running_experiment_and_leaves_an_interrupted_one_all_it_needs()
    {
        using var house = await KeptHouse.MakeAsync();
        var (id, store) = ((string)(await house.RunAsync(South))["id"]!, new FolderStore(house.Clinic.Workspace));
        var underway = await new ExperimentStore(store).ReadStateAsync(id, Token) with { Phase = Phase.Sweeping, Ended = null };
        File.WriteAllBytes(house.PathOf(Keys.State(id)), Document.Write(underway, ExperimentJson.Default.ExperimentState));
        File.WriteAllBytes(house.PathOf(Keys.Unfinished + id), []);
        var before = house.Snapshot();

        using (FileLock.TryTake(store.LockPath(id)))
        {
            var refusal = await house.TryAsync("prune", "--experiment", id, "--yes");
            Assert.Equal(1, refusal.Status);
            Assert.Contains("is running", refusal.Error, StringComparison.Ordinal);
        }

        await house.JsonAsync("prune", "--yes");
        Assert.Equal(before, house.Snapshot());
    }

    [Theory]
    [InlineData("damaged manifest", 1)]
    [InlineData("damaged submission", 1)]
    [InlineData("newer manifest", 2)]
    [InlineData("newer unit", 2)]
    [InlineData("newer store", 2)]
    public async Task What_cannot_be_understood_stops_it_with_the_store_untouched(string fault, int status)
    {
        using var house = await KeptHouse.MakeAsync();
        await house.WithdrawSubjectAsync();
        byte[] newer = [.. "BSWP"u8, 2, 0, 0, 0];
        (string Key, byte[] Bytes) planted = fault switch
        {
            "damaged manifest" => (Keys.Dataset("site-south", "arms", 1), "{}"u8.ToArray()),
            "damaged submission" => (Keys.Submission("0123456789"), "{}"u8.ToArray()),
            "newer manifest" => (Keys.Dataset("site-south", "arms", 2), """{"format":2}"""u8.ToArray()),
            "newer unit" => (Keys.Units + Keys.Hash([]), [.. newer, .. BitConverter.GetBytes(XxHash3.HashToUInt64(newer))]),
            _ => (Keys.Format, """{"format":2}"""u8.ToArray()),
        };
        File.WriteAllBytes(house.PathOf(planted.Key), planted.Bytes);
        var before = house.Snapshot();

        Assert.Equal(status, (await house.TryAsync("prune", "--yes")).Status);
        Assert.Equal(before, house.Snapshot());
    }

    [Fact]
    public async Task Wherever_it_is_interrupted_running_it_again_finishes_the_job()
    {
        using var house = await KeptHouse.MakeAsync();
        await house.RunAsync(South);
        await house.RunAsync();
        await house.JsonAsync("upload", house.Clinic.Record("east", subjects: 2), "--dataset", "arms", "--site", "east");
        await house.JsonAsync("withdraw", "arms", "--site", "east");

        // As if the withdrawal had been interrupted too, before it wrote the version without the subject.
        await house.WithdrawSubjectAsync();
        File.Delete(house.PathOf(Keys.Dataset("site-north", "arms", 2)));

        var original = Directory.GetFiles(house.Clinic.Workspace, "*", SearchOption.AllDirectories)
            .ToDictionary(path => path, File.ReadAllBytes);
        var store = new FolderStore(house.Clinic.Workspace);
        await using var backend = new Workspace(store);
        var progress = new Progress<ProgressUpdate>();
        var plan = await PrunePlan.MakeAsync(backend, null, Token);
        await house.JsonAsync("prune", "--yes");
        var finished = house.Snapshot();
        Assert.False(house.Holds(KeptHouse.Subject) || house.Holds(house.SamplesOf("east/p00")));
        Assert.Equal(9, house.Count("site-north/recordings"));

        for (var removed = 0; removed < plan.Blobs.Count(); removed++)
        {
            File.Delete(house.PathOf(Keys.Dataset("site-north", "arms", 2)));
            foreach (var (path, bytes) in original.Where(file => !File.Exists(file.Key)))
            {
                File.WriteAllBytes(path, bytes);
            }

            await new Pruner(store, progress).RemoveAsync(
                plan with { Heaps = [new("", [.. plan.Blobs.Take(removed)])], Leftovers = [] }, Token);
            await house.JsonAsync("prune", "--yes");
            Assert.Equal(finished, house.Snapshot());
        }
    }
}
