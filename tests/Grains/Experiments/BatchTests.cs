using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Studies.Experiments;

namespace Biosweep.Tests.Grains.Experiments;

public sealed class BatchTests : Lab
{
    [Fact]
    public async Task A_study_that_was_run_before_needs_no_recording_and_no_feature_file()
    {
        var recordings = await RecordAsync();
        var (before, _) = await RunAsync(TwoModels, recordings);
        Directory.Delete(PathOf(Keys.Features), recursive: true);
        Directory.Delete(PathOf(Keys.Container("lab")), recursive: true);
        Directory.Delete(PathOf(Keys.Units), recursive: true);

        var (again, _) = await RunAsync(TwoModels, recordings);

        Assert.Equal((before.Plan, 0), (again.Plan, again.ReusedJobs));
    }

    [Fact]
    public async Task Another_batch_of_the_same_recordings_computes_no_feature_again()
    {
        var recordings = await RecordAsync();
        await RunAsync(TwoModels, recordings);
        Written.Clear();

        var (_, plan) = await RunAsync(TwoModels, recordings[2..]);

        Assert.Equal(16, plan.Rows.Length);
        Assert.DoesNotContain(Written, key => key.StartsWith(Keys.Features, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_recording_that_was_missing_is_used_once_it_is_back()
    {
        var recordings = await RecordAsync();
        File.Delete(PathOf(recordings[4].Key));
        var (_, without) = await RunAsync(TwoModels, recordings);

        var (_, with) = await RunAsync(TwoModels, await RecordAsync());

        Assert.Equal((17, 18), (without.Rows.Length, with.Rows.Length));
    }

    [Fact]
    public async Task Short_recordings_share_a_batch_and_a_long_one_has_its_own()
    {
        var one = (await RecordAsync())[0];
        PinnedRecording[] recordings =
            [.. Enumerable.Range(0, 600).Select(i => one with { Hash = $"{i:x64}", Bytes = i == 300 ? 1L << 33 : 2000 })];

        var batches = RecordingBatch.Of(new("id", TwoModels, [], recordings, [], [], "test"));

        Assert.Equal([256, 44, 1, 256, 43], batches.Select(batch => batch.Requests.Length));
        Assert.Equal(Enumerable.Range(0, 600), batches.SelectMany(batch => batch.Indexes));
    }
}
