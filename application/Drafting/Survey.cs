using Biosweep.Application.Uploading;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Drafting;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Drafting;

/// <summary>Finds the readable recordings of a manifest or a dataset, to which a first study is fitted.</summary>
internal static class Survey
{
    public static async Task<List<Surveyed>> OfManifestAsync(
        string path, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        List<Problem> problems = [];
        if (ManifestReader.Read(path, problems) is not { Rows: var rows } manifest || problems.Count > 0)
        {
            throw new InputException(problems);
        }

        foreach (var notice in manifest.Notices)
        {
            progress.Warn(notice.Message);
        }

        var done = 0;
        var all = await Concurrently.MapAsync(
            rows,
            LocalRecording.AtOnce(rows),
            row =>
            {
                progress.Stage("Reading files", Interlocked.Increment(ref done), rows.Count);
                using var local = LocalRecording.Read(row);
                return Task.FromResult(new Surveyed(row.Site ?? Manifest.DefaultSite, local.Entry));
            },
            cancellation);

        return Readable(all, path, progress);
    }

    public static async Task<List<Surveyed>> OfDatasetAsync(
        string typed, DatasetRepository repository, IProgress<ProgressUpdate> progress, CancellationToken cancellation)
    {
        var places = await repository.FindLatestAsync(null, null, cancellation);
        List<Surveyed> all = [];
        foreach (var place in places.Where(place => place.Name == Keys.DatasetName(typed)))
        {
            var (site, entries) = (await repository.ReadAsync(place, cancellation)).Manifest;
            all.AddRange(entries.Select(entry => new Surveyed(site, entry)));
        }

        return all.Count > 0 ? Readable(all, typed, progress) : throw new InputException(
            "--dataset", $"There is no dataset {typed}. {Spelling.Hint(typed, places.Select(place => place.Name))}");
    }

    private static List<Surveyed> Readable(IReadOnlyList<Surveyed> all, string source, IProgress<ProgressUpdate> progress)
    {
        var unread = all.Select(recording => recording.Entry).Where(entry => entry.Content is null).ToList();
        if (unread is [var first, ..])
        {
            var message = $"{unread.Count} of the {all.Count} recordings cannot be read, such as {first.File}: {first.Fault}";
            progress.Warn(unread.Count < all.Count ? message : throw new InputException(source, message));
        }

        return [.. all.Where(recording => recording.Entry.Content is not null)];
    }
}
