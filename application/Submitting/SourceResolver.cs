using System.Collections.Concurrent;
using Biosweep.Application.Backends;
using Biosweep.Application.Uploading;
using Biosweep.Signals.Features.Events;
using Biosweep.Storage;
using Biosweep.Storage.Datasets;
using Biosweep.Studies;
using Biosweep.Studies.Checks;
using Biosweep.Studies.Datasets;
using Biosweep.Studies.Experiments;
using Biosweep.Studies.Manifests;
using Biosweep.Studies.StudyFiles;

namespace Biosweep.Application.Submitting;

/// <summary>
/// Finds the recordings that a study's <c>data</c> name: it pins uploaded datasets, and reads and stores local files.
/// </summary>
internal sealed class SourceResolver(
    Backend backend, RunRequest request, StudyFile file, IReadOnlyDictionary<string, byte[]> named, List<Problem> problems,
    IProgress<ProgressUpdate> progress)
{
    private readonly ConcurrentDictionary<string, ManifestRow> _stored = [];
    private readonly MarkerFilter _markers = new([.. (file.Study.Classes ?? []).SelectMany(known => known.Labels)]);
    private readonly Dictionary<int, Dictionary<string, int>> _versions = [];

    public List<PinnedSource> Sources { get; } = [];

    public List<ListedRecording> Candidates { get; } = [];

    public List<Notice> Notices { get; } = [];

    /// <summary>Whether every source was found. If not, the checks that need all the recordings would only mislead.</summary>
    public bool IsComplete { get; private set; } = true;

    public SetAside SetAside { get; private set; } = new(0, 0, 0);

    public async Task ResolveAsync(CancellationToken cancellation)
    {
        foreach (var (index, source) in file.Study.Data.Index())
        {
            var before = Candidates.Count;
            await (source.Dataset is null ? AddManifestAsync(index, cancellation) : AddDatasetAsync(index, cancellation));
            IsComplete = IsComplete && Candidates.Count > before;
        }
    }

    /// <summary>The study with the versions that were found, so that it runs on the same data after later uploads.</summary>
    public Study Pin(Study study) => study with
    {
        Data = [.. study.Data.Select((source, i) => source with { Versions = _versions.GetValueOrDefault(i), AsOf = null })],
    };

    private async Task AddDatasetAsync(int index, CancellationToken cancellation)
    {
        var (source, all) = (file.Study.Data[index], new List<ListedRecording>());
        var versions = await new DatasetVersions(backend, source, key => PlaceOf(index, key), problems).ReadAsync(cancellation);
        foreach (var version in versions)
        {
            all.AddRange(version.Manifest.Entries.Select(entry =>
                new ListedRecording(PlaceOf(index, "dataset"), Sources.Count, source, version.Manifest.Site, entry)));
            Sources.Add(new(version.Manifest.Site, version.Name, version.Version, version.Hash));
            if (version.Withdrawn.Count > 0 && (source.Versions is not null || source.AsOf is not null))
            {
                NoteWithdrawn($"Version {version.Version} of {version.Name} at {version.Manifest.Site}", version.Withdrawn.Count);
            }
        }

        _versions[index] = versions.ToDictionary(version => version.Manifest.Site, version => version.Version);
        Candidates.AddRange(Select(index, all).Select(kept => kept.Item));
    }

    private async Task AddManifestAsync(int index, CancellationToken cancellation)
    {
        var source = file.Study.Data[index];
        if (ReadManifest(source.Recordings!, PlaceOf(index, "recordings")) is not { } manifest)
        {
            return;
        }

        Notices.AddRange(manifest.Merges);
        var rows = Select(index, [.. manifest.Rows.Select(row => Unread(source, row))]).ConvertAll(kept =>
            request.Columns.Apply(
                manifest.Rows[kept.Index] with { Label = kept.Item.Entry.Label, Columns = kept.Item.Entry.Columns }));
        var withdrawn = (await WithdrawnData.ReadAsync(backend.Store, cancellation)).Recordings;
        var warnings = new ConcurrentDictionary<string, IReadOnlyList<string>>();
        var read = await LocalRecording.ReadEachAsync(
            rows,
            done => progress.Stage("Reading files", done, rows.Count),
            async (row, local) =>
            {
                var candidate = Unread(source, row) with { Entry = local.Entry.KeepingEvents(IsWanted) };
                warnings[row.File] = IsWithdrawn(candidate) ? [] : local.Recording?.Warnings ?? [];

                // A study that is already known to be wrong stores nothing.
                if (!request.DryRun && problems.Count == 0 && !IsWithdrawn(candidate)
                    && _stored.TryAdd($"{candidate.Site}/{local.Entry.Content?.Hash}", row))
                {
                    await local.StoreAsync(backend.Store, candidate.Site, cancellation);
                }

                return candidate;
            },
            cancellation);

        if (backend.IsCluster && file.Study is { Events.From: EventSource.Annotations, Classes: null })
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
            var message = NoteWithdrawn(source.Recordings!, count);
            read = Array.FindAll(read, candidate => !IsWithdrawn(candidate));
            if (read.Length == 0)
            {
                problems.Add(new(PlaceOf(index, "recordings"), message));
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
        && (!backend.IsCluster || _markers.Keeps(marker));

    private static ListedRecording Unread(DataSource source, ManifestRow row) =>
        new(row.Place, Origin: 0, source, row.Site ?? source.Site ?? Manifest.DefaultSite, LocalRecording.EntryOf(row));

    private string PlaceOf(int index, string key) => file.PlaceOf($"data.{index}.{key}");

    private Manifest? ReadManifest(string name, string place)
    {
        if (request.Sent is null && File.Exists(NamedFiles.PathOf(file, name)))
        {
            return ManifestReader.Read(NamedFiles.PathOf(file, name), problems);
        }

        problems.Add(new(place, request.Sent is null
            ? $"There is no manifest {name}. Its path is relative to the study file."
            : $"A study that is sent to a hub names datasets. Upload {name}, and name it with 'dataset'."));
        return null;
    }

    private string NoteWithdrawn(string list, int count)
    {
        SetAside = SetAside with { Withdrawn = SetAside.Withdrawn + count };
        Notices.Add(
            new("withdrawn", $"{list} lists recordings of subjects who were withdrawn ({count} in all). They were left out."));
        return Notices[^1].Message;
    }

    /// <summary>
    /// Those of a source's recordings that it keeps, with their places among all, and with their subjects' cells.
    /// </summary>
    private List<(int Index, ListedRecording Item)> Select(int index, List<ListedRecording> all)
    {
        var (source, before) = (file.Study.Data[index], problems.Count);
        var subjects = source.Subjects is { } name && named.TryGetValue(name, out var content)
            && SubjectTable.Read(name, content, problems) is { } rows
            ? new SubjectJoin(name, rows.ConvertAll(request.Columns.Apply)) : null;
        if (source.Subjects is not null && subjects is null)
        {
            return [];
        }

        all = subjects?.Apply(all, problems) ?? all;
        var keeps = SourceFilter.Keeps(source, all, PlaceOf(index, "where"), problems);
        var kept = all.Index().Where(one => keeps[one.Index]).ToList();
        subjects?.Check(kept.ConvertAll(one => one.Item), PlaceOf(index, "subjects"), problems, Notices);
        IsComplete &= problems.Count == before;
        SetAside = SetAside with { Unselected = SetAside.Unselected + Files(all) - Files(kept.Select(one => one.Item)) };
        return kept;

        static int Files(IEnumerable<ListedRecording> rows) => rows.DistinctBy(one => $"{one.Site}/{one.Entry.File}").Count();
    }
}
