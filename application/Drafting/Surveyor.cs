using Biosweep.Application.Uploading;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Formats;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Drafting;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Drafting;

/// <summary>Finds the readable recordings of a manifest or a dataset, and looks into a sample of them.</summary>
internal sealed class Surveyor(IProgress<ProgressUpdate> progress)
{
    public async Task<Survey> OfManifestAsync(string path, CancellationToken cancellation)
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

        // A manifest of events has many rows for one file.
        var (files, done) = (rows.DistinctBy(FileSource.Of).ToList(), 0);
        var read = await Concurrently.MapAsync(
            files,
            LocalRecording.AtOnce(files),
            row =>
            {
                progress.Stage("Reading files", Interlocked.Increment(ref done), files.Count);
                using var local = LocalRecording.Read(row);
                return Task.FromResult(local.Entry);
            },
            cancellation);
        var entries = files.Select(FileSource.Of).Zip(read).ToDictionary();
        var all = rows.Select(row => Survey.Listed(
            row.Site ?? Manifest.DefaultSite,
            entries[FileSource.Of(row)] with
            {
                File = row.File,
                Subject = row.Subject,
                Label = row.Label,
                Columns = row.Columns,
            }));
        return await SampleAsync([.. all], path, (index, listed) =>
        {
            using var local = LocalRecording.Read(rows[index]);
            return Task.FromResult(local.Recording is { } recording ? SampledRecording.Of(listed, recording) : null);
        });
    }

    public async Task<Survey> OfDatasetAsync(string typed, IStore store, CancellationToken cancellation)
    {
        var repository = new DatasetRepository(store);
        var places = await repository.FindLatestAsync(null, null, cancellation);
        List<ListedRecording> all = [];
        foreach (var place in places.Where(place => place.Name == Keys.DatasetName(typed)))
        {
            var manifest = (await repository.ReadAsync(place, cancellation)).Manifest;
            all.AddRange(manifest.Entries.Select(entry => Survey.Listed(manifest.Site, entry)));
        }

        // Each site spells its labels in its own way. A run says which it takes as one.
        all = SubjectChecks.Respell(all, dividing: [], notices: []);
        return all.Count > 0 ? await SampleAsync(all, typed, LoadAsync) : throw new InputException(
            "--dataset", $"There is no dataset {typed}. {Spelling.Hint(typed, places.Select(place => place.Name))}");

        async Task<SampledRecording?> LoadAsync(int index, ListedRecording listed)
        {
            var (site, content) = (all[index].Site, all[index].Entry.Content!);
            try
            {
                return SampledRecording.Of(
                    listed,
                    await StoredRecording.LoadAsync(store, Keys.Recording(site, content.Hash), content.Bytes, cancellation));
            }
            catch (DamagedBlobException damage)
            {
                progress.Warn($"{all[index].Entry.File}: {damage.Message}");
                return null;
            }
        }
    }

    private async Task<Survey> SampleAsync(
        List<ListedRecording> all, string source, Func<int, ListedRecording, Task<SampledRecording?>> load)
    {
        var unread = all.Select(recording => recording.Entry).Where(entry => entry.Content is null).ToList();
        if (unread is [var first, ..])
        {
            var message = $"{unread.Count} of the {all.Count} recordings cannot be read, such as {first.File}: {first.Fault}";
            progress.Warn(unread.Count < all.Count ? message : throw new InputException(source, message));
        }

        var readable = all.Index().Where(one => one.Item.Entry.Content is not null).ToList();
        var atHand = readable.FindAll(one => !one.Item.Entry.Content!.IsKept);
        if (atHand.Count == 0)
        {
            progress.Warn(
                "The sites keep their signals, so the draft goes by the channels' names. Check its filters and features.");
        }

        List<SampledRecording> sample = [];
        foreach (var (index, listed) in Survey.SampleOf(atHand.Count).Take(atHand.Count).Select(i => atHand[i]))
        {
            if (await load(index, listed) is { } sampled)
            {
                sample.Add(sampled);
            }
        }

        return new(readable.ConvertAll(one => one.Item), sample);
    }
}
