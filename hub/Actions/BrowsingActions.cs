using Biosweep.Application;
using Biosweep.Application.Backends;
using Biosweep.Application.Browsing;
using Biosweep.Hub.Access;
using Biosweep.Storage;
using Biosweep.Storage.Access;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;

namespace Biosweep.Hub.Actions;

/// <summary>Looks into datasets for the caller.</summary>
internal sealed class BrowsingActions(Caller caller, Backend backend, DatasetActions datasets, ReadCache cache)
{
    private const int BytesOfEntry = 1000;

    private DatasetRepository Repository => new(caller.Backend.Store);

    /// <summary>Every dataset that the caller may list, with each site's latest version.</summary>
    public async Task<IReadOnlyList<DatasetContents>> ListAsync(CancellationToken cancellation)
    {
        await caller.RequireAsync(Operation.Datasets);
        var all = new List<DatasetContents>();
        foreach (var dataset in (await Repository.FindLatestAsync(null, null, cancellation)).GroupBy(stored => stored.Name))
        {
            all.Add(await ReadAsync([.. dataset], cancellation));
        }

        return [.. all.Where(one => one.Versions.Count > 0).OrderBy(one => one.Name, StringComparer.Ordinal)];
    }

    public async Task<IEnumerable<string>> NamesAsync(CancellationToken cancellation)
    {
        await caller.RequireAsync(Operation.Datasets);
        return (await Repository.FindLatestAsync(null, null, cancellation)).Select(stored => stored.Name).Distinct();
    }

    /// <summary>One dataset as it is now, or else one version of one site's part; and all the versions that it has.</summary>
    public async Task<(DatasetContents Contents, IReadOnlyList<StoredVersion> All)> OpenAsync(
        DatasetChoice choice, CancellationToken cancellation)
    {
        var found = await FindAsync(choice, cancellation);
        await caller.RecordLookAsync(EntryOf(found.Contents.Versions, "its tables"));
        return found;
    }

    public async Task<DatasetRecording> OpenRecordingAsync(DatasetChoice choice, string id, CancellationToken cancellation)
    {
        var recording = (await FindAsync(choice, cancellation)).Contents.Find(id)
            ?? throw new InputException("", "The dataset has no such recording. It may have been replaced or withdrawn.");
        await caller.RecordLookAsync(EntryOf([recording.Version], $"recording {recording.Entry.Content!.Hash[..12]}"));
        return recording;
    }

    /// <summary>Goes on checking a dataset that <see cref="OpenAsync"/> gave. The check outlasts the request.</summary>
    public Task<QualityProgress> CheckAsync(DatasetContents contents) =>
        contents.Quality.ContinueAsync(backend.Store, TimeSpan.FromMilliseconds(100));

    private AuditEntry EntryOf(IEnumerable<DatasetVersion> versions, string detail) => caller.Entry(Operation.View) with
    {
        Datasets = [.. versions.Select(one => new AuditedDataset(
            one.Name, Keys.SiteOf(Keys.Container(one.Manifest.Site)), one.Version))],
        Detail = detail,
    };

    private async Task<(DatasetContents Contents, IReadOnlyList<StoredVersion> All)> FindAsync(
        DatasetChoice choice, CancellationToken cancellation)
    {
        await caller.RequireAsync(Operation.View);
        return await datasets.NamingAsync(Operation.View, [choice.Name], async () =>
        {
            var all = await Repository.FindAsync(Keys.DatasetName(choice.Name) ?? "", site: null, cancellation);
            var contents = await ReadAsync(
                [.. all.Where(stored => (choice.Site ?? stored.History.Site) == stored.History.Site
                    && stored.Version == (choice.Version ?? stored.History.Latest!.Version))],
                cancellation);
            return contents.Versions.Count > 0 ? (contents, all) : throw new InputException(
                "", all.Count > 0 ? "That version is gone, or cannot be read." : $"There is no dataset {choice.Name}.");
        });
    }

    private async Task<DatasetContents> ReadAsync(IReadOnlyList<StoredVersion> chosen, CancellationToken cancellation)
    {
        List<(string Key, DatasetVersion Version)> versions = [];
        foreach (var stored in chosen)
        {
            try
            {
                var key = Sentence.Of($"{stored.Key} {stored.Written.UtcTicks} {stored.Blob.Bytes} {stored.History.Withdrawals}");
                versions.Add((key, await cache.GetAsync(
                    key, () => Repository.ReadAsync(stored, cancellation), _ => 3 * stored.Blob.Bytes)));
            }
            catch (StoreException fault) when (fault is DamagedBlobException or NewerFormatException)
            {
                // What one site wrote must not hide the others.
                caller.Warn(fault.Message);
            }
        }

        return await cache.GetAsync(
            string.Join('\n', versions.Select(one => one.Key)),
            () => Task.FromResult(new DatasetContents(versions.ConvertAll(one => one.Version))),
            contents => (long)BytesOfEntry * contents.Recordings.Count);
    }
}

/// <summary>A dataset by the name that was typed. Unless they are given, all its sites at their latest versions.</summary>
internal sealed record DatasetChoice(string Name, string? Site = null, int? Version = null);
