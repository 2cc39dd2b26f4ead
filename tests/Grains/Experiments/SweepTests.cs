using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Planning;

namespace Biosweep.Tests.Grains.Experiments;

public sealed class SweepTests : Lab
{
    [Fact]
    public async Task Adding_a_model_computes_only_that_model()
    {
        var recordings = await RecordAsync();
        var (_, before) = await RunAsync(TwoModels, recordings);
        Written.Clear();

        var threeModels = TwoModels with { Models = [new("pnn", [Point("spread", 1)]), .. TwoModels.Models] };
        var (state, after) = await RunAsync(threeModels, recordings);

        var added = after.Jobs.Where(unit => after.Trials[unit.Trials[0]].Model == "pnn").Select(unit => unit.Key);
        Assert.Equal(added.Order(), Written.Where(IsUnit).Order());
        Assert.Equal(before.Jobs.Count, state.ReusedJobs);
        Assert.DoesNotContain(Written, key => key.StartsWith(Keys.Features, StringComparison.Ordinal));
    }

    [Fact]
    public async Task No_test_row_reaches_scaling_screening_fitting_or_selection()
    {
        // Fold 0 is recordings 0 to 5. All but the first get other signals, and two of them swap classes.
        var (_, plan) = await RunAsync(TwoModels, await RecordAsync());
        var changed = await RecordAsync(i => i is >= 1 and <= 5 ? 100 + i : i);
        (changed[1], changed[2]) = (changed[1] with { Label = "a" }, changed[2] with { Label = "b" });
        var (_, other) = await RunAsync(TwoModels, changed);

        var pairs = plan.Jobs.Zip(other.Jobs, (a, b) => (Unit: a, Before: Result(a), After: Result(b))).ToList();
        Assert.All(pairs.Where(pair => pair.Unit.Split == 0), pair =>
        {
            Assert.Equal(pair.Before.Merits, pair.After.Merits);
            Assert.Equal(
                pair.Before.Predictions.Select(p => p.Scores.ToMatrix().Row(0).ToArray()),
                pair.After.Predictions.Select(p => p.Scores.ToMatrix().Row(0).ToArray()));
            Assert.Equal(pair.Before.Predictions.Select(p => p.Importance), pair.After.Predictions.Select(p => p.Importance));
        });

        // The same rows do count where they are trained on, so the comparison can fail.
        Assert.Contains(
            pairs, pair => pair.Unit is { Split: 1, Inner: true } && !pair.Before.Merits.SequenceEqual(pair.After.Merits));
    }

    [Fact]
    public async Task Splits_that_share_their_subjects_scatter_give_the_scores_and_merits_of_separate_fits()
    {
        var study = TwoModels with
        {
            Signal = TwoModels.Signal with { Window = 0.2, Step = 0.015 },
            Split = new() { By = "subject" },
            Screen = null,
            Models = [new("lda", [Point("shrinkage", 0.01), Point("shrinkage", 0.9)])],
        };
        var recordings = await RecordAsync();
        var (_, shared) = await RunAsync(study, recordings);

        // Screening at this level keeps every feature, and rules sharing out.
        var (_, separate) = await RunAsync(study with { Screen = 2 }, recordings);

        Assert.True(SubjectScatters.Serve(study, shared, shared.Trials[0]));
        Assert.All(shared.Jobs.Zip(separate.Jobs), pair =>
        {
            var (one, other) = (Result(pair.First), Result(pair.Second));
            Assert.Equal(other.Merits, one.Merits);
            Assert.Equal(
                other.Predictions.SelectMany(own => own.Scores.ToMatrix().Values.ToArray()),
                one.Predictions.SelectMany(own => own.Scores.ToMatrix().Values.ToArray()),
                (a, b) => Math.Abs(a - b) < 1e-9);
        });
    }

    [Fact]
    public async Task A_model_that_does_not_fit_the_real_rows_is_refused_before_any_unit()
    {
        var study = TwoModels with { Models = [new("knn", [Point("k", 1), Point("k", 12)])] };
        var state = await FinishAsync(await StartAsync(study, await RecordAsync()));

        Assert.Equal(Phase.Refused, state.Phase);
        Assert.Equal("models.0", Assert.Single(state.Problems).Place);
        Assert.DoesNotContain(Written, IsUnit);
    }

    [Fact]
    public async Task A_watcher_hears_of_a_cancellation_only_once_it_is_stored()
    {
        var (storing, release) = (new TaskCompletionSource(), new TaskCompletionSource());
        BeforeWrite = key => IsUnit(key) ? release.Task : Task.CompletedTask;
        var id = await StartAsync(TwoModels, await RecordAsync());
        BeforeWrite = key => IsUnit(key) || (key == Keys.State(id) && storing.TrySetResult()) ? release.Task : Task.CompletedTask;

        var cancelled = Grain(id).Cancel();
        await storing.Task;

        Assert.True((await Grain(id).Watch()).Phase.IsUnderway);
        release.SetResult();
        Assert.Equal((Phase.Cancelled, Phase.Cancelled), (await cancelled, (await Grain(id).Watch()).Phase));
    }

    [Fact]
    public async Task A_cancelled_experiment_goes_on_from_its_finished_units()
    {
        var held = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var release = new TaskCompletionSource();
        BeforeWrite = async key =>
        {
            if (IsUnit(key) && Written.Count(IsUnit) >= 4)
            {
                held.TrySetResult();
                await release.Task;
            }
        };
        var id = await StartAsync(TwoModels, await RecordAsync());
        await held.Task.WaitAsync(Token);

        Assert.Equal(Phase.Cancelled, await Grain(id).Cancel());
        Assert.Empty(await Experiments.ListUnfinishedAsync(Token));
        var finished = Written.Where(IsUnit).ToList();
        release.SetResult();
        await Grain(id).Start(trace: null);

        Assert.Equal(Phase.Done, (await FinishAsync(id)).Phase);
        Assert.All(finished, key => Assert.Single(Written, key));
    }

    private StoredFit Result(FitJob unit) => FitResultFile.Decode(unit.Key, File.ReadAllBytes(PathOf(unit.Key)));
}
