using Biosweep.Application.Backends;
using Biosweep.Application.Experiments;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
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
        return plan with { Copies = await CopiesAsync(plan, cancellation) };
    }

    /// <summary>Carries out a plan that was agreed to, first cancelling the running experiments in it if so asked.</summary>
    public async Task<PruneResult> CarryOutAsync(PrunePlan agreed, bool cancel, CancellationToken cancellation)
    {
        var plan = cancel && agreed.Running.Any() ? await CancelRunningAsync(agreed, cancellation) : agreed;
        return plan.IsEmpty ? plan.Result(removed: true) : await RemoveAsync(plan, cancellation);
    }

    /// <summary>Refuses a plan that removes more experiments than those of the ids that were agreed to.</summary>
    public static PrunePlan RequireSameExperiments(IEnumerable<string> agreed, PrunePlan current) =>
        current.Experiments.Select(one => one.Id).Except(agreed).Any()
            ? throw new StudyFailedException("More experiments have to go by now, so nothing was removed. Run the command again.")
            : current;

    /// <summary>Cancels the running experiments that the plan removes, and plans again.</summary>
    private async Task<PrunePlan> CancelRunningAsync(PrunePlan plan, CancellationToken cancellation)
    {
        foreach (var id in plan.Running)
        {
            await new ExperimentClient(backend, progress, id).CancelAsync(cancellation);
        }

        return RequireSameExperiments(plan.ExperimentIds, await PlanAsync(plan.AlsoRemove, cancellation));
    }

    /// <summary>Carries out a plan, less what has come into use since it was made, and says what it removed.</summary>
    /// <exception cref="StudyFailedException">One of its experiments is running, or others would have to go too.</exception>
    public async Task<PruneResult> RemoveAsync(PrunePlan agreed, CancellationToken cancellation)
    {
        var recordings = agreed.Batches.Where(batch => batch.Kind == PrunePlan.RecordingsKind).SelectMany(batch => batch.Blobs);
        var sites = recordings.Select(blob => Keys.ContainerOf(blob.Key)).Distinct();
        var done = await PruneLock.HoldAsync(backend.Store, sites, held => DeleteUnusedAsync(agreed, held), cancellation);
        var copies = await CopiesAsync(done, cancellation);
        if (backend is Cluster cluster && copies.FindAll(copy => copy.DaysLeft is null) is { Count: > 0 } deletable)
        {
            await Parallel.ForEachAsync(
                deletable, cancellation, (copy, token) => new(cluster.Copies.TryDeleteAsync(copy, token)));
            copies = await CopiesAsync(done, cancellation);
        }

        return (done with { Copies = copies }).Result(removed: true);
    }

    private async Task<PrunePlan> DeleteUnusedAsync(PrunePlan agreed, CancellationToken cancellation)
    {
        var plan = RequireSameExperiments(agreed.ExperimentIds, await MakePlanAsync(agreed.AlsoRemove, cancellation));
        if (plan.Running.FirstOrDefault() is { } id)
        {
            throw new StudyFailedException($"Experiment {id} is running and has to go, so nothing was removed. "
                + $"Add --cancel to stop it, or wait for it with `biosweep wait {id}{backend.Flags}`.");
        }

        var keys = agreed.Blobs.Select(blob => blob.Key).ToHashSet();
        plan = plan.Only(keys.Contains);
        await DeleteAsync(plan, cancellation);
        return plan;
    }

    private async Task<List<RetainedCopy>> CopiesAsync(PrunePlan plan, CancellationToken cancellation)
    {
        var copies = new List<RetainedCopy>();
        if (backend is Cluster cluster)
        {
            var containers = await backend.Store.ListContainersAsync(cancellation);
            foreach (var container in containers.Where(Keys.IsOurs))
            {
                copies.AddRange(await cluster.Copies.ListAsync(container, cancellation));
            }
        }

        return [.. copies.Where(plan.IsPruned)];
    }

    private async Task<PrunePlan> MakePlanAsync(string? alsoRemove, CancellationToken cancellation)
    {
        try
        {
            return await PrunePlanner.MakeAsync(backend, alsoRemove, cancellation);
        }
        catch (DamagedBlobException damage)
        {
            throw new StudyFailedException($"{damage.Message} What it lists is unknown, so nothing was removed. "
                + "Restore that file, or have the site withdraw the dataset and upload it again.");
        }
    }

    private Task CheckFormatsAsync(PrunePlan plan, CancellationToken cancellation)
    {
        List<BlobEntry> unread = [.. plan.Batches.Where(batch => batch.MayBeNewer).SelectMany(batch => batch.Blobs)];
        var done = 0;
        return Concurrently.ForEachAsync(
            unread,
            ReadsAtOnce,
            async blob =>
            {
                await backend.Store.HasEnvelopeAsync(blob.Key, cancellation);
                progress.Stage("Checking formats", Interlocked.Increment(ref done), unread.Count);
            },
            cancellation);
    }

    private async Task DeleteAsync(PrunePlan plan, CancellationToken cancellation)
    {
        foreach (var history in plan.Unapplied)
        {
            await new Withdrawals(backend.Store).ApplyAsync(history, cancellation);
        }

        var (done, total) = (0, plan.Blobs.Count());
        foreach (var batch in plan.Batches)
        {
            await Concurrently.ForEachAsync(
                batch.Blobs,
                StoreExtensions.Concurrency,
                async blob =>
                {
                    await backend.Store.DeleteAsync(blob.Key, cancellation);
                    progress.Stage("Removing", Interlocked.Increment(ref done), total);
                },
                cancellation);
        }

        foreach (var file in plan.Leftovers)
        {
            File.Delete(file.FullName);
        }
    }
}
