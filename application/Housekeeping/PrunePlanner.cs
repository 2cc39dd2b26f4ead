using Biosweep.Application.Backends;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Sites;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using static Biosweep.Wording;

namespace Biosweep.Application.Housekeeping;

/// <summary>Finds what was withdrawn and what nothing uses. It changes nothing.</summary>
internal static class PrunePlanner
{
    private static readonly (string Kind, string Prefix)[] DerivedKinds =
    [
        ("plans", Keys.Plans), ("tables", Keys.Tables), ("tables", Keys.Inputs), ("units", Keys.Units),
        ("features", Keys.Features),
    ];

    /// <param name="backend">The store to look through.</param>
    /// <param name="alsoRemove">The id of an experiment that goes in any case.</param>
    /// <param name="cancellation">Stops the looking.</param>
    public static async Task<PrunePlan> MakeAsync(Backend backend, string? alsoRemove, CancellationToken cancellation)
    {
        // Blobs are listed before their users are read, so that nothing written meanwhile can be taken for unused.
        var (store, now) = (backend.Store, DateTimeOffset.UtcNow);
        var recently = now - UploadClaims.Lifetime;
        var sites = await store.ListSitesAsync(cancellation);
        var recordings = await ListAsync(Keys.IsHash, sites.Select(Keys.Recordings));
        var chunks = await ListAsync(Keys.IsChunk, sites.Select(Keys.Chunks));
        var derived = await ListAsync(Keys.IsHash, DerivedKinds.Select(kind => kind.Prefix));
        var marks = await ListAsync(name => Keys.IsOfExperiment(name, "", ""), Keys.Unfinished, Keys.Cancellations);
        var locks = await ListAsync(Keys.IsPlainName, sites.Select(Keys.Prunes));
        var claims = await ListAsync(Keys.IsHash, sites.Select(Keys.Uploads));
        var requests = await ListAsync(name => RequestQueue.ExperimentOf(name) is not null, sites.Select(SiteKeys.Requests));
        var answers = await ListAsync(IsAnswer, sites.Select(SiteKeys.Answers));
        var states = await ListAsync(IsExperiment, Keys.States);
        var submissions = await ListAsync(IsExperiment, Keys.Submissions);

        var datasets = await DatasetUsage.ReadAsync(store, claims, cancellation);
        var experiments = new ExperimentUsage(backend, datasets.Withdrawn, alsoRemove);
        await experiments.ReadAsync(states, submissions, recently, cancellation);

        List<Notice> warnings = [.. Incomplete(datasets, recordings, now)];
        var unused = recordings.Concat(chunks).Where(blob => !IsUsed(blob.Key)).ToLookup(blob => Keys.OwnerOf(blob.Key));
        var spared = Spared(unused, datasets, recently);

        // What is new and has no known user may be a running experiment's, or may hold a withdrawn subject's values. The
        // experiment can compute it again.
        if (experiments.IsAnyUnplanned && !experiments.IsAnyWithdrawn && datasets.Obsolete.Count == 0)
        {
            derived.RemoveAll(blob => blob.Written > recently && !experiments.UsedByRemoved.Contains(blob.Key));
        }

        requests.RemoveAll(blob => IsUsed(Keys.Unfinished + RequestQueue.ExperimentOf(blob.Key)));
        answers.RemoveAll(blob => IsUsed(AnswerFile.KeyOfPart(blob.Key)));
        BlobBatch[] batches =
        [
            // Marks first, or a silo would wake the experiment. A state left without its submission counts as half removed.
            new(
                PrunePlan.LeftoversKind,
                [.. marks, .. datasets.EndedClaims, .. locks.Where(blob => now - blob.Written > PruneLock.Abandoned)]),
            new("requests", [.. requests, .. answers]),
            new(PrunePlan.ExperimentsKind, submissions),
            new(PrunePlan.ExperimentsKind, states),
            .. DerivedKinds.Select(kind =>
                new BlobBatch(kind.Kind, derived.FindAll(blob => IsUnder(kind.Prefix, blob.Key, Keys.IsHash)), MayBeNewer: true)),

            // A long recording is gone once its index is.
            new(PrunePlan.RecordingsKind, recordings, MayBeNewer: true),
            new(PrunePlan.RecordingsKind, chunks),

            // Last, since they are how the next run would know which recordings were withdrawn.
            new("versions", datasets.Obsolete),
        ];
        var folder = (backend as Workspace)?.Folder;
        var plan = new PrunePlan
        {
            AlsoRemove = alsoRemove,
            Experiments = experiments.Removed,
            Batches = batches,
            Leftovers = folder is null ? [] : [.. LeftoverFiles.In(folder, id => IsUsed(Keys.Submission(id)), now)],
            Unapplied = datasets.Unapplied,
            Spared = spared.Count,
            StillUsed = datasets.Used.Count(datasets.IsWithdrawn),
            Warnings = warnings,
            IsPruned = IsPruned,
        };
        return plan.Only(key => !IsUsed(key) && !spared.Contains(Keys.OwnerOf(key)));

        bool IsUsed(string key) =>
            Keys.OwnerOf(key) is var owner && (datasets.Used.Contains(owner) || experiments.Used.Contains(owner));

        // A copy of a blob that is in use, or of one that only an accident can have deleted, is somebody's backup.
        bool IsPruned(RetainedCopy copy) =>
            datasets.Histories.FirstOrDefault(history => history.IsVersionKey(copy.Key)) is { } owner
                ? copy.BlobExists ? owner.HasWithdrawnColumns : owner.HasWithdrawals
                : !copy.BlobExists && !IsUsed(copy.Key)
                    && (IsUnder(Keys.Recordings(Keys.ContainerOf(copy.Key)), Keys.OwnerOf(copy.Key), Keys.IsHash)
                        || IsUnder(SiteKeys.Answers(Keys.ContainerOf(copy.Key)), copy.Key, IsAnswer)
                        || RequestQueue.ExperimentOf(copy.Key) is not null
                        || DerivedKinds.Any(kind => IsUnder(kind.Prefix, copy.Key, Keys.IsHash))
                        || IsUnder(Keys.States, copy.Key, IsExperiment)
                        || IsUnder(Keys.Submissions, copy.Key, IsExperiment));

        // Blobs whose names biosweep would not give are left alone.
        async Task<List<BlobEntry>> ListAsync(Func<string, bool> isOwn, params IEnumerable<string> prefixes)
        {
            var found = await Concurrently.MapAsync(
                [.. prefixes],
                StoreExtensions.Concurrency,
                async prefix => (await store.ListAsync(prefix, cancellation)).Where(blob => IsUnder(prefix, blob.Key, isOwn)),
                cancellation);
            return [.. found.SelectMany(blobs => blobs)];
        }
    }

    private static bool IsExperiment(string name) => Keys.IsOfExperiment(name, "", ".json");

    private static bool IsAnswer(string name) => Keys.IsHash(AnswerFile.KeyOfPart(name));

    private static bool IsUnder(string prefix, string key, Func<string, bool> isOwn) =>
        key.StartsWith(prefix, StringComparison.Ordinal) && isOwn(key[prefix.Length..]);

    /// <summary>
    /// The keys of those of the unused recordings that an upload may need. An older client makes no claim, so a
    /// site with one recent recording that nothing uses keeps all such, apart from the withdrawn.
    /// </summary>
    private static HashSet<string> Spared(ILookup<string, BlobEntry> unused, DatasetUsage datasets, DateTimeOffset recently)
    {
        var uploading = unused.Where(blobs => blobs.Any(blob => blob.Written > recently) && !datasets.IsWithdrawn(blobs.Key))
            .Select(blobs => Keys.ContainerOf(blobs.Key))
            .ToHashSet();
        return [.. unused.Select(blobs => blobs.Key).Where(key =>
            datasets.Claimed.Contains(key) || (uploading.Contains(Keys.ContainerOf(key)) && !datasets.IsWithdrawn(key)))];
    }

    private static IEnumerable<Notice> Incomplete(DatasetUsage datasets, List<BlobEntry> recordings, DateTimeOffset listed)
    {
        var stored = recordings.Select(blob => blob.Key).ToHashSet();
        foreach (var (version, keys) in datasets.Latest.Where(latest => latest.Version.Written < listed))
        {
            if (keys.Count(key => !stored.Contains(key)) is > 0 and var missing)
            {
                yield return new("missing", $"{version.Name} at {version.History.Site} lists {Count(missing, "recording")} "
                    + "that the store lacks. The site has to upload it again.");
            }
        }
    }
}
