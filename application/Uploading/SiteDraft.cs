using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;

namespace Biosweep.Application.Uploading;

/// <summary>The version that an upload would publish at one site, given the dataset as it is now.</summary>
internal sealed record SiteDraft(DatasetHistory History, DatasetManifest Manifest, VersionChanges Changes, List<Notice> Notices)
{
    /// <summary>The columns of the last version.</summary>
    public IReadOnlyList<string> EarlierColumns { get; private init; } = [];

    /// <summary>Adds a problem for each file that was withdrawn, by its subject's code or by its content.</summary>
    public static async Task<SiteDraft> MakeAsync(
        IStore store,
        UploadRequest request,
        string site,
        IReadOnlyList<CheckedFile> files,
        List<Problem> problems,
        CancellationToken cancellation)
    {
        var (repository, name) = (new DatasetRepository(store), Keys.DatasetName(request.Dataset!)!);
        var histories = await repository.HistoriesAsync(null, null, cancellation);
        var history = histories.FirstOrDefault(one => one.Name == name && one.Container == Keys.Container(site))
            ?? new(Keys.Container(site), name, []);
        var last = await repository.TryReadAsync(history.Latest, cancellation);
        if (request.Add && last is null && history.Latest is not null)
        {
            problems.Add(new("--add", $"The last version of {name} at {site} is damaged. Upload the whole manifest instead."));
        }

        // A recording that was withdrawn from another dataset alone may stay in this one.
        var before = last?.Manifest.Entries ?? [];
        var withdrawn = new WithdrawnData(repository, histories).Recordings.Except(before.Hashes()).ToHashSet();
        var byCode = files.ToLookup(file => history.HasWithdrawn(file.Row.Subject));
        problems.AddLike(byCode[true].DistinctBy(file => file.Row.Subject).Select(file => new Problem(
            file.Row.Place,
            $"Subject {file.Row.Subject} was withdrawn from {name} at {site}, and cannot come back. "
                + "Remove those rows from the manifest.")));
        var byContent = byCode[false].Where(file => file.Entry.Content is { } content && withdrawn.Contains(content.Hash));
        problems.AddLike(byContent.Select(file => new Problem(
            file.Row.Place, $"{file.Row.File} holds a recording that was withdrawn, and cannot come back. Remove the row.")));

        var own = new DatasetManifest(site, [.. files.Select(file => file.Entry)]);
        List<Notice> notices = [.. own.ColumnNames().Where(history.HasWithdrawnColumn)
            .Select(column => new Notice("withdrawn", $"Column {column} was withdrawn from {name} at {site}, and is left out."))];
        List<string> earlierColumns = [.. last?.Manifest.ColumnNames() ?? []];
        notices.AddRange(earlierColumns.Where(request.Columns.Drops).Select(column => new Notice(
            "identifier",
            $"Earlier versions hold the column {column}. `biosweep withdraw {name} --column {column}` removes it there.")));
        if (history is { Latest: null, WithdrawnThrough: > 0 })
        {
            notices.Add(new("withdrawn", $"{name} was withdrawn at {site}. This upload puts it back in use."));
        }

        if (before.Any(entry => entry.Content is { IsKept: true }) && own.Entries.StoredHashes().Any())
        {
            problems.Add(new("", $"{site} keeps the signals of {name}, so none was sent. Use `biosweep agent --keep-signals`. "
                + "To send them after all, withdraw the dataset first."));
        }
        else if (before.StoredHashes().Any() && own.Entries.Any(entry => entry.Content is { IsKept: true }))
        {
            notices.Add(new("signals", $"Signals of {name} were sent before. They stay in the store until the dataset is "
                + "withdrawn and the store is pruned."));
        }

        own = own.Without(history.HasWithdrawnColumn);
        var manifest = request.Add ? new DatasetManifest(site, VersionChanges.Merge(before, own.Entries)) : own;
        manifest = manifest.Without(request.Columns.Drops);
        var changes = VersionChanges.Between(before, manifest.Entries);
        return new(history, manifest, changes, notices) { EarlierColumns = earlierColumns };
    }
}
