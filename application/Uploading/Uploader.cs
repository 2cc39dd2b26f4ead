using System.Collections.Concurrent;
using Biosweep.Application.Backends;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;

namespace Biosweep.Application.Uploading;

/// <summary>Carries out an <see cref="UploadPlan"/>. It needs no silo.</summary>
internal sealed class Uploader(Destination destination, IProgress<ProgressUpdate> progress)
{
    private readonly IStore _store = destination.Store;
    private readonly Retry _retry = Retry.WhileUnavailable with
    {
        Repeats = 5,
        BacksOff = true,
        OnRetry = _ => progress.Stage("Waiting for the storage", 0, 0),
    };

    private readonly ConcurrentDictionary<(string Site, string Hash), long> _sent = [];

    /// <summary>Sends the recordings that the store lacks, then each site's manifest, which makes them visible.</summary>
    public async Task<UploadResult> SendAsync(UploadPlan plan, CancellationToken cancellation)
    {
        await destination.ClaimAsync(cancellation);
        var claims = new List<Claim?>();
        foreach (var site in plan.Sites)
        {
            claims.Add(await ClaimAsync(site, cancellation));
        }

        var toSend = plan.Files.Where(file => file.Entry.Content is not { IsKept: true });
        await SendFilesAsync([.. toSend.DistinctBy(file => (file.Site, file.Entry.Content?.Hash))], cancellation);
        var (uploads, lateDrops) = (new List<SiteUpload>(), new List<Notice>());
        var dataset = plan.Sites[0].History.Name;
        foreach (var (site, claim) in plan.Sites.Zip(claims))
        {
            var upload = await PublishAsync(plan, site.Manifest.Site, claim, cancellation);
            uploads.Add(upload);
            var late = upload.Changes with { Dropped = [.. upload.Changes.Dropped.Except(site.Changes.Dropped)] };
            lateDrops.AddRange(late.Warnings(dataset, upload.Site, plan.Request.Add));
        }

        return new(dataset, uploads, [.. plan.Doubts, .. lateDrops, .. plan.Warnings]);
    }

    /// <summary>Keeps prunes from deleting what the version lists. Null if it is the same as the last version.</summary>
    private async Task<Claim?> ClaimAsync(SiteDraft site, CancellationToken cancellation)
    {
        if (site.History.Latest is { } latest
            && await _store.HoldsAsync(latest.Key, DatasetRepository.Encode(site.Manifest), Durability.Flushed, cancellation))
        {
            return null;
        }

        var made = DateTimeOffset.UtcNow;
        var key = await new UploadClaims(_store).AddAsync(site.History, site.Manifest.Entries.StoredHashes(), cancellation);
        await PruneLock.WaitAsync(_store, site.History.Container, () => progress.Stage("Waiting for prune", 0, 0), cancellation);
        return new(key, site.History.LastNumber + 1, made);
    }

    /// <summary>Publishes once all that the version lists is seen to be stored, under a claim that still holds.</summary>
    private async Task<SiteUpload> PublishAsync(UploadPlan plan, string site, Claim? claim, CancellationToken cancellation)
    {
        var files = plan.Files.Where(file => file.Site == site).ToList();
        while (true)
        {
            // The dataset may have had another upload or a withdrawal meanwhile.
            var problems = new List<Problem>();
            var draft = await SiteDraft.MakeAsync(_store, plan.Request, site, files, problems, cancellation);
            var history = problems.Count == 0 ? draft.History : throw new InputException(problems);
            if (claim?.Version != history.LastNumber + 1 || DateTimeOffset.UtcNow - claim.Made > UploadClaims.Lifetime / 2)
            {
                await ReleaseAsync(claim, cancellation);
                claim = await ClaimAsync(draft, cancellation);
            }

            if (await SendMissingAsync(draft, files, cancellation))
            {
                continue;
            }

            var manifest = DatasetRepository.Encode(draft.Manifest);
            if (claim is null || await new DatasetRepository(_store).TryAppendAsync(history, manifest, cancellation))
            {
                await ReleaseAsync(claim, cancellation);
                var sizes = _sent.Where(sent => sent.Key.Site == site).Select(sent => sent.Value).ToList();
                return new(DatasetSummary.Of(draft.Manifest, claim?.Version ?? history.LastNumber))
                {
                    IsNew = claim is not null,
                    Sent = sizes.Count,
                    SentBytes = sizes.Sum(),
                    Changes = draft.Changes,
                };
            }
        }
    }

    private Task ReleaseAsync(Claim? claim, CancellationToken cancellation) =>
        claim is null || destination.IsLimited ? Task.CompletedTask : _store.DeleteAsync(claim.Key, cancellation);

    /// <summary>Sends again what has gone from the store, and says whether anything had.</summary>
    private async Task<bool> SendMissingAsync(SiteDraft draft, IEnumerable<CheckedFile> files, CancellationToken cancellation)
    {
        var missing = await StoredRecording.MissingAsync(
            _store, draft.History.Container, draft.Manifest.Entries.Sent(), cancellation);
        var elsewhere = missing.Except(files.Select(file => file.Entry).StoredHashes()).ToHashSet();
        if (draft.Manifest.Entries.FirstOrDefault(entry => elsewhere.Contains(entry.Content?.Hash ?? "")) is { } lost)
        {
            throw new StoreException($"The last version lists {Wording.Count(elsewhere.Count, "recording")} that the store "
                + $"lacks, such as {lost.File}, so nothing was published. Upload a manifest that lists them too.");
        }

        await SendFilesAsync([.. files.Where(file => missing.Contains(file.Entry.Content?.Hash ?? ""))], cancellation);
        return missing.Count > 0;
    }

    private Task SendFilesAsync(IReadOnlyList<CheckedFile> files, CancellationToken cancellation)
    {
        var done = 0;
        return Concurrently.ForEachAsync(
            files,
            LocalRecording.AtOnce(files.Select(file => file.Row)),
            async file =>
            {
                using var local = file.Entry.Content is null ? null : LocalRecording.Read(file.Row);
                if (local?.Entry.Content?.Hash != file.Entry.Content?.Hash)
                {
                    throw new InputException(
                        file.Row.Place, $"{file.Row.File} changed after it was checked. Upload again once it is complete.");
                }

                if (local is not null
                    && await _retry.RunAsync(
                        () => local.StoreAsync(_store, file.Site, Durability.Flushed, cancellation), cancellation))
                {
                    _sent[(file.Site, file.Entry.Content!.Hash)] = local.Encoded!.SentBytes;
                }

                progress.Stage("Sending", Interlocked.Increment(ref done), files.Count);
            },
            cancellation);
    }

    private sealed record Claim(string Key, int Version, DateTimeOffset Made);
}
