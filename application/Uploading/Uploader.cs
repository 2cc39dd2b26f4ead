using Biosweep.Signals.Quality;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Uploading;

/// <summary>Checks every file of a manifest, and only then sends those that the store lacks. It needs no silo.</summary>
internal sealed class Uploader(IStore store, IProgress<ProgressUpdate> progress)
{
    /// <summary>Reads every file without keeping it, and adds a problem for each that the manifest gets wrong.</summary>
    public async Task<CheckedFile[]> CheckAsync(
        IReadOnlyList<ManifestRow> rows, Func<ManifestRow, string> siteOf, List<Problem> problems, CancellationToken cancellation)
    {
        var done = 0;
        var files = await Concurrently.MapAsync(
            rows,
            LocalRecording.AtOnce(rows),
            row =>
            {
                using var local = LocalRecording.Read(row);
                progress.Stage("Checking files", Interlocked.Increment(ref done), rows.Count);
                return Task.FromResult(new CheckedFile(row, siteOf(row), local.Entry, [.. WarningsOf(local)]));
            },
            cancellation);

        problems.AddLike(files.Where(file => file.Entry.Fault == DatasetEntry.MissingFile)
            .Select(file => new Problem(file.Row.Place, $"{file.Row.File}: {DatasetEntry.MissingFile}")));
        problems.AddLike(files.Where(file => file.Entry.Content?.Channels.Any(channel => channel.Rate is null) == true)
            .Select(file => new Problem(file.Row.Place, $"{file.Row.File}: {DatasetEntry.MissingRate}")));
        return files;
    }

    /// <summary>Sends the recordings, then each site's manifest: until that is written, nothing shows.</summary>
    public async Task<IReadOnlyList<SiteUpload>> SendAsync(string dataset, CheckedFile[] files, CancellationToken cancellation)
    {
        var done = 0;
        var sent = await Concurrently.MapAsync(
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

                var wasSent = local is not null && await local.StoreAsync(store, file.Site, cancellation);
                progress.Stage("Sending", Interlocked.Increment(ref done), files.Length);
                return wasSent ? file : null;
            },
            cancellation);

        var uploads = new List<SiteUpload>();
        foreach (var manifest in ManifestsOf(files))
        {
            var (version, isNew) = await new DatasetRepository(store).PublishAsync(dataset, manifest, cancellation);
            var own = sent.OfType<CheckedFile>().Where(file => file.Site == manifest.Site).ToList();
            uploads.Add(new(manifest, version, isNew, own.Count, own.Sum(file => file.Entry.Content!.Bytes)));
        }

        return uploads;
    }

    /// <summary>Each site's manifest.</summary>
    public static IEnumerable<DatasetManifest> ManifestsOf(CheckedFile[] files) => files
        .GroupBy(file => file.Site)
        .OrderBy(site => site.Key, StringComparer.Ordinal)
        .Select(site => new DatasetManifest(site.Key, [.. site.Select(file => file.Entry)]));

    /// <summary>A dataset's name as the store knows it.</summary>
    public static string? NameOf(string typed) =>
        typed.ToLowerInvariant().Replace('_', '-') is var name && Keys.IsPlainName(name) ? name : null;

    private static IEnumerable<Notice> WarningsOf(LocalRecording local)
    {
        if (local.Recording is not { } recording)
        {
            return [new("unreadable", $"{local.Entry.File}: {local.Entry.Fault} Studies will list it as excluded.")];
        }

        return recording.Warnings.Select(warning => new Notice("format", $"{local.Entry.File}: {warning}")).Concat(
            recording.Channels.SelectMany((channel, i) => SignalQuality.Check(channel).Select(flaw =>
                new Notice("quality", $"{local.Entry.File}, channel {channel.Name ?? $"{i + 1}"}: {flaw.Message}"))));
    }
}

/// <summary>A file that has been read once.</summary>
internal sealed record CheckedFile(ManifestRow Row, string Site, DatasetEntry Entry, IReadOnlyList<Notice> Warnings);

/// <summary>What an upload did at one site. A dry run has no version.</summary>
internal sealed record SiteUpload(DatasetManifest Manifest, int? Version, bool IsNew, int Sent, long SentBytes);
