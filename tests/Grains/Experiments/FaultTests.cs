using Biosweep.Grains.Jobs;
using Biosweep.Storage;
using Biosweep.Storage.Stores;
using Biosweep.Studies.Experiments;

namespace Biosweep.Tests.Grains.Experiments;

public sealed class FaultTests : Lab
{
    [Fact]
    public async Task Damaged_features_tables_plans_and_results_are_made_again_as_they_were()
    {
        var recordings = await RecordAsync();
        var (state, plan) = await RunAsync(TwoModels, recordings);
        string[] keys =
            [plan.Recordings[3].Features, plan.Tables[0].Key, Keys.Plans + state.Plan, plan.Jobs[0].Key, plan.Jobs[^1].Key];
        var originals = Array.ConvertAll(keys, key => File.ReadAllBytes(PathOf(key)));
        foreach (var (key, bytes) in keys.Zip(originals))
        {
            File.WriteAllBytes(PathOf(key), [.. bytes[..20], (byte)~bytes[20], .. bytes[21..]]);
        }

        var (again, _) = await RunAsync(TwoModels, recordings);

        Assert.Equal(originals, Array.ConvertAll(keys, key => File.ReadAllBytes(PathOf(key))));
        Assert.Equal(plan.Jobs.Count - 2, again.ReusedJobs);
    }

    [Fact]
    public async Task A_table_that_is_damaged_during_the_sweep_is_rebuilt()
    {
        var spoilt = false;
        BeforeWrite = async key =>
        {
            if (key.StartsWith(Keys.Plans, StringComparison.Ordinal) && !spoilt)
            {
                spoilt = true;
                await File.WriteAllTextAsync(PathOf((await Folder.ListAsync(Keys.Tables, Token))[0].Key), "torn", Token);
            }
        };

        var (state, plan) = await RunAsync(TwoModels, await RecordAsync());

        Assert.Equal(2, Written.Count(key => key == plan.Tables[0].Key));
        Assert.Equal(plan.Jobs.Count, state.StoredJobs.Count());
    }

    [Fact]
    public async Task A_recording_that_is_not_what_its_site_declared_is_named_and_left_out()
    {
        var recordings = await RecordAsync();
        File.Copy(
            PathOf(Keys.Recording("lab", recordings[0].Hash)),
            PathOf(Keys.Recording("lab", recordings[4].Hash)),
            overwrite: true);
        recordings[9] = recordings[9] with { Bytes = 100 };

        var (_, plan) = await RunAsync(TwoModels, recordings);

        Assert.Equal(["r04", "r09"], plan.Excluded.Select(gone => gone.File));
        Assert.Contains("does not match its hash", plan.Excluded[0].Reason, StringComparison.Ordinal);
        Assert.Contains("not of the size", plan.Excluded[1].Reason, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_unit_that_always_throws_is_given_up_on_and_the_others_finish()
    {
        string? doomed = null;
        var attempts = 0;
        BeforeWrite = key => IsUnit(key) && (Interlocked.CompareExchange(ref doomed, key, null) ?? key) == key
            ? throw new InvalidOperationException($"It broke, attempt {Interlocked.Increment(ref attempts)}.")
            : Task.CompletedTask;

        var (state, plan) = await RunAsync(TwoModels, await RecordAsync());

        var failure = Assert.Single(state.FailedJobs);
        Assert.Equal((doomed, $"It broke, attempt {Dispatcher.Attempts}."), (plan.Jobs[failure.Job].Key, failure.Reason));
        Assert.Equal(plan.Jobs.Count - 1, state.StoredJobs.Count());
    }

    [Fact]
    public async Task A_store_that_refuses_features_fails_the_study_and_excludes_nobody()
    {
        BeforeWrite = key => key.StartsWith(Keys.Features, StringComparison.Ordinal) && Written.Count > 12
            ? throw new StoreException("The disk is full.")
            : Task.CompletedTask;

        var state = await FinishAsync(await StartAsync(TwoModels, await RecordAsync()));

        Assert.Equal((Phase.Failed, "The disk is full."), (state.Phase, Assert.Single(state.Problems).Message));
    }

    [Fact]
    public async Task An_outage_of_the_store_in_any_phase_costs_nothing_but_time()
    {
        // Once the experiment has been accepted, the first write of each kind fails.
        var failed = new HashSet<string>();
        BeforeWrite = key =>
        {
            lock (failed)
            {
                var accepted = failed.Count > 0 || key.StartsWith(Keys.Features, StringComparison.Ordinal);
                return accepted && failed.Add(key[..(key.LastIndexOf('/') + 1)])
                    ? throw new StoreUnavailableException("Away.")
                    : Task.CompletedTask;
            }
        };

        var (state, plan) = await RunAsync(TwoModels, await RecordAsync());

        Assert.Empty(state.FailedJobs);
        Assert.Empty(plan.Excluded);
        Assert.Equal([Keys.Features, Keys.Plans, Keys.States, Keys.Tables, Keys.Units], failed.Order());
    }
}
