using System.Collections.Concurrent;
using Biosweep.Application.Uploading;
using Biosweep.Application.Uploading.Identifiers;
using Biosweep.Signals.Features.Events;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Storage.Stores;
using Biosweep.Studies;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.StudyFiles;
using Biosweep.Studies.Text;

namespace Biosweep.Application.Submitting;

/// <summary>
/// Finds the recordings that a study's <c>data</c> name: it pins uploaded datasets, and reads and stores local files.
/// </summary>
internal sealed class SourceResolver(IStore store, StudyFile file, List<Problem> problems, IProgress<ProgressUpdate> progress)
{
    private readonly ConcurrentDictionary<string, ManifestRow> _stored = [];
    private readonly MarkerFilter _markers = new([.. (file.Study.Classes ?? []).SelectMany(known => known.Labels)]);

    /// <summary>Whether others can read the store, so that what goes into it leaves the site.</summary>
    public bool IsShared { get; init; }

    public ColumnChoice Columns { get; init; } = ColumnChoice.None;

    public List<PinnedSource> Sources { get; } = [];

    public List<ListedRecording> Candidates { get; } = [];

    public List<Notice> Notices { get; } = [];

    /// <summary>Whether every source was found. If not, the checks that need all the recordings would only mislead.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <param name="keep">Whether to store local recordings. A study that is already known to be wrong stores none.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public async Task ResolveAsync(bool keep, CancellationToken cancellation)
    {
        for (var index = 0; index < file.Study.Data.Count; index++)
        {
            var before = Candidates.Count;
            await (file.Study.Data[index].Dataset is { } dataset
                ? AddDatasetAsync(index, dataset, cancellation)
                : AddManifestAsync(index, keep, cancellation));
            IsComplete = IsComplete && Candidates.Count > before;
        }
    }

    private async Task AddDatasetAsync(int index, string typed, CancellationToken cancellation)
    {
        var (source, repository, place) =
            (file.Study.Data[index], new DatasetRepository(store), file.PlaceOf($"data.{index}.dataset"));
        var found = Keys.DatasetName(typed) is { } name ? await repository.FindLatestAsync(name, source.Site, cancellation) : [];
        if (found.Count == 0)
        {
            var known = (await repository.FindLatestAsync(null, source.Site, cancellation)).Select(dataset => dataset.Name);
            var by = source.Site is null ? "" : $" by {source.Site}";
            problems.Add(new(place, $"No dataset named {typed} has been uploaded{by}. {Spelling.Hint(typed, known)}"));
            return;
        }

        var all = new List<ListedRecording>();
        foreach (var latest in found)
        {
            try
            {
                var version = await repository.ReadAsync(latest, cancellation);
                all.AddRange(version.Manifest.Entries.Select(entry =>
                    new ListedRecording(place, Sources.Count, source, version.Manifest.Site, entry)));
                Sources.Add(new(version.Manifest.Site, version.Name, version.Version, version.Hash));
            }
            catch (DamagedBlobException damage)
            {
                problems.Add(new(place, $"{damage.Message} That site has to upload {typed} again."));
            }
        }

        Candidates.AddRange(Filter(index, all, candidate => candidate));
    }

    private async Task AddManifestAsync(int index, bool keep, CancellationToken cancellation)
    {
        var source = file.Study.Data[index];
        var path = LocalManifests.PathOf(file, source);
        if (!File.Exists(path))
        {
            problems.Add(new(
                file.PlaceOf($"data.{index}.recordings"),
                $"There is no manifest {source.Recordings}. Its path is relative to the study file."));
            return;
        }

        if (ManifestReader.Read(path, problems) is not { } manifest)
        {
            return;
        }

        Notices.AddRange(manifest.Merges);
        var rows = Filter(index, manifest.Rows, row => Unread(source, row)).ConvertAll(Columns.Apply);
        var withdrawn = (await WithdrawnData.ReadAsync(store, cancellation)).Recordings;
        var warnings = new ConcurrentDictionary<string, IReadOnlyList<string>>();
        var read = await LocalRecording.ReadEachAsync(
            rows,
            done => progress.Stage("Reading files", done, rows.Count),
            async (row, local) =>
            {
                var candidate = Unread(source, row) with { Entry = local.Entry.KeepingEvents(IsWanted) };
                warnings[row.File] = IsWithdrawn(candidate) ? [] : local.Recording?.Warnings ?? [];
                if (keep && problems.Count == 0 && !IsWithdrawn(candidate)
                    && _stored.TryAdd($"{candidate.Site}/{local.Entry.Content?.Hash}", row))
                {
                    await local.StoreAsync(store, candidate.Site, cancellation);
                }

                return candidate;
            },
            cancellation);

        if (IsShared && file.Study is { Events.From: EventSource.Annotations, Classes: null })
        {
            Notices.Add(new("markers",
                "On a cluster, only markers that are numbers or standard codes are sent unless `classes` lists them."));
        }

        Notices.AddRange(
            rows.DistinctBy(row => row.File).SelectMany(row => warnings[row.File].Select(warning => (row.File, Warning: warning)))
            .GroupBy(flaw => flaw.Warning, flaw => flaw.File)
            .Select(files => new Notice(
                "format", $"{files.First()}{(files.Count() > 1 ? $" and {files.Count() - 1} more" : "")}: {files.Key}")));
        if (read.Count(IsWithdrawn) is > 0 and var count)
        {
            var message = $"{source.Recordings} lists recordings of subjects who were withdrawn ({count} in all). "
                + "They were left out.";
            Notices.Add(new("withdrawn", message));
            read = Array.FindAll(read, candidate => !IsWithdrawn(candidate));
            if (read.Length == 0)
            {
                problems.Add(new(file.PlaceOf($"data.{index}.recordings"), message));
            }
        }

        foreach (var site in read.GroupBy(candidate => candidate.Site).OrderBy(site => site.Key, StringComparer.Ordinal))
        {
            Candidates.AddRange(site.Select(candidate => candidate with { Origin = Sources.Count }));
            var pinned = DatasetRepository.Encode(new(site.Key, [.. site.Select(candidate => candidate.Entry)]));
            Sources.Add(new(site.Key, Dataset: null, Version: null, Keys.Hash(pinned)));
        }

        bool IsWithdrawn(ListedRecording candidate) =>
            candidate.Entry.Content is { } content && withdrawn.Contains(content.Hash);
    }

    // Naming a marker as a class is the word that lets its text into the store.
    private bool IsWanted(string marker) => file.Study.Events is { From: EventSource.Annotations or EventSource.Rhythm }
        && (!IsShared || _markers.Keeps(marker));

    private static ListedRecording Unread(DataSource source, ManifestRow row) =>
        new(row.Place, Origin: 0, source, row.Site ?? source.Site ?? Manifest.DefaultSite, LocalRecording.EntryOf(row));

    /// <summary>
    /// The items that <c>where</c> and <c>site</c> keep. A value that matches nothing is a slip, and is refused.
    /// </summary>
    private List<T> Filter<T>(int index, IReadOnlyList<T> items, Func<T, ListedRecording> describe)
    {
        var (source, place, before) = (file.Study.Data[index], file.PlaceOf($"data.{index}.where"), problems.Count);
        var all = items.Select(describe).ToList();
        var tests = new Dictionary<string, IReadOnlyList<string>>(source.Where);
        if (source.Site is { } site)
        {
            tests.TryAdd(Column.Site, [site]);
        }

        var kept = all.ConvertAll(_ => true);
        foreach (var (column, values) in all.Count > 0 ? tests : [])
        {
            var cells = all.ConvertAll(candidate => candidate.Cell(column));
            if (cells.All(cell => cell is null))
            {
                var known = all.SelectMany(candidate => candidate.ColumnNames);
                problems.Add(new(place, $"The recordings have no column {column}. {Spelling.Hint(column, known)}"));
                continue;
            }

            var folded = cells.ConvertAll(cell => Spelling.Fold(cell ?? ""));
            problems.AddRange(values.Where(value => !folded.Contains(Spelling.Fold(value)))
                .Select(value => new Problem(
                    place, $"No recording has {column} {value}. {Spelling.Hint(value, cells.OfType<string>())}")));
            var wanted = values.Select(Spelling.Fold).ToHashSet();
            kept = [.. kept.Select((keep, i) => keep && wanted.Contains(folded[i]))];
        }

        IsComplete &= problems.Count == before;
        if (all.Count > 0 && problems.Count == before && !kept.Contains(true))
        {
            problems.Add(new(place, "No recording meets all of these conditions."));
        }

        return [.. items.Where((_, i) => kept[i])];
    }
}
