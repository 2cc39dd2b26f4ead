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
            [plan.Recordings[3].Features, plan.Chunks![0].Key, Keys.Plans + state.Plan, plan.Jobs[0].Key, plan.Jobs[^1].Key];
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
                await File.WriteAllTextAsync(PathOf(Written.First(IsTable)), "torn", Token);
            }
        };

        var (state, plan) = await RunAsync(TwoModels, await RecordAsync());

        Assert.Equal(2, Written.Count(key => key == plan.Chunks![0].Key));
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

    [Theory]
    [InlineData(Keys.Features, "store", "It is full.")]
    [InlineData(Keys.Features, "memory", "MB of memory")]
    [InlineData(Keys.Tables, "memory", "MB of memory")]
    [InlineData(Keys.Units, "store", "It is full.")]
    [InlineData(Keys.Units, "memory", "could not be fitted to 18 rows")]
    [InlineData(Keys.Units, "files", "Too many open files")]
    public async Task A_fault_of_the_machine_fails_the_run_and_changes_no_row_or_trial(string prefix, string lack, string said)
    {
        BeforeWrite = key => !key.StartsWith(prefix, StringComparison.Ordinal) ? Task.CompletedTask : throw (lack switch
        {
            "store" => new StoreException("It is full."),
            "memory" => new InvalidOperationException("A library wrapped it.", new InsufficientMemoryException()),
            _ => (Exception)new IOException("Too many open files", OperatingSystem.IsWindows() ? unchecked((int)0x80070004) : 24),
        });
        var id = await StartAsync(TwoModels, await RecordAsync());

        var failed = await FinishAsync(id);
        BeforeWrite = _ => Task.CompletedTask;
        await Grain(id).Start(trace: null);
        var resumed = await FinishAsync(id);

        Assert.Equal((Phase.Failed, Phase.Done), (failed.Phase, resumed.Phase));
        Assert.Contains(said, Assert.Single(failed.Problems).Message, StringComparison.Ordinal);
        Assert.Empty(resumed.FailedJobs);
        Assert.Empty((await Experiments.ReadPlanAsync(resumed.Plan!, Token)).Excluded);
    }

    [Fact]
    public async Task A_store_that_refuses_even_the_failure_is_reported_and_the_next_waking_goes_on()
    {
        BeforeWrite = _ => Written.Any(IsUnit) ? throw new StoreException("It is full.") : Task.CompletedTask;
        var id = await StartAsync(TwoModels, await RecordAsync());

        Assert.True((await FinishAsync(id)).Phase.IsUnderway);
        Assert.Equal("It is full.", (await Grain(id).Watch()).Failure);
        BeforeWrite = _ => Task.CompletedTask;
        await Grain(id).Wake();

        Assert.Equal(Phase.Done, (await FinishAsync(id)).Phase);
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
