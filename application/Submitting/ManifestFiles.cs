using System.Collections.Concurrent;
using Biosweep.Application.Backends;
using Biosweep.Application.Uploading;
using Biosweep.Signals.Features.Events;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Manifests;

namespace Biosweep.Application.Submitting;

/// <summary>
/// Reads the files that a study's own manifests list, and stores them. Where no signal is needed, a file that exists is read only
/// for its hash, by which a withdrawal finds the experiment.
/// </summary>
internal sealed class ManifestFiles(Backend backend, Study study, List<Notice> notices, IProgress<ProgressUpdate> progress)
{
    private readonly ConcurrentDictionary<string, ManifestRow> _stored = [];
    private readonly MarkerFilter _markers = new([.. (study.Classes ?? []).SelectMany(known => known.Labels)]);
    private readonly bool _readsSignals = study.ReadsSignals;

    public static ListedRecording Unread(DataSource source, ManifestRow row) =>
        new(row.Place, Origin: 0, source, row.Site ?? source.Site ?? Manifest.DefaultSite, LocalRecording.EntryOf(row))
        {
            Lines = row.Lines,
        };

    /// <summary>
    /// The rows' recordings, without those that were withdrawn. They are stored only with <paramref name="keep"/>.
    /// </summary>
    public async Task<List<ListedRecording>> ReadAsync(
        DataSource source, List<ManifestRow> rows, bool keep, CancellationToken cancellation)
    {
        var withdrawn = await backend.ReadWithdrawnAsync(cancellation);
        if (study.IsManifest(source.Recordings))
        {
            // A table names its files only to tell its lines apart, and it may have come from another computer.
            return [.. rows.Select(row => Unread(source, row)).Where(IsCurrent)];
        }

        var warnings = new ConcurrentDictionary<string, IReadOnlyList<string>>();
        var read = await LocalRecording.ReadEachAsync(
            rows,
            done => progress.Stage("Reading files", done, rows.Count),
            async (row, local) =>
            {
                var candidate = Unread(source, row) with { Entry = local.Entry.KeepingEvents(IsWanted) };
                var isUsed = _readsSignals && IsCurrent(candidate);
                warnings[row.File] = isUsed ? local.Recording?.Warnings ?? [] : [];
                if (keep && isUsed && _stored.TryAdd($"{candidate.Site}/{local.Entry.Content?.Hash}", row))
                {
                    // The next run stores it again if it is damaged, and until then the study fails rather than go without it.
                    await local.StoreAsync(backend.Store, candidate.Site, Durability.Cached, cancellation);
                }

                return candidate;
            },
            cancellation);

        if (backend.IsCluster && study is { Events.From: EventSource.Annotations, Classes: null })
        {
            notices.Add(new("markers",
                "On a cluster, only markers that are numbers or standard codes are sent unless `classes` lists them."));
        }

        notices.AddRange(
            rows.DistinctBy(row => row.File).SelectMany(row => warnings[row.File].Select(warning => (row.File, Warning: warning)))
            .GroupBy(flaw => flaw.Warning, flaw => flaw.File)
            .Select(files => new Notice(
                "format", $"{files.First()}{(files.Count() > 1 ? $" and {files.Count() - 1} more" : "")}: {files.Key}")));
        return [.. read.Where(IsCurrent)];

        bool IsCurrent(ListedRecording candidate) => candidate.Entry.Content is { } content
            ? !withdrawn.Recordings.Contains(content.Hash)
            : _readsSignals || !withdrawn.HasSubject(candidate.Site, candidate.Entry.Subject);
    }

    // Naming a marker as a class is the word that lets its text into the store.
    private bool IsWanted(string marker) => study.Events is { From: EventSource.Annotations or EventSource.Rhythm }
        && (!backend.IsCluster || _markers.Keeps(marker));
}
