using Biosweep.Application.Backends;
using Biosweep.Application.Experiments;
using Biosweep.Storage;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Application.Housekeeping;

/// <summary>Removes what was withdrawn and what nothing uses. After an interruption, a new plan holds what is left.</summary>
/// <param name="backend">The store to prune.</param>
/// <param name="progress">Shows the checking and the removal.</param>
internal sealed class Pruner(Backend backend, IProgress<ProgressUpdate> progress)
{
    // Blobs are read whole, and a recording may be large.
    private const int ReadsAtOnce = 4;

    /// <summary>What would be removed, with the experiment of this id or prefix if one is given.</summary>
    /// <exception cref="NewerFormatException">A later version wrote one of the blobs, and may still use it.</exception>
    public async Task<PrunePlan> PlanAsync(string? experiment, CancellationToken cancellation)
    {
        var id = experiment switch
        {
            null => null,
            "" => throw new InputException("--experiment", "Give the experiment's id."),
            _ => await ExperimentIds.ResolveAsync(backend, experiment, cancellation),
        };
        var plan = await MakePlanAsync(id, cancellation);
        await CheckFormatsAsync(plan, cancellation);
        return plan;
    }

    /// <summary>Carries out a plan, unless something on it has come into use since it was made.</summary>
    public async Task RemoveAsync(PrunePlan plan, CancellationToken cancellation)
    {
        var unused = (await MakePlanAsync(plan.AlsoRemove, cancellation)).Blobs.Select(blob => blob.Key).ToHashSet();
        if (!plan.Blobs.All(blob => unused.Contains(blob.Key)))
        {
            throw new StudyFailedException("The store has changed meanwhile, so nothing was removed. Run the command again.");
        }

        await DeleteAsync(plan, cancellation);
    }

    private async Task<PrunePlan> MakePlanAsync(string? alsoRemove, CancellationToken cancellation)
    {
        try
        {
            return await PrunePlan.MakeAsync(backend, alsoRemove, cancellation) with { AlsoRemove = alsoRemove };
        }
        catch (DamagedBlobException damage)
        {
            throw new StudyFailedException($"{damage.Message} What it lists is unknown, so nothing was removed. "
                + "Restore that file, or have the site withdraw the dataset and upload it again.");
        }
    }

    private Task<BlobEntry[]> CheckFormatsAsync(PrunePlan plan, CancellationToken cancellation)
    {
        List<BlobEntry> unread = [.. plan.Batches.Where(batch => batch.MayBeNewer).SelectMany(batch => batch.Blobs)];
        var done = 0;
        return Concurrently.MapAsync(
            unread,
            ReadsAtOnce,
            async blob =>
            {
                await backend.Store.HasEnvelopeAsync(blob.Key, cancellation);
                progress.Stage("Checking formats", Interlocked.Increment(ref done), unread.Count);
                return blob;
            },
            cancellation);
    }

    private async Task DeleteAsync(PrunePlan plan, CancellationToken cancellation)
    {
        foreach (var history in plan.ToRepublish)
        {
            await new Withdrawals(backend.Store).RepublishAsync(history, cancellation);
        }

        var (done, total) = (0, plan.Blobs.Count());
        foreach (var batch in plan.Batches)
        {
            await Concurrently.MapAsync(
                batch.Blobs,
                StoreExtensions.Concurrency,
                async blob =>
                {
                    await backend.Store.DeleteAsync(blob.Key, cancellation);
                    progress.Stage("Removing", Interlocked.Increment(ref done), total);
                    return blob;
                },
                cancellation);
        }

        foreach (var file in plan.Leftovers)
        {
            File.Delete(file.FullName);
        }
    }
}
