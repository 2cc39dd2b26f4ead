using Biosweep.Application.Backends;
using Biosweep.Application.Experiments;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Experiments;
using Biosweep.Storage.Sites;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Experiments;

namespace Biosweep.Application.Housekeeping;

/// <summary>Which experiments go, and what those that stay use.</summary>
/// <param name="backend">Where they lie.</param>
/// <param name="withdrawn">What was withdrawn.</param>
/// <param name="alsoRemove">The id of an experiment that goes in any case.</param>
internal sealed class ExperimentUsage(Backend backend, WithdrawnData withdrawn, string? alsoRemove)
{
    private const string UsedWithdrawn = "used withdrawn data";

    /// <summary>The keys of every blob that a remaining experiment consists of or uses.</summary>
    public HashSet<string> Used { get; } = [];

    public List<RemovedExperiment> Removed { get; } = [];

    /// <summary>The keys of the blobs that the removed experiments used.</summary>
    public HashSet<string> UsedByRemoved { get; } = [];

    /// <summary>Whether a remaining experiment is running and has no plan yet, so that its tables are not known.</summary>
    public bool IsAnyUnplanned { get; private set; }

    public bool IsAnyWithdrawn => Removed.Exists(experiment => experiment.Reason == UsedWithdrawn);

    /// <param name="states">The store's states.</param>
    /// <param name="submissions">Its submissions, listed after the states, since each is written before its state.</param>
    /// <param name="recently">A submission with no state may still be started if it was written after this.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="StudyFailedException">A submission cannot be read.</exception>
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
            var isRunning = listed is { IsRunning: true };
            var submission = submitted.ContainsKey(id) ? await ReadSubmissionAsync(id, cancellation) : null;
            var reason = id == alsoRemove ? "asked for"
                : submission is null ? "half removed"
                : await withdrawn.WasUsedByAsync(submission, cancellation) ? UsedWithdrawn
                : listed is null && submitted[id].Written < recently ? "never started"
                : null;
            if (submission is not null)
            {
                await AddKeysAsync(reason is null ? Used : UsedByRemoved, submission, listed?.State, cancellation);
            }

            if (reason is not null)
            {
                Removed.Add(new(id, submission?.Study.Name ?? listed?.State.Name ?? "", reason, isRunning));
            }
            else if (isRunning)
            {
                Used.Add(Keys.Cancellations + id);
                IsAnyUnplanned |= listed!.State.Plan is null;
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

    private async Task AddKeysAsync(
        HashSet<string> keys, Submission submission, ExperimentState? state, CancellationToken cancellation)
    {
        var id = submission.Id;
        keys.UnionWith([Keys.Submission(id), Keys.State(id)]);
        var batches = RecordingBatch.Of(submission);
        keys.UnionWith(submission.Recordings.Where(recording => !recording.IsKept).Select(recording => recording.Key));
        keys.UnionWith(batches.SelectMany(batch => batch.Features.Append(batch.Key)));
        keys.UnionWith(batches.SelectMany(batch => batch.Requests).Where(request => request.Recording.IsKept)
            .Select(request => new AnswerFile(backend.Store, request).Key));
        keys.UnionWith(submission.Inputs?.Select(hash => Keys.Inputs + hash) ?? []);
        if (state?.Ended is null)
        {
            keys.Add(Keys.Unfinished + id);
        }

        if (state?.Plan is not { } hash)
        {
            var chunks = await Concurrently.MapAsync(
                batches, StoreExtensions.Concurrency, batch => BatchFile.ChunksAsync(backend.Store, batch.Key, cancellation),
                cancellation);
            keys.UnionWith(chunks.SelectMany(own => own ?? []));
            return;
        }

        try
        {
            var plan = await backend.Experiments.ReadPlanAsync(hash, cancellation);
            keys.Add(Keys.Plans + hash);
            keys.UnionWith(plan.Variants.SelectMany(variant => variant.Recordings).Select(recording => recording.Features));
            keys.UnionWith(plan.Variants.SelectMany(variant => variant.TableSources()));
            keys.UnionWith(plan.Jobs.Select(unit => unit.Key));
        }
        catch (DamagedBlobException)
        {
            // The plan, its tables and its units are made again from the recordings when they are next wanted.
        }
    }
}

/// <summary>An experiment that goes, and a few words on why.</summary>
internal sealed record RemovedExperiment(string Id, string Name, string Reason, bool Running);
