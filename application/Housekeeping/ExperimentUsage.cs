using Biosweep.Application.Backends;
using Biosweep.Application.Experiments;
using Biosweep.Storage;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Housekeeping;

/// <summary>Which experiments go, and what those that stay use.</summary>
/// <param name="backend">Where they lie.</param>
/// <param name="datasets">What was withdrawn.</param>
/// <param name="alsoRemove">The id of an experiment that goes in any case.</param>
internal sealed class ExperimentUsage(Backend backend, DatasetUsage datasets, string? alsoRemove)
{
    /// <summary>The keys of every blob that a remaining experiment consists of or uses.</summary>
    public HashSet<string> Used { get; } = [];

    public List<RemovedExperiment> Removed { get; } = [];

    /// <param name="states">The store's states.</param>
    /// <param name="submissions">Its submissions, listed after the states, since each is written before its state.</param>
    /// <param name="recently">A submission with no state may still be started if it was written after this.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="StudyFailedException">An experiment is running, or its submission cannot be read.</exception>
    public async Task ReadAsync(
        IReadOnlyList<BlobEntry> states,
        IReadOnlyList<BlobEntry> submissions,
        DateTimeOffset recently,
        CancellationToken cancellation)
    {
        var started = states.Select(blob => Keys.NameOf(blob.Key)).ToHashSet();
        var submitted = submissions.ToDictionary(blob => Keys.NameOf(blob.Key));
        foreach (var id in started.Union(submitted.Keys).Order(StringComparer.Ordinal))
        {
            var listed = started.Contains(id) ? await ExperimentIds.ReadAsync(backend, id, cancellation) : null;
            if (listed?.Status == "running")
            {
                throw new StudyFailedException($"Experiment {id} is running, so nothing was removed. "
                    + $"Wait for it with `biosweep wait {id}{backend.Flags}`, or cancel it.");
            }

            var submission = submitted.ContainsKey(id) ? await ReadSubmissionAsync(id, cancellation) : null;
            var reason = id == alsoRemove ? "asked for"
                : submission is null ? "half removed"
                : datasets.UsedWithdrawn(submission) ? "used withdrawn data"
                : listed is null && submitted[id].Written < recently ? "never started"
                : null;
            if (reason is null)
            {
                await KeepAsync(submission!, listed?.State, cancellation);
            }
            else
            {
                Removed.Add(new(id, submission?.Study.Name ?? listed?.State.Name ?? "", reason));
            }
        }
    }

    private async Task<Submission?> ReadSubmissionAsync(string id, CancellationToken cancellation)
    {
        try
        {
            return await backend.Experiments.ReadSubmissionAsync(id, cancellation);
        }
        catch (DamagedBlobException damage)
        {
            return id == alsoRemove ? null : throw new StudyFailedException(
                $"{damage.Message} What it uses is unknown, so nothing was removed. "
                + $"`biosweep prune --experiment {id}{backend.Flags}` forgets that experiment.");
        }
    }

    private async Task KeepAsync(Submission submission, ExperimentState? state, CancellationToken cancellation)
    {
        var id = submission.Id;
        Used.UnionWith([Keys.Submission(id), Keys.State(id)]);
        Used.UnionWith(submission.Recordings.Select(recording => recording.Key));
        Used.UnionWith(
            submission.FeatureKeys().OfType<string>());
        if (state?.Ended is null)
        {
            Used.Add(Keys.Unfinished + id);
        }

        if (state?.Plan is not { } hash)
        {
            return;
        }

        try
        {
            var plan = await backend.Experiments.ReadPlanAsync(hash, cancellation);
            Used.Add(Keys.Plans + hash);
            Used.UnionWith(plan.Variants.SelectMany(variant => variant.Recordings).Select(recording => recording.Features));
            Used.UnionWith(plan.Variants.SelectMany(variant => variant.Tables).Select(table => table.Key));
            Used.UnionWith(plan.Jobs.Select(unit => unit.Key));
        }
        catch (DamagedBlobException)
        {
            // The plan, its tables and its units are made again from the recordings when they are next wanted.
        }
    }
}

/// <summary>An experiment that goes, and a few words on why.</summary>
internal sealed record RemovedExperiment(string Id, string Name, string Reason);
